import type { BaseFindings, StudyContext, StudyType } from '../study-type.js';
import { rounded, table } from '../summary/words.js';
import { repeatedPoint } from '../variables/spaces.js';
import { nominalPoint } from '../variables/variables.js';

export interface EvaluateFindings extends BaseFindings {
  variables: Record<string, number>;
  responses: Record<string, number>;
}

export function requireResponses({ responses, source }: StudyContext): void {
  if (responses.length > 0) return;
  source.report(['responses'], "this study has nothing to work out; add a responses block with lines 'name: formula'");
}

/** One evaluation, with every variable at its mean or its initial value. */
export const evaluateStudy: StudyType<Record<never, never>, EvaluateFindings> = {
  shape: {},
  prepare(_settings, context) {
    requireResponses(context);
    return {
      evaluations: { count: 1, exact: true },
      async run({ evaluator }) {
        const point = nominalPoint(context.variables);
        const { values } = await evaluator.evaluate(repeatedPoint(point, 1));
        const responses = Object.fromEntries(context.responses.map((name) => [name, values.get(name)![0]]));
        return { status: 'completed', variables: Object.fromEntries(point), responses };
      },
    };
  },
  summarize: ({ responses }) => [
    'With every variable at its mean or its initial value:',
    ...table(Object.entries(responses).map(([name, value]) => [name, rounded(value, 6)])),
  ],
};
