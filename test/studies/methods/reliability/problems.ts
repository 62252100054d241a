import { readFileSync } from 'node:fs';
import { runStudy } from '../../../../index.js';
import { STANDARD_NORMAL } from '../../support.js';

export const benchmark = (file) =>
  JSON.parse(readFileSync(new URL(`../../../benchmarks/${file}.json`, import.meta.url), 'utf8'));

const PROBLEMS = [...benchmark('reliability'), ...benchmark('reliability-further')];

/** The result for a benchmark problem, with its true `pf` as `truth`. */
export async function solved(name, study) {
  const { plan, pf } = PROBLEMS.find((problem) => problem.name === name);
  return { ...((await runStudy({ ...plan, study: { ...plan.study, ...study } })) as object), truth: pf };
}

/** Of the standard normal variables x and y. */
export const reliability = (failure, study = {}, responses = {}) =>
  runStudy({
    variables: { x: STANDARD_NORMAL, y: STANDARD_NORMAL },
    responses,
    study: { type: 'reliability', failure, ...study },
  });
