import { expect } from 'chai';
import { InputError } from '../../../src/errors.js';
import { deckFromTooling } from '../../../src/tooling/read-tooling.js';
import { readPlan } from '../../../studies/read-plan.js';
import { runStudy } from '../../../studies/run-study.js';
import { writeFiles } from '../../support/files.js';
import { rejection, writePlan } from '../support.js';

const times = (count, make) => Array.from({ length: count }, (_, k) => make(k));
const planOf = (responses, study = 'type: evaluate') =>
  `variables: {x: {distribution: normal, mean: 0, std: 1}}\nresponses:\n  ${responses.join('\n  ')}\nstudy: {${study}}`;
const sum = `${'+1'.repeat(800)}`;

describe('a plan past a limit is refused', () => {
  const plans = {
    'nested lists': [`a: ${'['.repeat(1e6)}`, 'nested more than 100'],
    'nested blocks': [`${'- '.repeat(1e5)}a`, 'nested more than 100'],
    'aliases of aliases': [
      `a0: &a0 [x]\n${times(40, (k) => `a${k + 1}: &a${k + 1} [*a${k}, *a${k}]`).join('\n')}`,
      'aliases',
    ],
    'a chain of aliases': [
      `a0: &a0 [x]\n${times(200, (k) => `a${k + 1}: &a${k + 1} [*a${k}]`).join('\n')}`,
      '100 levels',
    ],
    'an alias inside its anchor': ['variables: &a {x: *a}', 'no anchor &a ends above'],
    brackets: [planOf([`y: ${'('.repeat(1e4)}x`]), 'levels or terms deep'],
    'sums of sums': [planOf([`y: (((x${sum})${sum})${sum})${sum}`]), 'levels or terms deep'],
    'a criterion that doubles': [
      planOf(['c0: x > 3', ...times(40, (k) => `c${k + 1}: c${k} or c${k}`)], 'type: reliability, failure: c40'),
      '10000 parts',
    ],
    samples: [planOf(['y: x'], 'type: sample, samples: 1e9'), 'to 100000000'],
    evaluations: [
      planOf(['y: x'], 'type: reliability, method: lhs, failure: y > 3, samples: 1e12'),
      'the limit is 1e+11',
    ],
    'a level of subset': [
      planOf(['y: x'], 'type: reliability, method: subset, failure: y > 3, samples: 1e9'),
      'at most',
    ],
  };
  for (const [name, [text, words]] of Object.entries(plans)) {
    it(`for ${name}`, async () => {
      const error = await rejection(readPlan(writePlan(text)));
      expect(error).to.be.instanceOf(InputError);
      expect(error.message)
        .to.match(/plan.yaml:\d+: /)
        .and.include(words);
    });
  }

  it('for its size', async () => {
    expect((await rejection(readPlan(writePlan(Buffer.alloc(1e7 + 1))))).message).to.include('the limit is 10 MB');
  });

  it('for its names, though a chain of responses may be as long as that', async () => {
    const chain = (count) => ({
      responses: Object.fromEntries(times(count, (k) => [`y${k}`, k + 1 < count ? `y${k + 1} + 1` : 1])),
      study: { type: 'evaluate' },
    });
    expect((await runStudy(chain(10_000))).responses.y0).to.equal(10_000);
    expect((await rejection(readPlan(chain(10_001)))).message).to.include('10000 at most');
  });
});

describe('a tooling past a limit is refused', () => {
  const tooling = (blank) => `shape: dome
punch: {diameter: 50}
die: {clearance: 2, radius: 5}
blank: {${blank}}
material: nakazima-steel
process: {depth: 5, friction: 0.1, clamped: true}`;
  for (const blank of [
    'diameter: 100, element_size: 0.01',
    'width: 1e9, length: 1e-4, element_size: 1',
    'outline: [[0, 0], [1e5, 1e5], [1e5, 100001]], element_size: 1',
  ]) {
    it(`for ${blank}`, () => {
      expect(() => deckFromTooling(writeFiles({ 't.yaml': tooling(blank) }))).to.throw(
        /:4: .* elements; make it larger/,
      );
    });
  }
});
