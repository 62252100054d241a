import { expect } from 'chai';
import { InputError, runStudy, summarizeStudy } from '../../../index.js';
import { normalCdf } from '../../../src/maths/standard-normal.js';
import { rejection } from '../support.js';

const windowOf = (study) =>
  runStudy({
    variables: {
      idle: { lower: 0, upper: 2 },
      force: { lower: 0, upper: 10 },
      radius: { lower: 1, upper: 3 },
      load: { distribution: 'normal', mean: 'force * idle', std: 0.5 },
    },
    responses: { split: '1000 * (load - radius^2)', wrinkle: '2 - load' },
    study: {
      type: 'process-window',
      failure: 'split > 0 or wrinkle > 0',
      axes: ['force', 'radius'],
      grid: 7,
      samples: 256,
      ...study,
    },
  });

const truth = (force, radius) => Math.max(normalCdf(2 * (radius ** 2 - force)) - normalCdf(2 * (2 - force)), 0);

describe('a process window', () => {
  for (const [method, study] of Object.entries({ sampling: {}, surrogate: { max_evaluations: 100 } })) {
    it(`has the probability of a good part by ${method}`, async () => {
      const result = await windowOf(study);
      expect(result).to.include({ method, status: method === 'sampling' ? 'completed' : 'converged' });
      result.y.values.forEach((radius, row) =>
        result.x.values.forEach((force, column) => {
          expect(result.probability[row][column]).to.be.closeTo(truth(force, radius), 0.02);
          expect(truth(force, radius)).to.be.within(result.lower[row][column], result.upper[row][column]);
        }),
      );
      expect(truth(result.best.variables.force, result.best.variables.radius)).to.be.above(0.99);
      expect(summarizeStudy(result)).to.include('# # +');
    });
  }

  it('says when the surrogate has not learned the margin', async () => {
    const result = await windowOf({ failure: 'sin(3 * load * radius) > 0', max_evaluations: 30 });
    expect(result).to.include({ status: 'max_evaluations', evaluations: 30 });
    expect(result.validation.runs).to.equal(7);
  });

  it('says when good parts lie exactly at the limit', async () => {
    const result = await windowOf({ failure: '(load > 7 ? load - 7 : 0) > 0', max_evaluations: 100, grid: 2 });
    expect(result.status).to.equal('not_converged');
    expect(result.warnings.join()).to.include('move the limit');
  });

  it('needs two axes', async () => {
    for (const axes of [undefined, ['force'], ['force', 'load'], ['force', 'force']]) {
      expect(await rejection(windowOf({ axes })))
        .to.be.instanceOf(InputError)
        .with.property('message')
        .that.includes('two of idle, force, radius');
    }
  });
});
