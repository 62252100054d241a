import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../../src/errors.js';
import { readText } from '../../../../src/text/decode.js';
import { nameFinder, spelledAs } from '../../../../src/text/names.js';
import { suggest } from '../../../../src/text/suggest.js';
import { quote } from '../../../../src/text/wording.js';
import { outputKey, ProgramError, type Outputs, type RunOutput } from '../../../plan/job.js';
import { extract, leavesOf, numberOf, parseLenientJson } from './extract.js';
import { complaintIn, STDOUT } from './program.js';
import type { Extractor } from './schema.js';

const OUTPUTS_FILE = 'outputs.json';
/** Outputs that no formula reads yet are recorded too, unless there are whole fields of them. */
const MOST_SPARE_OUTPUTS = 200;

const keyOf = (name: string): string => outputKey({ name: 'output', args: [name] });

/** A missing or broken file may come from a full disk or a lost licence, so the failure is not final. */
function readFrom<Value>(folder: string, file: string, read: (text: string) => Value, label = file): Value {
  const path = join(folder, file);
  if (!existsSync(path)) throw new ProgramError(`the program wrote no ${file}${complaintIn(folder)}`);
  try {
    return read(readText(path));
  } catch (error) {
    const cause = error instanceof InputError ? error.problems[0].message : (error as Error).message;
    throw new ProgramError(`${label}: ${cause}${complaintIn(folder)}`);
  }
}

export function readOutputsFile(folder: string, asked: string[]): RunOutput {
  const document = readFrom(folder, OUTPUTS_FILE, parseLenientJson) as { warnings?: unknown } | null;
  const leaves = leavesOf(document);
  const find = nameFinder(leaves.keys());
  const leafOf = (name: string): unknown => leaves.get(find(name) ?? name);
  const numeric = [...leaves.keys()].filter((name) => numberOf(leaves.get(name)) !== undefined);
  const spare = numeric.length <= MOST_SPARE_OUTPUTS ? numeric : numeric.filter((name) => !name.includes('['));
  const lack = (name: string): string =>
    leafOf(name) !== undefined
      ? `${OUTPUTS_FILE} gives ${quote(`${leafOf(name)}`)} for ${name}, which is not a finite number`
      : `${OUTPUTS_FILE} has no number named ${name}; ${suggest(name, numeric)}`;
  const outputs: Outputs = {};
  for (const name of [...asked, ...spare.slice(0, MOST_SPARE_OUTPUTS)]) {
    outputs[keyOf(name)] = numberOf(leafOf(name)) ?? lack(name);
  }
  return { outputs, warnings: [document?.warnings].flat().filter((each) => typeof each === 'string') };
}

export function runExtractors(folder: string, extractors: Record<string, Extractor>, asked: string[]): RunOutput {
  const outputs: Outputs = {};
  const names = Object.keys(extractors);
  for (const name of new Set([...names, ...asked])) {
    const extractor = extractors[spelledAs(name, names)];
    const { file = STDOUT } = extractor;
    try {
      outputs[keyOf(name)] = readFrom(folder, file, (text) => extract(text, extractor), `${name}, from ${file}`);
    } catch (error) {
      if (asked.includes(name)) throw error;
    }
  }
  return { outputs, warnings: [] };
}
