import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { expect } from 'chai';
import { runStudy } from '../../../index.js';
import { projectPath } from '../../support/cli.js';
import { expectRelative } from '../support.js';

describe('the scatter of the aluminium cup', function () {
  this.timeout(1_200_000);

  it('matches that of an independent native solver', async () => {
    const plan = parse(readFileSync(projectPath('test/decks/cup-reliability.yaml'), 'utf8'));
    const study = { type: 'sample', method: 'sobol', samples: 128 };
    const result = await runStudy(
      { ...plan, model: { ...plan.model, mesh: 'fixed' }, study },
      { directory: projectPath('test/decks') },
    );
    const { thinning, draw_in } = result.statistics;
    expect(result.failed_evaluations).to.equal(0);
    expectRelative(thinning.mean, 0.19, 0.1);
    expectRelative(thinning.std, 0.005, 0.25);
    expectRelative(draw_in.mean, 5.04, 0.1);
    expectRelative(draw_in.std, 0.17, 0.25);
  });
});
