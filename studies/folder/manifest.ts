import { basename, join } from 'node:path';
import { InputError } from '../../src/errors.js';
import { fingerprintOf } from '../models/fingerprint.js';
import { VERSION } from '../package.js';
import { inputFiles, type Plan } from '../plan/plan.js';
import { readJson } from './files.js';

/** Raise it only for a change that an older release would misread. */
const FORMAT = 1;

export const FILES = {
  manifest: 'study.json',
  result: 'result.json',
  table: 'evaluations.csv',
  deck: 'best-design.xml',
  journal: 'journal.jsonl',
  progress: 'progress.json',
  inputs: 'inputs',
  previous: 'previous',
} as const;

/** study.json: all that it takes to tell, from the folder alone, what was asked. */
export interface Manifest {
  format: number;
  /** Of numpress. */
  version: string;
  type: string;
  title?: string;
  plan_file: string;
  plan_text: string;
  /** The plan's content, with YAML's aliases resolved. */
  plan: unknown;
  /** The fingerprint of the journal lines that belong to this plan. */
  model?: string;
  /** For each file that the plan names, where the folder keeps its copy. */
  files: Record<string, string>;
}

export function manifestOf(plan: Plan): Manifest {
  const { source, study, title, model } = plan;
  const copies = [...inputFiles(plan)].map(([name, content]) => [
    name,
    `${FILES.inputs}/${fingerprintOf(content)}-${basename(name)}`,
  ]);
  return {
    format: FORMAT,
    version: VERSION,
    type: study.type,
    title,
    plan_file: basename(source.file),
    plan_text: source.text,
    plan: source.data,
    model: model?.fingerprint,
    files: Object.fromEntries(copies),
  };
}

export function isSameStudy(a: Manifest, b: Manifest): boolean {
  return a.version === b.version && a.model === b.model && JSON.stringify(a.plan) === JSON.stringify(b.plan);
}

/** Gives nothing where the folder holds no study. Throws an `InputError` for one from a later release. */
export function readManifest(directory: string): Manifest | undefined {
  const file = join(directory, FILES.manifest);
  const manifest = readJson<Manifest>(file);
  if (typeof manifest?.format !== 'number') return undefined;
  if (manifest.format <= FORMAT) return manifest;
  const message = `numpress ${manifest.version} wrote this folder in a later format; upgrade, or use another folder`;
  throw new InputError([{ file, message }]);
}
