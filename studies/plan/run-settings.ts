// The plan's `run` block.
import { z } from 'zod';
import { expecting, numberBetween, section, wholeNumber } from '../../src/text/yaml-schema.js';

const UNITS: Record<string, number> = { K: 1 / 1024, M: 1, G: 1024, T: 1024 ** 2 };

function inMegabytes(written: unknown): number {
  const [, amount, unit = 'M'] = /^(\d+(?:\.\d+)?) *(?:([KMGT])i?B?)?$/i.exec(`${written}`) ?? [];
  return Math.ceil(Number(amount) * UNITS[unit.toUpperCase()]);
}

/** An amount of memory as Slurm writes it: `500M`, `2G`, or a bare number of megabytes. */
function megabytes(): z.ZodType<number> {
  const title = 'an amount such as 500M or 2G';
  return z
    .custom((value) => inMegabytes(value) > 0, expecting(title))
    .transform(inMegabytes)
    .meta({ title });
}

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

/** Timers hold no more than 24 days. */
const LONGEST_TIMEOUT = 2e6;

export const runSchema = section({
  timeout: numberBetween(0, LONGEST_TIMEOUT).optional().describe('Seconds for one run of the model. Default: no limit'),
  memory: megabytes()
    .optional()
    .describe('For one run and its programs. It is checked twice a second, on Linux only. Default: no limit'),
  retries: wholeNumber(0, 100).default(1).describe('Further attempts after a time-out, a crash or a lack of memory.'),
  give_up_after: wholeNumber(1).default(10).describe('The study stops if this many evaluations at its start all fail.'),
  table_rows: wholeNumber(0)
    .optional()
    .describe('Rows in `evaluations.csv`. Default: all; for formulas alone, 100,000 rows or a million cells'),
  slurm: slurmSchema.describe('For `--executor slurm`.'),
});

export type RunSettings = z.output<typeof runSchema>;
