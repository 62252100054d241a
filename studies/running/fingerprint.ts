// Fingerprints name what a run depends on. That of the solvers covers the installed code between a deck's inputs and its
// outputs: runs go stale when it changes, and outlast a release that changes only methods, reports or commands.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, posix } from 'node:path';
import { packagePath } from '../../src/package.js';

export function fingerprintOf(...parts: (string | Uint8Array)[]): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest('hex').slice(0, 16);
}

const RUNNER = 'studies/running/models/deck/runner.js';
/** These count whole, since threads and kernels are not loaded by `import`. */
const SOLVERS = ['kernels', 'solvers'];
/** A study's run calls these only to write files, if at all. */
const WRITERS = /^(studies\/running\/folder\/|solvers\/single-run\/(?!analysis)|src\/report\/|src\/files\.js)/;
const QUOTED_NAME = /(?:\bfrom|\bimport|\()\s*['"]([\w@./-]+)['"]/g;

/** By their paths in dist/: the runner, the solvers and all that they import. Other `names` may be packages. */
export function solverCode(root = packagePath('.')): { files: Map<string, Buffer>; names: Set<string> } {
  const inFolder = (folder: string): string[] =>
    readdirSync(join(root, 'dist', folder), { recursive: true, encoding: 'utf8' })
      .filter((name) => /\.(js|wasm)$/.test(name))
      .map((name) => `${folder}/${name.replaceAll('\\', '/')}`);
  const paths = new Set([RUNNER, ...SOLVERS.flatMap(inFolder).filter((path) => !WRITERS.test(path))]);
  const [files, names] = [new Map<string, Buffer>(), new Set<string>()];
  for (const path of paths) {
    const content = readFileSync(join(root, 'dist', path));
    files.set(path, content);
    for (const [, name] of path.endsWith('.js') ? content.toString().matchAll(QUOTED_NAME) : []) {
      const imported = /^\.\.?\//.test(name) && posix.join(posix.dirname(path), name);
      if (!imported) names.add(name);
      else if (!WRITERS.test(imported) && existsSync(join(root, 'dist', imported))) paths.add(imported);
    }
  }
  return { files, names };
}

function packageVersions(root: string, names: ReadonlySet<string>): string[] {
  const read = (folder: string): { version: string; dependencies: object } =>
    JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const { resolve } = createRequire(join(root, 'package.json'));
  const isUsed = (name: string): boolean => [...names].some((each) => `${each}/`.startsWith(`${name}/`));
  return Object.keys(read(root).dependencies)
    .filter(isUsed)
    .sort()
    .map((name) => {
      const installed = resolve.paths(name)?.find((folder) => existsSync(join(folder, name, 'package.json')));
      return `${name} ${installed && read(join(installed, name)).version}`;
    });
}

/** `root` is the folder of an installed numpress. */
export function solverFingerprint(root = packagePath('.')): string {
  const { files, names } = solverCode(root);
  const code = [...files.keys()].sort().flatMap((path) => [path, files.get(path)!]);
  return fingerprintOf(...packageVersions(root, names), ...code);
}
