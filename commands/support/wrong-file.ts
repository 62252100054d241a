// A file that a command refuses may be a sound one of another kind. Its errors would then only mislead.
import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs';
import { join, parse } from 'node:path';
import { InputError } from '../../src/errors.js';
import { shellWord } from '../../src/text/escape.js';

const HEAD_BYTES = 1 << 16;

export const studyFolderOf = (plan: string): string => join(parse(plan).dir, `${parse(plan).name}.study`);

/** By the name of the argument that takes each kind. */
const KINDS = {
  deck: { noun: 'a deck', advice: "name it in a plan's model, or run it with: numpress solve" },
  plan: { noun: 'a plan', advice: 'run it with: numpress study run' },
  tooling: { noun: 'a tooling file', advice: 'make its deck with: numpress deck build --out part.xml' },
  dir: { noun: "a study's folder", advice: 'see its answer with: numpress study status' },
};

type Kind = keyof typeof KINDS;

/** Only its ASCII, which is enough to tell the kinds apart in any encoding. */
function headOf(file: string): string {
  const [head, handle] = [Buffer.alloc(HEAD_BYTES), openSync(file, 'r')];
  readSync(handle, head);
  closeSync(handle);
  return head.toString('latin1').replace(/[^\n -~]/g, '');
}

function kindOf(file: string): Kind | undefined {
  if (existsSync(join(file, 'study.json'))) return 'dir';
  if (!statSync(file).isFile()) return undefined;
  const head = headOf(file);
  if (/^\s*</.test(head)) return /<project\b/i.test(head) ? 'deck' : undefined;
  if (/(^|")(study|model|variables|responses)"? *:/im.test(head)) return 'plan';
  return /(^|")shape"? *:/im.test(head) ? 'tooling' : undefined;
}

/** `argument` is the name of the command's argument, and `given` its command line. */
export function explainWrongFile(error: InputError, argument: string, given: string[]): InputError {
  const { file } = error.problems[0];
  const isArgument = given.some((word, index) => word === file && given[index - 1] !== '--out');
  if (!isArgument || !(argument in KINDS)) return error;
  try {
    const kind = kindOf(file);
    if (!kind || kind === argument) return error;
    const hasFolder = kind === 'plan' && argument === 'dir' && existsSync(studyFolderOf(file));
    const advice = hasFolder ? `name ${studyFolderOf(file)}` : `${KINDS[kind].advice} ${shellWord(file)}`;
    const message = `this is ${KINDS[kind].noun}, not ${KINDS[argument as Kind].noun}; ${advice}`;
    return new InputError([{ file, message }]);
  } catch {
    // The error says already why the file cannot be read.
    return error;
  }
}
