import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { checkStudy, InputError, repeatRun, RunError, runStudy } from '../../../../index.js';
import { readPlan } from '../../../../studies/read-plan.js';
import { projectPath, scratchFolder } from '../../../support/cli.js';
import { rejection, writePlan } from '../../support.js';

const DECK = readFileSync(projectPath('test/decks/cup-aluminium-explicit.xml'), 'utf8');

// The cup, stopped after its first tenth of a millimetre.
const PLAN = `model:
  deck: cup.xml
  set:
    //material[@id='metal']//thickness: thickness
    //FRICTION/@COEFF: friction
    //NODES_SET[@ID='holder']/@INITIAL_SHIFT: [0, 0, (thickness - 0.81) / 2]
    //ENDTM: 0.12
  mesh: fixed
variables:
  thickness: {distribution: normal, mean: 0.81, std: 0.01}
  friction: {distribution: normal, mean: 0.03, std: 0.1}
responses:
  least: min_thickness()
  force: force_z('punch')
study:
  type: reliability
  failure: least < 0.81
  samples: 6
`;

function planFile(text = PLAN, folder = scratchFolder(), deck = DECK) {
  writeFileSync(join(folder, 'cup.xml'), deck);
  return writePlan(text, folder);
}

describe('a study of a deck', () => {
  const [folder, out] = [scratchFolder(), scratchFolder()];
  const run = (text, deck?) => runStudy(planFile(text, folder, deck), { out, jobs: 2 });
  const table = (from) => readFileSync(join(from, 'evaluations.csv'), 'utf8');
  let first;
  before(async () => (first = { result: await run(PLAN), table: table(out) }));

  it('runs each point with its values set, and reports those that are impossible', () => {
    const rows = first.table
      .trimEnd()
      .split('\n')
      .slice(1)
      .map((row) => row.split(','));
    const impossible = rows.filter(([, , friction]) => friction < 0);
    expect(impossible.length).to.be.within(1, 5).and.equal(first.result.failed_evaluations);
    expect(first.result.failure_reasons[0].message).to.match(/impossible value: cup.xml:\d+: .*COEFF/);
    for (const [, thickness, , least] of rows.filter((row) => !impossible.includes(row))) {
      expect(Number(least)).to.be.closeTo(Number(thickness), 0.001);
    }
  });

  it('keeps the deck of each failed run, which fails again when it is repeated', async () => {
    const { first_evaluation: evaluation, message } = first.result.failure_reasons[0];
    const kept = readdirSync(join(out, 'failed')).filter((name) => /^\d/.test(name));
    expect(kept).to.have.length(first.result.failed_evaluations);
    const place = join(
      out,
      'failed',
      kept.find((name) => name.startsWith(`${evaluation}-`)),
    );
    const repeated = await repeatRun(place);
    expect(repeated).to.include({ evaluation, status: 'failed', failure: message });
    expect(readFileSync(join(place, 'deck.xml'), 'utf8')).to.include(`COEFF="${repeated.variables.friction}"`);
  });

  it('gives the same bits with one job, from another folder', async () => {
    const other = scratchFolder();
    expect(await runStudy(planFile(), { out: other, jobs: 1 })).to.eql(first.result);
    expect(table(other)).to.equal(first.table);
  });

  it('reuses its runs for more samples, another criterion and another result function', async () => {
    expect(await run(PLAN)).to.eql({ ...first.result, reused_evaluations: 6 });
    const changed = PLAN.replace('least < 0.81', "peak_force('die') > 1").replace('samples: 6', 'samples: 7');
    expect(await run(changed)).to.include({ evaluations: 7, reused_evaluations: 6 });
  });

  it('reuses nothing of a changed deck, and says so', async () => {
    const result = await run(PLAN.replace('samples: 6', 'samples: 3'), DECK.replace('576.79', '500'));
    expect(result.reused_evaluations).to.equal(0);
    expect(result.warnings.join()).to.include('cannot be reused');
  });

  it('stops and shows why when its first evaluations all fail', async () => {
    const hopeless = PLAN.replace('COEFF: friction', 'COEFF: -abs(friction - 0.03)').replace(
      'samples: 6',
      'samples: 5000',
    );
    const error = await rejection(runStudy(planFile(hopeless), { jobs: 2 }));
    expect(error).to.be.instanceOf(RunError);
    expect(error.message).to.include('first 10 evaluations all failed').and.include('COEFF');
  });

  it('is costed by a trial run', async () => {
    const check = await checkStudy(planFile(), { jobs: 4 });
    expect(check.seconds_per_evaluation).to.be.above(0);
    expect(check.estimated_seconds).to.equal(2 * check.seconds_per_evaluation);
  });
});

describe("a deck's fingerprint", () => {
  it('changes with every setting that can change an output, and not with the formulas', async () => {
    const fingerprint = async (text) => (await readPlan(planFile(text))).model.fingerprint;
    const settings = ['precision: double', 'min_time_step: 1e-3', 'forming_limit: [[-0.2, 0.4], [0, 0.2]]'];
    const plans = [
      PLAN,
      PLAN.replace('@COEFF', '@PENALTY'),
      ...settings.map((line) => PLAN.replace('  set:', `  ${line}\n  set:`)),
    ];
    expect(new Set(await Promise.all(plans.map(fingerprint))).size).to.equal(5);
    expect(await fingerprint(PLAN.replace('COEFF: friction', 'COEFF: 2 * friction'))).to.equal(await fingerprint(PLAN));
  });
});

describe('a bad model block', () => {
  for (const [good, bad, line, ...words] of [
    ['cup.xml', 'cop.xml', 2, 'there is no file'],
    ['@COEFF', '@COEF', 5, 'COEFF'],
    ["[@id='metal']", "[@id='steel']", 4, 'metal'],
    ['[0, 0, (', '[0, (', 6, 'a list of 3'],
    ['COEFF: friction', 'COEFF: fricton', 5, 'did you mean friction'],
    ['COEFF: friction', 'COEFF: least', 5, 'cannot be used here'],
    ['mean: 0.81', 'mean: -0.81', 4, 'nominal value, -0.81', 'cup.xml:'],
    ["'punch'", "'pnuch'", 14, "'punch'"],
    ["'punch'", 'punch', 14, "write force_z('punch')"],
    ['min_thickness()', 'min_thicknes()', 13, 'did you mean min_thickness'],
    ['min_thickness()', 'thickness_at(1, 2)', 13, 'thickness_at(x, y, z)'],
    ['min_thickness()', 'springback()', 13, 'one stage'],
    ['  set:', '  forming_limit: keeler-brazier\n  set:', 3, 'length_unit'],
  ]) {
    it(`is refused at line ${line} for ${JSON.stringify(bad)}`, async () => {
      const error = await rejection(runStudy(planFile(PLAN.replace(good, bad))));
      expect(error).to.be.instanceOf(InputError);
      for (const text of [`plan.yaml:${line}: `, ...words]) expect(error.message).to.include(text);
    });
  }

  it("points into the deck when the fault is the deck's", async () => {
    const error = await rejection(
      runStudy(planFile(PLAN, scratchFolder(), DECK.replace('MASTER="die"', 'MASTER="dye"'))),
    );
    expect(error.message).to.match(/^\S+cup.xml:\d+: .*die/);
  });
});
