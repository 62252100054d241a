import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { repeatRun, reportStudy, runStudy, studyStatus, summarizeStudy } from '../../index.js';
import { failedRunIn, RELEASES } from './releases.js';

const read = (...path) => readFileSync(join(...path), 'utf8');

for (const { version, studies } of RELEASES) {
  describe(`a study folder of release ${version}`, () => {
    it('shows its status and its answer, and is reported on with its parts', () => {
      const out = join(studies(), 'plan');
      const { result, ...status } = studyStatus(out);
      expect(status).to.include({ state: 'finished', done: 4, failed: 1 });
      expect(summarizeStudy(result)).to.include('4 evaluations, 1 without an answer');
      expect(read(reportStudy(out).report))
        .to.include('Scatter of thinning')
        .and.include('From 3 of the 4 runs');
    });

    it('repeats its failed runs, of a deck and of a tooling', async () => {
      const failureIn = async (name) => (await repeatRun(failedRunIn(join(studies(), name)))).failure;
      expect(await failureIn('plan')).to.match(/^impossible value: deck.xml:38: .*-0.2/);
      expect(await failureIn('tooling')).to.match(/^impossible value: .*die.radius/);
    });

    it("goes on with today's solver, says so, and keeps the earlier runs and answer", async () => {
      const folder = studies();
      const out = join(folder, 'plan');
      const [journal, answer] = ['journal.jsonl', 'result.json'].map((name) => read(out, name));
      // As if the solver had changed, whether or not it has.
      const { model, ...manifest } = JSON.parse(read(out, 'study.json'));
      const older = journal.replaceAll(`"model":"${model}"`, '"model":"older"');
      writeFileSync(join(out, 'journal.jsonl'), older);
      writeFileSync(
        join(out, 'study.json'),
        JSON.stringify({ ...manifest, model: 'older', solver: manifest.solver && 'older' }),
      );

      const result = await runStudy(join(folder, 'plan.yaml'), { out, jobs: 1 });
      expect(result).to.include({ evaluations: 4, reused_evaluations: 0, failed_evaluations: 1 });
      expect(result.warnings.join()).to.match(/numpress's solver changed.*4 earlier runs cannot be reused/);
      expect([read(out, 'journal.jsonl').startsWith(older), read(out, 'previous/1/result.json')]).to.eql([
        true,
        answer,
      ]);
    });

    it("reuses an outside solver's runs, for more samples too", async () => {
      const folder = studies();
      const [plan, out] = [join(folder, 'outside.yaml'), join(folder, 'outside')];
      const table = read(out, 'evaluations.csv');
      writeFileSync(plan, read(plan).replace('samples: 6', 'samples: 7'));
      expect(await runStudy(plan, { out, jobs: 1 })).to.include({ evaluations: 7, reused_evaluations: 6 });
      expect(read(out, 'previous/1/evaluations.csv')).to.equal(table);
    });
  });
}
