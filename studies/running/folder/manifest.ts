import { basename, join } from 'node:path';
import { InputError } from '../../../src/errors.js';
import { readJson } from '../../../src/files.js';
import { VERSION } from '../../../src/package.js';
import { listOf } from '../../../src/text/wording.js';
import { lowerKeys } from '../../../src/text/yaml-source.js';
import { inputFiles, type Plan } from '../../plan/plan.js';
import { fingerprintOf } from '../fingerprint.js';

/** Raise it only for a change that an older release would misread. */
const FORMAT = 1;

export const FILES = {
  manifest: 'study.json',
  result: 'result.json',
  table: 'evaluations.csv',
  deck: 'best-design.xml',
  report: 'report.html',
  runIndex: 'runs.csv',
  runs: 'runs',
  journal: 'journal.jsonl',
  progress: 'progress.json',
  inputs: 'inputs',
  previous: 'previous',
  failed: 'failed',
  work: 'work',
  slurm: 'slurm',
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
  /** Likewise, of the model that checks or assists the first. */
  second_model?: string;
  /** The fingerprint of the solvers' code, where the plan runs them. The first folders of format 1 lack it. */
  solver?: string;
  /** For each file that the plan names, where the folder keeps its copy. */
  files: Record<string, string>;
  /** What differs from the model that the folder held before this plan, in words. */
  model_change?: string;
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
    second_model: plan.secondModel?.fingerprint,
    solver: model?.runner.code,
    files: Object.fromEntries(copies),
  };
}

export function isSameStudy(a: Manifest, b: Manifest): boolean {
  const sameModels = a.model === b.model && a.second_model === b.second_model;
  const sameFiles = Object.entries(b.files).every(([name, copy]) => (a.files[name] ?? copy) === copy);
  return a.version === b.version && sameModels && sameFiles && JSON.stringify(a.plan) === JSON.stringify(b.plan);
}

/** It lasts as long as the plan does, so that a study which is interrupted still ends by telling of it. */
export function modelChange(earlier: Manifest, now: Manifest): string | undefined {
  if (isSameStudy(earlier, now)) return earlier.model_change;
  const differs = (key: 'model' | 'second_model'): boolean =>
    Boolean(earlier[key] && now[key]) && earlier[key] !== now[key];
  if (!differs('model')) return differs('second_model') ? 'The second model changed' : undefined;
  const edited = Object.keys(now.files).filter((name) => (earlier.files[name] ?? now.files[name]) !== now.files[name]);
  if (edited.length > 0) return `The model changed (${listOf(edited, 'and')})`;
  const [before, after] = [earlier, now].map(({ plan }) => JSON.stringify((plan as { model?: unknown }).model));
  if (before !== after) return "The plan's model block changed";
  if (now.solver === undefined) return 'The program, or the names in inputs.json, changed';
  if (earlier.solver === now.solver) return "The model changed, as a tooling's mesh does with its nominal values";
  const versions = earlier.version === now.version ? '' : ` between versions ${earlier.version} and ${now.version}`;
  return `numpress's solver changed${versions}`;
}

/** An outside program may read any constant, so a new limit in the criterion costs all its runs. That surprises people. */
export function constantChange(earlier: Manifest, now: Manifest): string | undefined {
  type Written = { model?: object; variables?: Record<string, unknown> };
  const [before, after] = [earlier, now].map(({ plan }) => plan as Written);
  const model = lowerKeys(after.model ?? {});
  if (earlier.model !== now.model || !('command' in model) || 'inputs' in model) return undefined;
  const changed = Object.entries(after.variables ?? {})
    .filter(([name, value]) => typeof value === 'number' && value !== before.variables?.[name])
    .map(([name]) => name);
  if (changed.length === 0) return undefined;
  const advice = 'To spare that in future, list what the program reads in model.inputs.';
  return `${listOf(changed, 'and')} changed, and inputs.json holds every constant, so the program runs again. ${advice}`;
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
