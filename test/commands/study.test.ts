import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { readPlan } from '../../studies/read-plan.js';
import { writePlan } from '../studies/support.js';
import { numpress, scratchFolder } from '../support/cli.js';

const PLAN = `variables:
  x: {distribution: normal, mean: 4, std: 1}
responses:
  y: x - 2
study: {type: reliability, failure: y <= 0, samples: 1000}
`;

describe('numpress study', () => {
  it('run prints the result that it stores beside the plan, and status puts it in words', () => {
    const file = writePlan(PLAN);
    const folder = file.replace(/yaml$/, 'study');
    const run = numpress(['study', 'run', file, '--json']);
    expect([run.status, run.stdout]).to.eql([0, readFileSync(join(folder, 'result.json'), 'utf8')]);
    expect(numpress(['study', 'status', folder]).stdout).to.match(/Finished.\n\nAbout [\d.]+ % of the parts/);
  });

  it('run exits with 3 after failed evaluations', () => {
    const { status, stdout, stderr } = numpress(['study', 'run', writePlan(PLAN.replace('x - 2', 'log(x - 2)'))]);
    expect(status).to.equal(3);
    expect(stdout).to.include('count as failed parts');
    expect(stderr).to.match(/warning: \d+ of 1,000 evaluations failed: y is not a number/);
  });

  it('run exits with 2 for a bad plan, and writes nothing', () => {
    const file = writePlan(PLAN.replace('x - 2', 'x -'));
    const { status, stderr } = numpress(['study', 'run', file]);
    expect([status, existsSync(file.replace(/yaml$/, 'study'))]).to.eql([2, false]);
    expect(stderr).to.include(`${file}:4: `).and.not.include('.js');
  });

  it('check tells the cost', () => {
    expect(numpress(['study', 'check', writePlan(PLAN)]).stdout).to.include('1,000 evaluations of formulas alone');
  });

  it('init writes a plan that stands on its own, and never replaces a file', async () => {
    const cwd = scratchFolder();
    const file = join(cwd, 'plan.yaml');
    expect(numpress(['study', 'init'], { cwd }).status).to.equal(0);
    expect((await readPlan(file)).source.warnings).to.be.empty;
    writeFileSync(file, 'mine');
    expect([numpress(['study', 'init'], { cwd }).status, readFileSync(file, 'utf8')]).to.eql([2, 'mine']);
  });
});
