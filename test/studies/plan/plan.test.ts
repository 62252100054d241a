import { expect } from 'chai';
import { InputError } from '../../../src/errors.js';
import { readPlan } from '../../../studies/read-plan.js';
import { RandomSpace } from '../../../studies/plan/variables/variables.js';
import { rejection, STANDARD_NORMAL, writePlan } from '../support.js';

const PLAN = `title: Bar
variables:
  load: {distribution: normal, mean: 2, std: 0.5}
  strength: {distribution: lognormal, mean: 4 * width, cov: 0.1}
  width: {lower: 0.5, upper: 2, initial: 1}
  limit: 0
correlations:
  - [load, strength, 0.2]
responses:
  reserve: strength - load
study:
  type: reliability
  method: monte-carlo
  failure: reserve <= limit
  samples: 100
`;

describe('a bad plan', () => {
  for (const [good, bad, line, ...words] of [
    ['responses:', 'respones:', 9, 'did you mean responses'],
    ['samples: 100', 'sample: 100', 15, 'did you mean samples'],
    ['samples: 100', 'samples: 0.5', 15, 'found 0.5', 'whole number'],
    ['samples: 100', 'samples: 100\n  samples: 5', 16, 'remove or rename'],
    ['type: reliability', 'type: reliabilty', 12, 'did you mean reliability'],
    ['method: monte-carlo', 'method: guess', 13, 'monte-carlo', 'lhs'],
    ['  failure: reserve <= limit\n', '', 11, 'study.failure', 'missing'],
    ['reserve <= limit', 'reserve', 14, 'not a comparison'],
    ['reserve <= limit', 'reserv <= limit', 14, 'did you mean reserve'],
    ['distribution: normal', 'distribution: normel', 3, 'did you mean normal'],
    ['std: 0.5', 'std: 1,500', 3, 'write 1.500 or 1500'],
    ['std: 0.5', 'std: -0.5', 3, 'positive'],
    ['4 * width', '4 * load', 4, 'load cannot be used here', 'design variables'],
    ['initial: 1', 'initial: 3', 5, 'from 0.5 to 2'],
    ['limit: 0', 'limit: 1 / 0', 6, 'finite'],
    ['limit: 0', 'the limit: 0\n  limit: 0', 6, 'letters, digits'],
    ['  limit: 0', '  limit:\n\tlower: 0', 7, 'spaces alone'],
    ['[load, strength, 0.2]', '[load, width, 0.2]', 8, 'width is not a random variable'],
    ['0.2]', '1.2]', 8, 'below 1'],
    ['0.2]', '0.999]', 8, 'cannot have a correlation'],
    ['strength - load', 'strength - sqr(load)', 10, 'did you mean sqrt', '\n               ^'],
    ['strength - load', 'sqrt(load, 2)', 10, 'write sqrt(x)'],
    ['strength - load', 'max_thinning()', 10, 'need a model'],
    ['strength - load', 'constructor', 10, 'nothing is named'],
    ['strength - load', 'load > 0 ? 1 : 2', 10, 'quotes'],
    ['strength - load', 'other\n  other: reserve + 1', 10, 'reserve -> other -> reserve'],
    ['reserve: strength', 'load: load\n  reserve: strength', 10, 'a variable has this name'],
    ['title: Bar', 'model: {dek: a.xml}', 1, 'did you mean deck'],
  ]) {
    it(`is refused at line ${line} for ${JSON.stringify(bad)}`, async () => {
      const file = writePlan(PLAN.replace(good, bad));
      const error = await rejection(readPlan(file));
      expect(error).to.be.instanceOf(InputError);
      expect(error.problems).to.have.length(1);
      for (const text of [`${file}:${line}: `, ...words]) expect(error.message).to.include(text);
    });
  }

  it('shows the mistakes of all its variables at once, by line', async () => {
    const error = await rejection(readPlan(writePlan(PLAN.replace('std:', 'sd:').replace('upper: 2', 'upper: 0'))));
    expect(error.problems.map(({ line }) => line)).to.eql([3, 5]);
  });

  it('is refused when it is empty, not a block, or absent', async () => {
    for (const file of [writePlan(''), writePlan('- 1'), writePlan('<PROJECT/>'), 'no-such-plan.yaml']) {
      expect(await rejection(readPlan(file))).to.be.instanceOf(InputError);
    }
  });
});

describe('a good plan', () => {
  it('warns of a variable that changes nothing', async () => {
    const { source } = await readPlan(writePlan(PLAN.replace('strength - load', 'strength - 2')));
    expect(source.warnings).to.have.length(1);
    expect(source.warnings[0]).to.match(/:3: variables.load: no formula uses/);
  });

  it('lets a design move its distributions, and maps points back to their coordinates', async () => {
    const { variables } = await readPlan(writePlan(PLAN));
    const space = new RandomSpace(variables, [1.5]);
    expect(space.distributions[1].mean).to.equal(6);
    const points = space.points([Float64Array.of(1.25), Float64Array.of(-3)]);
    expect(points.values.get('width')[0]).to.equal(1.5);
    space.coordinates(points).forEach(([u], axis) => expect(u).to.be.closeTo([1.25, -3][axis], 1e-12));
  });

  it('may have numbers in quotes, choices in capitals and an empty title', async () => {
    const text = PLAN.replace(' Bar', '').replace('100', '"100"').replace('lognormal', 'LogNormal');
    expect((await readPlan(writePlan(text))).study.evaluations.count).to.equal(100);
  });

  it('may be JSON, in UTF-16 too', async () => {
    const plan = { variables: { x: STANDARD_NORMAL }, responses: { σ: 'x' }, study: { type: 'evaluate' } };
    const file = writePlan(Buffer.from(`\ufeff${JSON.stringify(plan, null, '\t')}`, 'utf16le'));
    expect((await readPlan(file)).responses).to.eql(['σ']);
  });
});
