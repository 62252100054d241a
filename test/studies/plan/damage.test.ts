import { dirname } from 'node:path';
import { expect } from 'chai';
import { summariseDeck } from '../../../src/deck/summary.js';
import { meshOfParts, parseMeshFile, partsOf } from '../../../src/mesh/files/read-mesh.js';
import { InputFiles } from '../../../src/text/input-files.js';
import { readFormingLimitCurve, readHardeningCurve } from '../../../src/text/table/material-curves.js';
import { deckFromTooling } from '../../../src/tooling/read-tooling.js';
import { readPlan } from '../../../studies/read-plan.js';
import { SMALL } from '../../src/deck/small-deck.js';
import { FILES } from '../../src/mesh/mesh-samples.js';
import { survivesDamage } from '../../support/damage.js';
import { writeFiles } from '../../support/files.js';

const YAML_JUNK = [
  ...'{}[]:-"\'#&*!|>?',
  '<<',
  '&a',
  '*a',
  '!!set',
  '!!omap',
  '!!binary',
  '---',
  '.nan',
  '.inf',
  'null',
  'true',
  '[]',
  '{}',
];
const FORMULA_JUNK = [..."()+-*/^<>?:'", 'and', 'NOT', 'max(', 'pf(', 'PI', '1,000'];

const VARIABLES = `variables:
  load: &load {distribution: normal, mean: 2, std: 0.5}
  other: {<<: *load, lower: 0.1}
  strength:
    distribution: lognormal
    mean: 4 * width
    cov: 0.1
  width: {lower: 0.5, upper: 2, initial: 1}
  limit: 0
`;
const PLANS = {
  formulas: `title: Bar
${VARIABLES}correlations:
  - [load, other, 0.2]
responses:
  reserve: strength - max(load, other)
study:
  type: optimize
  minimize: width + std(reserve)
  constraints: [pf(reserve <= limit) < 0.01]
run: {timeout: 5, memory: 2G}`,
  'a deck': `model:
  deck: d.xml
  forming_limit: [[-0.1, 0.4], [0, 0.3]]
  set:
    //THICKNESS: width
    //NODES_SET[@ID='punch']/@INITIAL_SHIFT: [0, 0, load]
variables: {width: 1, load: {distribution: uniform, lower: 0, upper: 1}}
responses: {force: "force_z('punch')", t: "thickness_at(0, width, 0)"}
study: {type: reliability, method: form, failure: t < 0.5}`,
};
const TOOLING = `shape: round
symmetry: quarter
punch: {diameter: 50, nose_radius: 10}
die: {clearance: 1.5, radius: 10}
blank: {outline: [[-50, -50], [50, -50], [50, 50], [-50, 50]], element_size: 25}
material:
  base: numisheet93-steel
  r: [1.8, 1.4, 2.1]
  hardening: {law: swift, strength: 500, prestrain: 0.01, exponent: 0.2}
process: {depth: 5, friction: {punch: 0.1, die: 0.2}, holder_force: [[0, 1000], [5, 9000]]}`;
const TABLE = 'Coil 7;;\n"load";width [%];note\n0,1;1,5;a\n\n0,2;1,75;"b; c"\n0,4;2;\n';
const TABLE_JUNK = [...';"#% ', 'sep=', '1,000', '1.000'];

describe('damage gives a result or a located error', () => {
  let folder;
  before(() => (folder = dirname(writeFiles({ 'd.xml': SMALL }))));
  const saved = (name, text) => writeFiles({ [name]: text }, folder);

  for (const [name, plan] of Object.entries(PLANS)) {
    it(`in a plan of ${name}`, async () => {
      const read = (text) => readPlan(saved('plan.yaml', text));
      await read(plan);
      await survivesDamage(plan, read, { junk: YAML_JUNK, share: name === 'formulas' ? 0.1 : 0.04 });
    });
  }

  it('in a formula', async () => {
    const formula = 'x > 0 and not (y <= 1.5e-3) ? max(x, -y ^ 2) / sqrt(2 * pi) : atan2(y, x)';
    const read = (text) =>
      readPlan(
        saved(
          'plan.yaml',
          JSON.stringify({ variables: { x: 1, y: 2 }, responses: { z: text }, study: { type: 'evaluate' } }),
        ),
      );
    await read(formula);
    await survivesDamage(formula, read, { junk: FORMULA_JUNK, share: 0.1 });
  });

  it('in a tooling', async () => {
    const read = (text) => summariseDeck(deckFromTooling(saved('tooling.yaml', text)).deck);
    read(TOOLING);
    await survivesDamage(TOOLING, read, { junk: YAML_JUNK, share: 0.05 });
  });

  for (const [format, mesh] of Object.entries(FILES)) {
    it(`in a mesh of ${format}`, () => {
      const read = (text) => {
        const file = parseMeshFile('mesh', Buffer.from(text));
        for (const { number } of partsOf(file))
          expect(meshOfParts(file, [number]).coordinates.every(Number.isFinite)).to.equal(true);
      };
      return survivesDamage(mesh, read, { junk: [...'$*#+'], share: 0.15 });
    });
  }

  it('in a curve', async () => {
    for (const reader of [readHardeningCurve, readFormingLimitCurve]) {
      const read = (text) => {
        const points = reader(InputFiles.fromStored([['c', Buffer.from(text).toString('base64')]]), 'c', 'MPa');
        expect(points.flat().every(Number.isFinite)).to.equal(true);
      };
      read(TABLE.replace(' [%]', ''));
      await survivesDamage(TABLE.replace(' [%]', ''), read, { junk: TABLE_JUNK, share: 0.12 });
    }
  });

  it('in a list of points', async () => {
    const plan = saved('list.yaml', `${VARIABLES}responses: {y: load}\nstudy: {type: sample, points: p.csv}`);
    const read = (text) => saved('p.csv', text) && readPlan(plan);
    await read(TABLE);
    await survivesDamage(TABLE, read, { junk: TABLE_JUNK, share: 0.05 });
  });
});
