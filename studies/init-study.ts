import { constants, copyFileSync, existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../src/errors.js';
import { refuseFile } from '../src/files.js';
import { packagePath } from '../src/package.js';

const STARTER = { folder: 'examples/square-cup', plan: 'plan.yaml', deck: 'cup.xml' };

/** Writes a commented starter plan and its deck, and gives their paths. Throws an `InputError` rather than overwrite. */
export function initStudy(directory = '.'): { plan: string; deck: string } {
  refuseFile(directory, 'the plan and its deck');
  const names = [STARTER.plan, STARTER.deck];
  const [plan, deck] = names.map((name) => join(directory, name));
  const message = 'it exists already; name another folder, as in numpress study init my-study';
  const taken = [plan, deck].filter((file) => existsSync(file));
  if (taken.length > 0) throw new InputError(taken.map((file) => ({ file, message })));
  mkdirSync(directory, { recursive: true });
  for (const name of names) {
    copyFileSync(packagePath(join(STARTER.folder, name)), join(directory, name), constants.COPYFILE_EXCL);
  }
  return { plan, deck };
}
