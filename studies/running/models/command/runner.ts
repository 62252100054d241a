// Runs in a worker: fills a folder with a job's inputs, runs the program there, and reads what it leaves.
import { constants, copyFileSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { discard } from '../../../../src/files.js';
import { faultOf, type Runner } from '../../../plan/job.js';
import { runProgram } from './program.js';
import { readOutputsFile, runExtractors } from './extract.js';
import type { Extractor } from './schema.js';
import { fillTemplate, type Template } from './template.js';
import { hasChanged, type WatchedFile } from './watched-files.js';

export const INPUTS_FILE = 'inputs.json';

export interface CommandRunSettings {
  program: string;
  args: Template[];
  env: Record<string, string>;
  /** The keys of inputs.json. Their values are the first of a job's inputs. */
  names: string[];
  /** By their names in the run's folder, like `copies`. */
  templates: Record<string, Template>;
  copies: Record<string, string>;
  extractors: Record<string, Extractor>;
  watched: WatchedFile[];
}

function fillFolder(folder: string, { names, templates, copies }: CommandRunSettings, inputs: number[]): void {
  const place = (name: string): string => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    return join(folder, name);
  };
  const values = Object.fromEntries(names.map((name, index) => [name, inputs[index]]));
  writeFileSync(place(INPUTS_FILE), `${JSON.stringify(values, null, 2)}\n`);
  for (const [name, from] of Object.entries(copies)) copyFileSync(from, place(name), constants.COPYFILE_FICLONE);
  for (const [name, template] of Object.entries(templates)) {
    writeFileSync(place(name), fillTemplate(template, inputs), 'latin1');
  }
}

const changeWarning = ({ name }: WatchedFile): string =>
  `${name} changed while the study ran, so the result may mix two models; run the study again, ` +
  'or list the file in model.ignore if the program writes it';

export function createRunner(settings: CommandRunSettings): Runner {
  const { program, args, env, extractors, watched } = settings;
  return async (job, place) => {
    fillFolder(place, settings, job.inputs);
    const folder = realpathSync(place);
    await runProgram([program, ...args.map((arg) => fillTemplate(arg, job.inputs))], folder, env);
    const asked = job.outputs.map((request) => `${request.args[0]}`);
    const extracts = Object.keys(extractors).length > 0;
    const output = extracts ? runExtractors(folder, extractors, asked) : readOutputsFile(folder, asked);
    if (faultOf(job, output) === undefined) discard(folder);
    const changes = watched.filter(hasChanged).map(changeWarning);
    return changes.length > 0 ? { ...output, warnings: [...output.warnings, ...changes], tainted: true } : output;
  };
}
