// Finds the program, and the files on which its answers depend.
import { accessSync, constants, statSync } from 'node:fs';
import { basename, delimiter, isAbsolute, join, normalize, resolve, sep } from 'node:path';
import type { Path, YamlSource } from '../../../../src/text/yaml-source.js';
import { INPUTS_FILE } from './runner.js';
import type { CommandBlock } from './schema.js';

export const PLAN_DIR = '{plan_dir}';

export const expand = (text: string, source: YamlSource): string =>
  text.replaceAll(PLAN_DIR, () => resolve(source.directory));

function isFile(path: string, mode = constants.F_OK): boolean {
  try {
    accessSync(path, mode);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

const fromPlan = (name: string, source: YamlSource): string => resolve(source.directory, expand(name, source));

/** Reports a file that is not there. */
export function locate(name: string, path: Path, source: YamlSource): string {
  const file = fromPlan(name, source);
  if (!isFile(file)) source.report(path, `there is no file ${file}; paths start at the plan's folder`);
  return file;
}

export const staysInside = (name: string): boolean => !isAbsolute(name) && normalize(name).split(sep)[0] !== '..';

/** A copy keeps its path from the plan's folder, where it has one. */
export function nameOfCopy(written: string): string {
  const name = written.replace(`${PLAN_DIR}/`, '');
  return staysInside(name) ? normalize(name) : basename(name);
}

/** A bare name is looked up in PATH, as a shell would. Reports a program that cannot be run. */
export function locateProgram({ command: [name], env }: CommandBlock, source: YamlSource): string {
  const local = fromPlan(name, source);
  const folders = expand(env.PATH ?? process.env.PATH ?? '', source).split(delimiter);
  const endings = process.platform === 'win32' ? ['', '.exe'] : [''];
  const places = basename(name) === name ? folders.map((folder) => resolve(folder, name)) : [local];
  const found = places
    .flatMap((place) => endings.map((end) => place + end))
    .find((each) => isFile(each, constants.X_OK));
  if (found) return found;
  let advice = 'install it, or give its path';
  if (/\s/.test(name)) advice = 'there is no shell, so make each argument an item of the list';
  if (isFile(local))
    advice = `make it executable and write '${PLAN_DIR}/${basename(name)}', or name its interpreter first`;
  source.report(['model', 'command', 0], `there is no program ${name} to run; ${advice}`);
  return local;
}

/** `[python3, model.py]` would look for the script in the run's folder. */
export function checkScript({ command: [, script = ''], files, templates }: CommandBlock, source: YamlSource): void {
  const path = ['model', 'command', 1];
  if (script.startsWith(`${PLAN_DIR}/`) && /\.(py|sh|[cm]?js|pl|rb|jl|R)$/.test(script)) locate(script, path, source);
  const provided = [INPUTS_FILE, 'outputs.json', ...files.map(nameOfCopy), ...Object.keys(templates)];
  if (isAbsolute(script) || provided.includes(normalize(script)) || !isFile(join(source.directory, script))) return;
  source.report(
    path,
    `the program runs in a folder of its own; write '${PLAN_DIR}/${script}', or list it in model.files`,
  );
}

/** The files that arguments name, alone or as `--option=FILE`. Logs are taken to be written rather than read. */
export function filesInArguments({ command, ignore }: CommandBlock, source: YamlSource): [string, string][] {
  const ignored = ignore.map((name) => fromPlan(name, source));
  return command.slice(1).flatMap((argument): [string, string][] => {
    const name = [argument, argument.slice(argument.indexOf('=') + 1)].find((each) => isAbsolute(expand(each, source)));
    const file = name && fromPlan(name, source);
    if (!file || !isFile(file) || file.endsWith('.log') || ignored.includes(file)) return [];
    return [[name.replace(`${PLAN_DIR}/`, ''), file]];
  });
}
