import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { runStudy } from '../../../../studies/run-study.js';
import { summarizeStudy } from '../../../../studies/result.js';
import { scratchFolder } from '../../../support/cli.js';
import { rejection } from '../../support.js';
import { optimize } from '../../methods/optimize/problems.js';

describe('an optimization', () => {
  it('reports a design that it evaluated, what holds it there, and the way to it', async () => {
    const out = scratchFolder();
    const result = await optimize(
      { maximize: 'x + 2 * y', constraints: ['x + y <= 7 and x >= -9', 'y >= 0'] },
      undefined,
      { out },
    );
    const { best, initial, history } = result;
    expect(best.variables.y).to.equal(5);
    expect(best.objective).to.be.within(12 - 1e-6, 12);
    expect(initial).to.deep.include({ variables: { x: -4, y: 2 }, objective: 0, evaluation: 1 });
    expect(result.active_bounds).to.deep.equal({ y: 'upper' });
    expect(result.constraints.map(({ active }) => active)).to.deep.equal([true, false, false]);
    expect(history.findLast(({ improved }) => improved)).to.deep.include({
      evaluation: best.evaluation,
      objective: best.objective,
    });
    const row = readFileSync(join(out, 'evaluations.csv'), 'utf8').split('\n')[best.evaluation];
    expect(row.split(',').slice(1, 4).map(Number)).to.deep.equal([best.variables.x, 5, best.objective]);
    expect(summarizeStudy(result)).to.include('at its upper bound').and.include('because the formulas are smooth');
  });

  it('says when nothing is feasible, and gives what comes nearest', async () => {
    const result = await optimize({
      minimize: 'x^2',
      constraints: 'x + y >= 11',
      method: 'differential-evolution',
      max_evaluations: 300,
    });
    expect([result.status, result.best.feasible]).to.deep.equal(['infeasible', false]);
    expect(result.constraints[0].margin).to.be.closeTo(-1, 1e-6);
  });

  it('does not call it convergence when failed designs bar the way', async () => {
    const { status, best } = await optimize({
      minimize: '(x - 3)^2 + (y - 3)^2 + 0 * sqrt(2 - x - y)',
      tolerance: 1e-5,
    });
    expect(status).to.equal('blocked');
    expect(best.objective).to.be.closeTo(8, 0.05);
  });

  it('starts elsewhere when the initial design fails, and stops when all do', async () => {
    const result = await optimize({ minimize: 'x - 2 * log(x) + (y - 1)^2' }, [-1, 0]);
    expect(result.initial).to.equal(undefined);
    expect(result.best.variables.x).to.be.closeTo(2, 1e-4);
    expect((await rejection(optimize({ minimize: 'sqrt(x - 9) + y' }))).message).to.include('all failed');
  });

  it('finds the deeper valley from several starts', async () => {
    const study = { minimize: '(x^2 - 9)^2 - 5 * x + y^2' };
    expect((await optimize(study, [-3.2, 0.1])).best.variables.x).to.be.below(0);
    expect((await optimize({ ...study, starts: 3 }, [-3.2, 0.1])).best.variables.x).to.be.above(3);
  });

  const awkward = {
    'a start on a saddle': [{ minimize: '-x * y', constraints: ['x^2 + y^2 <= 2'] }, -1, [0, 0]],
    'limits that meet': [{ minimize: 'x^2 + y^2', constraints: ['x >= 1', 'x <= 1', 'y >= 5'] }, 26],
    'more equalities than variables': [
      { minimize: 'x^2 + y^2', constraints: ['x + y == 1', '2*x + 2*y == 2', 'x == y'] },
      0.5,
    ],
    'a kink': [{ minimize: 'max(abs(x - 1), abs(x + y)) + 1' }, 1],
    'an equality without gradients': [{ minimize: 'x + y', constraints: ['x^2 + y^2 == 2'], method: 'bobyqa' }, -2],
  };
  for (const [name, [study, optimum, start]] of Object.entries(awkward)) {
    it(`copes with ${name}`, async () => {
      const { status, best } = await optimize(study, start);
      expect(status).to.equal('converged');
      expect(best.objective).to.be.closeTo(optimum, 1e-5);
    });
  }

  it('refuses a plan that it cannot follow', async () => {
    const refusal = async (study) => (await rejection(optimize(study))).message;
    expect(await refusal({})).to.include('no objective');
    expect(await refusal({ minimize: 'x', maximize: 'y' })).to.include('keep one');
    expect(await refusal({ minimize: 'x', constraints: ['y'] })).to.match(/constraints\[1\].*not a comparison/);
    expect(await refusal({ minimize: 'x', constraints: ['y != 1'] })).to.include('use <=, >= or ==');
    expect(await refusal({ minimize: 'x', method: 'annealing', starts: 3 })).to.include('only the local methods');
    expect(await refusal({ minimize: 'x', verify: 'explicit' })).to.include('no other solver');
    const fixed = { variables: { x: 1 }, study: { type: 'optimize', minimize: 'x' } };
    expect((await rejection(runStudy(fixed))).message).to.include('nothing to optimize');
  });
});
