// The mesh's error on real stampings. The fine values are from `bench/mesh.ts cups --uniform`.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { CUPS, cupPlan } from '../../../../bench/support/cups.js';
import { runStudy, solveDeck, summarizeStudy } from '../../../../index.js';
import { expectWithin } from '../../../support/assertions.js';
import { projectPath, scratchFolder } from '../../../support/cli.js';
import { frictionParameter, smallCup } from '../../../support/small-cup.js';

const FINE = {
  aluminium: { thinning: 0.2015, draw_in: 5.093, force: 46350 },
  oblong: { thinning: 0.1079, draw_in: 7.682, force: 47740 },
  tutorial: { thinning: 0.1282, draw_in: 9.663, force: 61130 },
};

describe('the mesh of a stamping', () => {
  for (const [name, fine] of Object.entries(FINE)) {
    it(`converges by itself for the ${name} cup`, async () => {
      const { responses, mesh, warnings } = await runStudy(cupPlan(CUPS[name]));
      expect([mesh.mode, mesh.runs, warnings]).to.eql(['auto', 4, []]);
      for (const [key, value] of Object.entries(fine)) {
        expectWithin(responses[key], value, 0.03, key);
        expect(responses[key], key).to.be.closeTo(value, mesh.responses[key].error);
      }
    });
  }

  it("gives the same draw-in however stiff the holder's springs are, as on ever finer meshes", async () => {
    const plan = cupPlan(CUPS.oblong, 2);
    const stiff = { ...plan, model: { ...plan.model, set: { '//CONTACT_PAIR/PENALTY': 1.3e6, '//DTSCAL': 0.2 } } };
    const [usual, other] = await Promise.all([plan, stiff].map((each) => runStudy(each)));
    for (const key of ['draw_in', 'force']) expectWithin(other.responses[key], usual.responses[key], 0.02, key);
  });

  it("keeps a checked deck's own pf, and says first that most of the parts fail", async () => {
    const result = await runStudy(projectPath('test/decks/cup-reliability.yaml'));
    expect(result).to.include({ status: 'completed', evaluations: 64, failures: 2 });
    expect(result.mesh.pf).to.be.above(0.5);
    expect(summarizeStudy(result).split('\n')[2]).to.match(/^On a converged mesh, about [5-9]\d % of the parts fail/);
    expect(result.warnings[0]).to.include('On a converged mesh');
  });

  it('loses only the estimate to a time limit', async () => {
    const plan = { ...cupPlan(CUPS.oblong, 6), run: { timeout: 2.5, retries: 0 } };
    const result = await runStudy(
      { ...plan, model: { ...plan.model, mesh: 'check', precision: 'double' } },
      { jobs: 1 },
    );
    expect([result.status, result.failed_evaluations, result.mesh.responses]).to.eql(['completed', 0, {}]);
    expect(result.warnings[0]).to.match(/error is unknown.*run.timeout/);
  });

  it('checks or converges one run, and writes the files of the mesh that it answers for', async () => {
    const [deck, out] = [smallCup('explicit'), scratchFolder()];
    const fixed = await solveDeck(deck);
    const check = await solveDeck(deck, { mesh: 'check', meshTolerance: 0.5 });
    const auto = await solveDeck(deck, { mesh: 'auto', meshTolerance: 0.5, out });
    expect([fixed.mesh, check.summary]).to.eql([undefined, fixed.summary]);
    expect(auto.summary.max_thinning).to.equal(check.mesh.responses.max_thinning.converged);
    expect(auto.mesh.elements)
      .to.equal(check.mesh.finest_elements)
      .and.be.above(3 * check.mesh.elements);
    expect(readFileSync(join(out, 'report.html'), 'utf8'))
      .to.include('The mesh of this run')
      .and.include(`${auto.mesh.elements.toLocaleString('en')} shell elements`);
  });

  it("gives Flow's derivatives on the refined mesh", async () => {
    const deck = smallCup('flow', [frictionParameter()]);
    const report = await solveDeck(deck, { mesh: 'auto', meshTolerance: 0.5, checkSensitivities: true });
    expect(report.mesh.elements).to.be.above(600);
    expect(report.sensitivity_check.agrees).to.equal(true);
  });
});
