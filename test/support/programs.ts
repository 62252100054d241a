// Programs from outside npm that some tests need. `.ci/run` installs them all.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The full path of the first of these programs that is on the PATH. */
export function onPath(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

/** A Python that has the module. Debian's packages serve its own, which need not be the first on the PATH. */
export function pythonWith(module) {
  const probe = `import importlib.util, sys; sys.exit(not importlib.util.find_spec('${module}'))`;
  return ['/usr/bin/python3', 'python3'].find((python) => spawnSync(python, ['-c', probe]).status === 0);
}

/**
 * Gives back what was `found`. Where that is nothing, it skips the test or the suite whose `this` it gets, and says
 * why. With CI=true it fails instead, so that CI never passes on tests that did not run.
 */
export function needs(context, found, debianPackage, why = undefined) {
  if (found) return found;
  const reason = why ?? `${debianPackage} is not installed (apt-get install ${debianPackage})`;
  if (process.env.CI === 'true') throw new Error(reason);
  console.warn(`\nSkipping "${context.test.parent.fullTitle()}": ${reason}`);
  return context.skip();
}
