import { CAPABILITIES } from '../../../src/model/solvers.js';
import { counted, legible, table } from '../../../src/text/wording.js';
import type { ConstraintState, Design, OptimizeFindings, ScatterFindings, Verification } from './findings.js';

function scatterLines({ approach, cycles, confirmed, statistics }: ScatterFindings): string[] {
  const rows = statistics.map(({ statistic, estimate, checked, interval }) => [
    statistic,
    legible(estimate),
    legible(checked),
    interval?.map((end) => legible(end)).join(' to ') ?? '-',
  ]);
  return [
    '',
    `Scatter by ${approach}, in ${counted(cycles, 'cycle')}. Fresh sampling at the best design ${confirmed ? 'confirms' : 'does not confirm'} it:`,
    ...table([['', 'estimate', 'sampled', '95 % interval'], ...rows]),
  ];
}

function headline({ best, initial, sense, objective }: OptimizeFindings): string {
  if (!best.feasible) return 'No design that was tried meets all the constraints. This one comes nearest.';
  const from = initial
    ? `, against ${legible(initial.objective, 6)} at the start${initial.feasible ? '' : ', which broke a constraint'}`
    : '';
  return `The ${sense === 'minimize' ? 'least' : 'largest'} ${objective} found is ${legible(best.objective, 6)}${from}.`;
}

function designLines({ best, initial, active_bounds: bounds }: OptimizeFindings): string[] {
  const designs: Design[] = initial ? [initial, best] : [best];
  const rows = (['variables', 'responses'] as const).flatMap((key) =>
    Object.keys(best[key]).map((name) => [
      name,
      ...designs.map((design) => legible(design[key][name], 6)),
      Object.hasOwn(bounds, name) ? `at its ${bounds[name]} bound` : '',
    ]),
  );
  return table([['', ...(initial ? ['start'] : []), 'best', ''], ...rows]).map((line) => line.trimEnd());
}

function stateInWords({ constraint, margin, satisfied, active }: ConstraintState): string {
  if (!satisfied) return `  ${constraint}: broken by ${legible(-margin)}`;
  return `  ${constraint}: ${active ? 'active' : `holds with ${legible(margin)} to spare`}`;
}

function verificationLines({ model, initial, best, constraints, confirmed }: Verification): string[] {
  const [before, after] = [initial, best].map((design) => (design ? legible(design.objective, 6) : 'no answer'));
  return [
    '',
    `The check ${confirmed ? 'confirms' : 'does not confirm'} the gain: ${before} at the start, and ${after} at the best design (${model}).`,
    ...constraints.map(stateInWords),
  ];
}

function solversLine({ guide, judge, ...runs }: NonNullable<OptimizeFindings['solvers']>): string {
  const [searcher, decider] = [guide, judge].map((name) => CAPABILITIES[name].title);
  return `${searcher} showed the way in ${counted(runs.guide_evaluations, 'run')}. ${decider} judged the steps in ${counted(runs.judge_evaluations, 'run')}, and gave every value above.`;
}

export function summarizeOptimum(findings: OptimizeFindings): string[] {
  const { method, method_reason: why, gradients, stop_reason, constraints, verification, deck } = findings;
  return [
    headline(findings),
    '',
    ...designLines(findings),
    ...(constraints.length ? ['', 'Constraints:', ...constraints.map(stateInWords)] : []),
    ...(findings.scatter ? scatterLines(findings.scatter) : []),
    ...(verification ? verificationLines(verification) : []),
    '',
    `Method: ${method}${gradients ? ` with ${gradients} gradients` : ''}${why ? `, because ${why}` : ''}.`,
    ...(findings.solvers ? [solversLine(findings.solvers)] : []),
    `It stopped because ${stop_reason}.`,
    ...(deck
      ? [
          `The best design's deck is ${deck}${findings.mesh?.mode === 'auto' ? ', before refinement: solve it with --mesh auto' : ''}.`,
        ]
      : []),
  ];
}
