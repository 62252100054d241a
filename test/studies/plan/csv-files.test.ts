import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { buildModel } from '../../../src/deck/build-model.js';
import { parseDeck, readDeck } from '../../../src/deck/read.js';
import { withValues } from '../../../src/deck/set-values.js';
import { writeDeck } from '../../../src/deck/write.js';
import { formingLimitCurve } from '../../../src/results/forming-limit.js';
import { deckFromTooling } from '../../../src/tooling/read-tooling.js';
import { readPlan } from '../../../studies/read-plan.js';
import { inputFiles } from '../../../studies/plan/plan.js';
import { runStudy } from '../../../studies/run-study.js';
import { summarizeStudy } from '../../../studies/result.js';
import { changed, errorsOf, modelOf } from '../../src/deck/small-deck.js';
import { writeFiles } from '../../support/files.js';
import { rejection } from '../support.js';

const CURVES = {
  'dane/stal żółta.csv': 'e;s [MPa]\n0;200\n0,5;400',
  'dane/flc.csv': 'minor,major\n0.2,0.4\n-0.2,0.5\n0,0.3',
};
const DECK = changed([
  /<YIELD_FUNCTION.*/,
  '<YIELD_FUNCTION TYPE="discrete" FILE="dane\\stal żółta.csv"/>\n<FORMING_LIMIT FILE="dane/flc.csv"/>',
]);
const TOOLING = `shape: dome
symmetry: quarter
punch: {diameter: 50}
die: {clearance: 2, radius: 10}
blank: {diameter: 100, element_size: 10}
material: {base: nakazima-steel, hardening: ${'dane/stal żółta.csv'.normalize('NFD')}, forming_limit: dane/flc.csv}
process: {depth: 5, friction: 0.1, clamped: true}`;

function expectCurves({ sheet }) {
  const [{ material }] = sheet.parts;
  expect(material.hardening).to.eql({
    type: 'discrete',
    points: [
      [0, 200],
      [0.5, 400],
    ],
  });
  expect(formingLimitCurve(material).majorAt(-0.1)).to.be.closeTo(0.4, 1e-15);
  expect(formingLimitCurve(material, { type: 'hill-swift' }).description).to.include('Hill-Swift');
}

describe('curves from CSV files', () => {
  it('become points of a deck, which is then written whole', () => {
    expectCurves(modelOf(writeDeck(readDeck(writeFiles({ 'd.xml': DECK, ...CURVES })))));
  });

  it('become points of the deck of a tooling', () => {
    expectCurves(buildModel(deckFromTooling(writeFiles({ 't.yaml': TOOLING, ...CURVES })).deck).model);
  });

  it("are refused with the deck's other errors, each in its own file", () => {
    const deck = DECK.replace('flc.csv', 'flk.csv').replace('POISS', 'POIS');
    const errors = errorsOf(() =>
      readDeck(writeFiles({ 'd.xml': deck, ...CURVES, 'dane/stal żółta.csv': '0;200\n0,5;x' })),
    );
    expect(errors).to.have.length(3);
    expect(errors.join('\n')).to.match(/d.xml:41: .*POISS[^]*d.xml:43: .*did you mean flc.csv[^]*żółta.csv:2: /);
  });

  it('are not read for a deck that is only text, or set later', () => {
    expect(() => parseDeck(DECK, 'd.xml')).to.throw('use readDeck');
    const deck = readDeck(writeFiles({ 'd.xml': DECK, ...CURVES }));
    expect(() => buildModel(withValues(deck, [{ path: '//FORMING_LIMIT/@FILE', value: 1 }]))).to.throw('cannot be set');
  });

  for (const model of ['deck: m/d.xml', 'tooling: m/t.yaml', 'deck: plain.xml, forming_limit: m/dane/flc.csv']) {
    it(`are kept, and change the fingerprint, with ${model}`, async () => {
      const text = `model: {${model}}\nresponses: {m: fld_margin()}\nstudy: {type: evaluate}`;
      const plan = writeFiles({ 'plan.yaml': text, 'plain.xml': changed() });
      const curve = writeFiles(
        { 'dane/flc.csv': '', ...CURVES, 'd.xml': DECK, 't.yaml': TOOLING },
        join(dirname(plan), 'm'),
      );
      const before = await readPlan(plan);
      expect(`${inputFiles(before).get('m/dane/flc.csv')}`).to.equal(CURVES['dane/flc.csv']);
      expect(before.model.describe(['fld_margin'])).to.include('measured');
      writeFileSync(curve, '0,0.2\n0.2,0.4');
      expect((await readPlan(plan)).model.fingerprint).not.to.equal(before.model.fingerprint);
    });
  }
});

describe('a list of points', () => {
  const PLAN = `variables:
  holder_force: {lower: 0, upper: 40000, initial: 100}
  t: {distribution: normal, mean: 1, std: 0.1}
  u: {distribution: normal, mean: holder_force, std: 1}
  limit: 2
responses: {y: u * sqrt(t)}
study: {type: sample, points: points.csv}`;
  const planWith = (points) => writeFiles({ 'plan.yaml': PLAN, 'points.csv': points });
  const answers = async (points) => (await runStudy(planWith(points))).points.map(({ responses }) => responses.y);

  for (const points of [
    'holder_force,t\n19600,0.25\n8000,1',
    'Trials of 3 May;\n\n"T [mm]";Holder force (N)\n0,25;19 600\n;\n1;8000\n',
    'evaluation\tt\tholder_force\ty\n\tmm\tN\t\n1\t25%\t1.96D4\t7\n2\t1\t8000\t7',
    'Holder force [N]\n9 800\n8000,0',
    '# holder_force t\n19600 .25\n8000 1',
  ]) {
    it(`is read from ${JSON.stringify(points)}`, async () => expect(await answers(points)).to.eql([9800, 8000]));
  }

  it('says what it does not read, what is far from the plan, and what failed', async () => {
    const result = await runStudy(planWith('trial,t\nA,1\nB,-1'));
    expect(result.points[1]).to.include({ line: 3 }).and.have.property('failed_because');
    expect(result.statistics.y.mean).to.equal(100);
    expect(result.warnings.join('\n')).to.match(/points.csv:1: .*"trial"[^]*points.csv:3: t is -1/);
    expect(summarizeStudy(result)).to.match(/3 +-1 +failed/);
  });

  it('does not take a faulty first row for one of units', async () => {
    expect((await rejection(readPlan(planWith('t\nNaN\n1\n2')))).message).to.include('points.csv:2: ');
  });

  it('is refused with all its errors', async () => {
    const { message } = await rejection(readPlan(planWith('holder_forse;t;limit\n1;x;2\n1;;2')));
    expect(message).to.match(/:1: .*did you mean holder_force[^]*limit is a constant[^]*:2: .*"x"[^]*:3: .*missing/);
  });

  it("is kept in the study's folder, and a changed one keeps the earlier answer", async () => {
    const plan = planWith('t\n1\n0.81');
    const out = join(dirname(plan), 'out');
    const stored = (name) => JSON.parse(readFileSync(join(out, name), 'utf8'));
    expect((await runStudy(plan, { out })).warnings).to.eql([]);
    writeFileSync(join(dirname(plan), 'points.csv'), 't\n1.21');
    await runStudy(plan, { out });
    expect(stored('previous/1/result.json').points).to.have.length(2);
    expect(readFileSync(join(out, stored('study.json').files['points.csv']), 'utf8')).to.equal('t\n1.21');
  });
});
