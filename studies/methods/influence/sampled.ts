import { RunError } from '../../../src/errors.js';
import { counted } from '../../../src/text/format.js';
import { byName, type InfluenceMethod } from './method.js';
import { runsOfPair, samplePairs } from './pick-freeze.js';

const LEAST_PAIRS = 2;

function pairMethod(kind: 'sobol' | 'morris', usual: { formulas: number; model: number }): InfluenceMethod {
  const firstOrder = kind === 'sobol';
  return {
    least: (factors) => LEAST_PAIRS * runsOfPair(factors, firstOrder),
    prepare({ factors, responses, costly, samples, budget }) {
      const runs = runsOfPair(factors, firstOrder);
      const wanted = Math.max(samples ?? (costly ? usual.model : usual.formulas), LEAST_PAIRS);
      const pairs = Math.min(wanted, Math.floor(budget / runs));
      return {
        evaluations: { count: pairs * runs, exact: true },
        async run({ evaluator, generator, warn }) {
          const { effects, usable } = await samplePairs({
            factors,
            pairs,
            firstOrder,
            generator,
            async evaluate(points) {
              const { values } = await evaluator.evaluate(points);
              return responses.map((name) => values.get(name)!);
            },
          });
          if (usable === 0)
            throw new RunError('Every sample has a failed evaluation; use method: pce, which can do without them.');
          if (usable < pairs)
            warn(
              `${pairs - usable} of ${counted(pairs, 'sample')} have a failed evaluation. The indices describe the rest, and may be biased.`,
            );
          if (pairs < wanted) warn(`max_evaluations allowed ${pairs} of ${counted(wanted, 'sample')}.`);
          return {
            status: pairs < wanted ? 'max_evaluations' : 'completed',
            samples: pairs,
            indices: byName(responses, (_, k) => byName(factors.names, (__, axis) => effects[k][axis][kind])),
          };
        },
      };
    },
  };
}

export const sobolIndices = pairMethod('sobol', { formulas: 16_384, model: 128 });

/** In the radial form (Campolongo, Saltelli and Cariboni, 2011), whose points give a rough total index too. */
export const morris = pairMethod('morris', { formulas: 256, model: 16 });
