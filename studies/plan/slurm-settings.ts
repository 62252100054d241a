import { z } from 'zod';
import { megabytes } from './megabytes.js';
import { expecting, section, wholeNumber } from '../../src/text/yaml-schema.js';

const TIME = 'a time as Slurm takes it: minutes, hours:minutes:seconds or days-hours, such as 30 or 2:00:00';
const OPTIONS = 'a list of further sbatch options, such as [--qos=short]';
/** The executor finds, counts and reads its tasks through these. */
const OWN_OPTIONS = /^--(array|job-name|output|error|chdir|wrap|wait|requeue|clusters|test-only)(=|$)/;

/** NaN for what is not a time. */
export function secondsOf(time: unknown): number {
  const [, days, clock] = /^(?:(\d+)-)?(\d+(?::\d+){0,2})$/.exec(`${time}`) ?? [];
  if (clock === undefined) return NaN;
  const parts = clock.split(':').map(Number);
  const [hours, minutes = 0, seconds = 0] = days !== undefined || parts.length === 3 ? parts : [0, ...parts];
  return ((Number(days ?? 0) * 24 + hours) * 60 + minutes) * 60 + seconds;
}

const name = (what: string): z.ZodType<string> =>
  z.union([z.string(), z.number()], expecting(`the name of ${what}`)).transform(String);

const option = z
  .string(expecting(OPTIONS))
  .regex(/^--[a-z]/, expecting('an option in its long form, such as --qos=short'))
  .refine((text) => !OWN_OPTIONS.test(text), 'numpress must be in charge of this option; leave it out');

const schema = section({
  partition: name('a partition').optional().describe("As for `sbatch`. Default: the cluster's"),
  account: name('an account').optional().describe("As for `sbatch`. Default: the cluster's"),
  time: z
    .custom((value) => secondsOf(value) > 0, expecting(TIME))
    .transform(String)
    .optional()
    .meta({ title: 'a time such as 30 or 2:00:00' })
    .describe("For one task. Allow for `run.timeout` times the attempts. Default: the cluster's"),
  memory: megabytes().optional().describe("For one task. numpress itself takes about 200M. Default: the cluster's"),
  cpus: wholeNumber(1).optional().describe('For one task, if the outside solver has threads. Default: 1'),
  throttle: wholeNumber(1)
    .optional()
    .describe("The most tasks that run at once, over all the study's arrays. `--jobs` overrides it. Default: no limit"),
  pack: wholeNumber(1).optional().describe('Evaluations in one task. Default: from the time of the first runs'),
  resubmits: wholeNumber(0, 1000).default(5).describe('How often a run is sent again after its task was lost.'),
  options: z
    .array(option, expecting(OPTIONS))
    .default([])
    .describe('Further long options of `sbatch`, such as `[--qos=short, --constraint=epyc]`.'),
});

/** The plan's `run.slurm`. */
export const slurmSchema = z.preprocess((block) => block ?? {}, schema);

export type SlurmSettings = z.output<typeof schema>;

export function sbatchOptions({ partition, account, time, memory, cpus, options }: SlurmSettings): string[] {
  const named = { partition, account, time, mem: memory && `${memory}M`, 'cpus-per-task': cpus };
  const given = Object.entries(named).filter(([, value]) => value !== undefined);
  return [...given.map(([key, value]) => `--${key}=${value}`), ...options];
}
