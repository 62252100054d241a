import { expect } from 'chai';
import { writeDeck } from '../../../src/deck/write.js';
import { deckFromTooling } from '../../../src/tooling/read-tooling.js';
import { readPlan } from '../../../studies/read-plan.js';
import { runStudy } from '../../../studies/run-study.js';
import { errorsOf, SMALL } from '../../src/deck/small-deck.js';
import { writeFiles } from '../../support/files.js';
import { rejection, writePlan } from '../support.js';

const PLAN = `variables:
  load: {distribution: normal, mean: 2.5, std: 0.5}
  strength:
    distribution: lognormal
    mean: 4.5
    cov: 0.5
  scale: 71000
correlations:
  - [load, strength, 0.25]
responses:
  reserve: max(strength, 0) - 0.5 * load * pi
  bad: reserve < 0 or not (load < scale) and load > 0
study:
  type: sample
  method: sobol
  samples: 16
  quantiles: [0.25, 0.5]
  limits: {reserve: [0.5, 9.5]}
`;

const TOOLING = `shape: round
symmetry: quarter
punch: {diameter: 50.5, nose_radius: 10.5}
die: {clearance: 1.5, radius: 10.5}
blank: {diameter: 100, element_size: 10.5}
material:
  base: numisheet93-steel
  r: [1.8, 1.4, 2.1]
  hardening: {law: table, points: [[0, 200.5], [0.5, 400]]}
process: {depth: 5, friction: 0.1, holder_force: 10000, springback: false}
`;

const HABITS = {
  tabs: (text) => text.replace(/^( {2})+/gm, (indent) => '\t'.repeat(indent.length / 2)),
  'no-break spaces': (text) =>
    text.replace(/^ +/gm, (indent) => '\u00a0'.repeat(indent.length)).replace(/^(\s*\w+:) /gm, '$1\u00a0'),
  'decimal commas': (text) => text.replace(/(\d)\.(\d)/g, '$1,$2'),
  'padded values and comments': (text) =>
    text.replace(/(distribution|type|method|shape|law): (\w+)/g, '$1:\t" $2 "').replaceAll('\n', ' # ą\r\n'),
  "Fortran's numbers": (text) =>
    text.replace('71000', '7.1D+04').replaceAll('0.5 *', '+5.d-1 *').replace('10000', '1.D4').replace(' 0.5', ' .5'),
};

describe('a plan as people write it', () => {
  const statistics = async (text) => (await runStudy(writePlan(text))).statistics;
  const keepsNames = /^ {2}(load|strength|scale|reserve|bad):/;
  const capitals = (text) =>
    text.replace(
      /^( *\w+:)?(.*)/gm,
      (_, key = '', rest) => (keepsNames.test(key) ? key : key.toUpperCase()) + rest.toUpperCase(),
    );
  for (const [name, habit] of Object.entries({ ...HABITS, capitals })) {
    it(`gives the same result with ${name}`, async () => {
      expect(habit(PLAN)).not.to.equal(PLAN);
      expect(await statistics(habit(PLAN))).to.eql(await statistics(PLAN));
    });
  }

  it('keeps apart names that differ in letter case alone', async () => {
    const plan = {
      variables: { t: 1, T: 2, PI: 3, OR: 4, NOT: 5 },
      responses: { y: 't + 10 * T + 100 * PI + OR + NOT - pi' },
    };
    expect((await runStudy({ ...plan, study: { type: 'evaluate' } })).responses.y).to.equal(330 - Math.PI);
  });

  it('reads decimal commas in the formulas of a model', async () => {
    const text = `model:
  Deck: d.xml
  SET: {"//NODES_SET[2]/@INITIAL_SHIFT": [0, 0,5, 1,5 * X], //THICKNESS: 0,7}
variables: {x: 2}
responses: {f: "FORCE_Z('Punch')"}
study: {type: evaluate}`;
    const { model } = await readPlan(writeFiles({ 'plan.yaml': text, 'd.xml': SMALL }));
    expect(model.inputs.map(({ value, left }) => value ?? left.value)).to.eql([0, 0.5, 1.5, 0.7]);
  });

  it('warns of a comma that parts arguments but looks decimal', async () => {
    const { source } = await readPlan(writePlan(PLAN.replace('strength, 0)', 'strength, 0,5)')));
    expect(source.warnings.join()).to.match(/:11: .*parts two arguments/);
  });

  it('gets the errors of all its blocks at once, and none that only follow', async () => {
    const text = `titel: A
model:
  tooling: {shape: dome, punch: {diameter: 2 * r}, die: {clearance: 2, radios: 5}, blank: {diameter: x},
    material: nakazima-steel, process: {depth: 5, friction: mue, clamped: true}}
variables:
  x: {distribution: normel, mean: 1, std: 1}
  r: {lower: 1, uper: 2}
  mu: 0.1
  mu: 0.2
correlations: [[x, mu, 0.1]]
respones:
  a: max_thining()
  b: a + x + r
study:
  type: reliability
  failure: bb > 1
  sample: 5
run: {timeout: -1}`;
    const { problems } = await rejection(readPlan(writePlan(text)));
    expect(problems.map(({ line }) => line)).to.eql([1, 3, 4, 6, 7, 9, 10, 11, 12, 16, 17, 18]);
  });
});

describe('a tooling as people write it', () => {
  const built = (text) => deckFromTooling(writeFiles({ 't.yaml': text }));
  for (const [name, habit] of Object.entries({
    ...HABITS,
    capitals: (text) => text.toUpperCase().replace('FALSE', 'No'),
  })) {
    it(`gives the same deck with ${name}`, async () => {
      expect(writeDeck(built(habit(TOOLING)).deck)).to.equal(writeDeck(built(TOOLING).deck));
      const plan = 'model: {tooling: t.yaml}\nresponses: {t: max_thinning()}\nstudy: {type: evaluate}';
      const { model } = await readPlan(writeFiles({ 'plan.yaml': plan, 't.yaml': habit(TOOLING) }));
      expect(model.deckText([])).to.equal(writeDeck(built(TOOLING).deck));
    });
  }

  it('is told what a misspelt form key means', () => {
    expect(errorsOf(() => built(TOOLING.replace('shape', 'shap'))).join('\n')).to.match(
      /^.*:1: shap: .*did you mean shape.*$/,
    );
  });

  for (const [good, bad, line] of [
    ['10000', '10', 10],
    ['200.5], [0.5, 400', '0.2], [0.5, 0.4', 9],
    ['steel', 'steel\n  thickness: 0.00078', 8],
    ['depth: 5', 'depth: 0.005', 10],
  ]) {
    it(`is warned of the units of ${JSON.stringify(bad)}`, () => {
      expect(built(TOOLING).warnings).to.eql([]);
      expect(built(TOOLING.replace(good, bad)).warnings.join('\n')).to.match(
        new RegExp(`^.*t.yaml:${line}: .*units.*$`),
      );
    });
  }
});
