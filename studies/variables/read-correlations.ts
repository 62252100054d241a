import { z } from 'zod';
import { CorrelationError, type Correlation } from '../distributions/nataf.js';
import { chooseFrom, expecting, numberBetween } from '../../src/text/yaml-schema.js';
import type { YamlSource } from '../../src/text/yaml-source.js';
import { RandomSpace } from './spaces.js';
import type { Variables } from './variables.js';

const name = z.string(expecting('the name of a random variable'));

export const correlationsSchema = z
  .array(
    z.tuple([name, name, numberBetween(-1, 1)], expecting('two names and a coefficient, as in [a, b, 0.3]')),
    expecting("a list of lines such as '- [a, b, 0.3]'"),
  )
  .nullish();

function mistakeIn(pair: string[], names: string[], earlier: Correlation[]): string | undefined {
  const unknown = pair.find((each) => !names.includes(each));
  if (unknown !== undefined) {
    return `${unknown} is not a random variable; ${names.length ? chooseFrom(unknown, names) : 'give it a distribution'}`;
  }
  if (pair[0] === pair[1]) return 'this pairs a variable with itself; name two different ones';
  const repeated = earlier.some(({ first, second }) => pair.includes(names[first]) && pair.includes(names[second]));
  return repeated ? `${pair.join(' and ')} already have a correlation; keep one` : undefined;
}

/** The variables with their correlations, checked at the initial design. Throws an `InputError`. */
export function withCorrelations(
  variables: Variables,
  written: z.output<typeof correlationsSchema>,
  source: YamlSource,
): Variables {
  const names = variables.random.map((variable) => variable.name);
  const correlations: Correlation[] = [];
  written?.forEach(([a, b, coefficient], index) => {
    const mistake = mistakeIn([a, b], names, correlations);
    if (mistake) source.report(['correlations', index], mistake);
    else correlations.push({ first: names.indexOf(a), second: names.indexOf(b), coefficient });
  });
  source.stopOnProblems();
  const correlated = { ...variables, correlations };
  try {
    new RandomSpace(correlated);
  } catch (error) {
    if (!(error instanceof CorrelationError)) throw error;
    source.report(error.pair === undefined ? ['correlations'] : ['correlations', error.pair], error.message);
    source.stopOnProblems();
  }
  return correlated;
}
