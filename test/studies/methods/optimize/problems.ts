import { readFileSync } from 'node:fs';
import { runStudy } from '../../../../studies/run-study.js';
import { projectPath } from '../../../support/cli.js';

export const BENCHMARKS = JSON.parse(readFileSync(projectPath('test/benchmarks/optimization.json'), 'utf8'));

export const benchmark = (name) => BENCHMARKS.find((each) => each.name === name);

export const solveBenchmark = ({ plan }, study = {}) => runStudy({ ...plan, study: { ...plan.study, ...study } });

/** The benchmark, with every variable starting at its lower bound. */
export function fromCorner({ plan, ...rest }) {
  const ranges = Object.entries(plan.variables).map(([name, range]) => [name, { ...range, initial: range.lower }]);
  return { ...rest, plan: { ...plan, variables: Object.fromEntries(ranges) } };
}

/** Over x and y, each from -5 to 5. */
export function optimize(study, [x, y] = [-4, 2], options = {}) {
  const variables = { x: { lower: -5, upper: 5, initial: x }, y: { lower: -5, upper: 5, initial: y } };
  return runStudy({ variables, study: { type: 'optimize', ...study } }, options);
}
