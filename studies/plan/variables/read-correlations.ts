import { z } from 'zod';
import { attempt } from '../../../src/errors.js';
import { nameFinder } from '../../../src/text/names.js';
import { chooseFrom, expecting, numberBetween } from '../../../src/text/yaml-schema.js';
import type { YamlSource } from '../../../src/text/yaml-source.js';
import { CorrelationError, type Correlation } from '../distributions/nataf.js';
import { RandomSpace, type Variables } from './variables.js';

const name = z.string(expecting('the name of a random variable'));

export const correlationsSchema = z
  .array(
    z.tuple([name, name, numberBetween(-1, 1)], expecting('two names and a coefficient, as in [a, b, 0.3]')),
    expecting("a list of lines such as '- [a, b, 0.3]'"),
  )
  .nullish();

/** The work of correlating grows with the cube of their number. */
const MOST_CORRELATED = 2000;

function readPairs(written: z.output<typeof correlationsSchema>, names: string[], source: YamlSource): Correlation[] {
  const [find, places] = [nameFinder(names), new Map(names.map((each, index) => [each, index]))];
  const paired = new Set<string>();
  return (written ?? []).flatMap(([a, b, coefficient], index) => {
    const [first, second] = [a, b].map((each) => places.get(find(each) ?? each) ?? -1);
    const key = `${Math.min(first, second)} ${Math.max(first, second)}`;
    const refuse = (message: string | (() => string)): [] => (source.report(['correlations', index], message), []);
    if (first < 0 || second < 0) {
      const unknown = first < 0 ? a : b;
      return refuse(
        () =>
          `${unknown} is not a random variable; ${names.length ? chooseFrom(unknown, names) : 'give it a distribution'}`,
      );
    }
    if (first === second) return refuse('this pairs a variable with itself; name two different ones');
    if (paired.has(key)) return refuse(`${a} and ${b} already have a correlation; keep one`);
    paired.add(key);
    return { first, second, coefficient };
  });
}

/**
 * The variables with their correlations, checked at the initial design. Reports what is wrong. `randomNames` has those
 * too that a mistake keeps out of `variables`.
 */
export function withCorrelations(
  variables: Variables,
  randomNames: string[],
  written: z.output<typeof correlationsSchema>,
  source: YamlSource,
): Variables {
  const correlations = readPairs(written, randomNames, source);
  if (correlations.length > 0 && randomNames.length > MOST_CORRELATED) {
    source.report(['correlations'], `a plan with correlations may have ${MOST_CORRELATED} random variables at most`);
  }
  if (!source.isValid) return variables;
  const correlated = { ...variables, correlations };
  const space = attempt(CorrelationError, () => new RandomSpace(correlated));
  if (space instanceof CorrelationError) source.report(['correlations', space.pair ?? []].flat(), space.message);
  return correlated;
}
