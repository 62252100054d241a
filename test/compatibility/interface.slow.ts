import { writeFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { reportStudy, runStudy, summarizeStudy } from '../../index.js';
import { projectPath, scratchFolder } from '../support/cli.js';
import { keysOf, printedKeysOf } from './command-line.js';
import { Declarations } from './declarations.js';
import { expectNoneGone, RELEASES, without } from './releases.js';

/** Such as `RunStudyOptions.out` and `solve(2)`, where a caller cannot leave them out. */
const requiredInputs = (lines) =>
  lines.flatMap((line) => /^(\w+Options\.\w+|\w+\(\d+\)(\.\w+)?)(?![\w?])/.exec(line)?.[0] ?? []);

describe('the public interface', () => {
  let declarations;
  let printedKeys;
  before(() => (declarations = new Declarations(projectPath('.'))));

  it('exports every type that its functions take or give', () => expect(declarations.unnameable()).to.eql([]));

  for (const { version, pinned } of RELEASES) {
    it(`keeps the types of release ${version}, and its functions need nothing more`, () => {
      const then = pinned('types.txt');
      const now = declarations.lines([...new Set(then.map((line) => /^\w+/.exec(line)[0]))]);
      expectNoneGone(then, now);
      expect(without(requiredInputs(now), requiredInputs(then))).to.eql([]);
    });

    it(`prints every key that the commands of release ${version} did, and exits as they did`, () =>
      expectNoneGone(pinned('printed-keys.txt'), (printedKeys ??= printedKeysOf(projectPath('.')))));

    for (const { plan, result } of pinned('results.jsonl').map((line) => JSON.parse(line))) {
      const { type, ...settings } = plan.study;
      it(`gives every key of release ${version}, and reports on its result, for ${type} ${JSON.stringify(settings)}`, async () => {
        const out = scratchFolder();
        expectNoneGone(keysOf(result), keysOf(await runStudy(plan, { out, jobs: 1 })));
        writeFileSync(join(out, 'result.json'), JSON.stringify(result));
        const [words] = readFileSync(reportStudy(out).report, 'utf8').split('</main>');
        expect(summarizeStudy(result) + words).not.to.match(/undefined|NaN/);
      });
    }
  }
});
