// Runs every example. Draw-in is at the middle of the blank's edges, and forces are a quarter's.
import { readdirSync } from 'node:fs';
import { expect } from 'chai';
import { buildModel, readDeck, solve, withValues } from '../index.js';
import { cornersOf } from '../src/mesh/triangle-mesh.js';
import { formability } from '../src/results/formability.js';
import { evaluateMeasure } from '../src/results/measures/measures.js';
import { finalFrame } from '../src/results/result.js';
import { deckFromTooling } from '../src/tooling/read-tooling.js';
import { textOf } from './docs/markdown.js';
import { Newcomer } from './docs/newcomer.js';
import { BOX, build, changed } from './src/tooling/toolings.js';
import { expectWithin } from './support/assertions.js';
import { projectPath } from './support/cli.js';

const example = (name) => deckFromTooling(projectPath(`examples/${name}/tooling.yaml`)).deck;

async function run(deck) {
  const { model, warnings } = buildModel(deck);
  const result = await solve(model);
  expect([...warnings, ...result.warnings]).to.deep.equal([]);
  return { result, measure: (name, ...args) => evaluateMeasure(result, name, args) };
}

/** Where the thinnest element started. */
function thinnestPlace(result) {
  const { thickness } = finalFrame(result);
  const corners = cornersOf(result.model.sheet, thickness.indexOf(Math.min(...thickness)));
  return [0, 1].map((axis) => corners.reduce((sum, corner) => sum + corner[axis] / 3, 0));
}

describe('the solver examples', () => {
  // The cups' figures are those of an independent explicit code, on the decks in test/decks.
  it('draws the aluminium square cup', async () => {
    const { measure } = await run(example('square-cup-aluminium'));
    expectWithin(-measure('displacement_x', 75, 0, 0), 5.04, 0.07);
    expectWithin(measure('max_thinning'), 1 - 0.656 / 0.81, 0.05);
    expectWithin(measure('force_z', 'punch'), 11200, 0.05);
  });

  it('draws the steel square cup', async () => {
    const { measure } = await run(example('square-cup-steel'));
    const drawIn = [-measure('displacement_x', 75, 0, 0), -measure('displacement_y', 0, 75, 0)];
    expectWithin(drawIn[0], 28.8, 0.05);
    expectWithin(drawIn[1], 28.0, 0.05);
    expect(drawIn[0]).to.be.above(drawIn[1]);
    expectWithin(measure('max_thinning'), 1 - 0.699 / 0.78, 0.12);
    expectWithin(measure('force_z', 'punch'), 13630, 0.06);
  });

  it("puts the cross-shaped cup at risk at the corner of an arm, under the holder's final force", async () => {
    const { result, measure } = await run(example('cross-cup'));
    const [x, y] = thinnestPlace(result);
    expect(Math.min(Math.hypot(x - 47, y - 13), Math.hypot(x - 13, y - 37))).to.be.below(6);
    expect(formability(finalFrame(result)).shares.risk_of_splits).to.be.above(0);
    expectWithin(4 * measure('force_z', 'holder'), 3960, 0.1);
  });

  it('moves the thinnest place of the Nakazima test outward as friction grows', async () => {
    const radii = [];
    for (const value of [0, 0.15, 0.4]) {
      const { result } = await run(withValues(example('nakazima'), [{ path: '//FRICTION/@COEFF', value }]));
      radii.push(Math.hypot(...thinnestPlace(result)));
    }
    expect(radii[0]).to.be.below(radii[1] - 3);
    expect(radii[1]).to.be.below(radii[2] - 3);
  });

  it("bulges as CalculiX's axisymmetric solids do", async () => {
    const { measure } = await run(readDeck(projectPath('examples/bulge/bulge.xml')));
    expectWithin(measure('displacement_z', 0, 0, 0), 20.39, 0.02);
    expectWithin(1 - measure('thickness_at', 0, 0, 0), 1 - 0.759, 0.01);
  });

  it("drops the U-channel's flange by an angle within the range measured for NUMISHEET'93", async () => {
    const { result, measure } = await run(example('u-channel'));
    const flangeAngle = (stage) => {
      const then = { ...result, stageEnds: [result.stageEnds[stage]] };
      const rise = (name) => evaluateMeasure(then, name, [175, 0, 0]) - evaluateMeasure(then, name, [125, 0, 0]);
      return (Math.atan2(-rise('displacement_z'), 50 + rise('displacement_x')) * 180) / Math.PI;
    };
    expect(flangeAngle(0)).to.be.closeTo(0, 0.2);
    expect(flangeAngle(1)).to.be.within(9, 23);
    expect(measure('springback')).to.be.above(10);
  }).timeout(600_000);
});

/** The examples that something else runs, and what does. */
const RUN_BY = {
  'square-cup': 'README.md',
  'blank-outline': 'test/studies/types/optimize/blank-outline.slow.ts',
  calculix: 'test/studies/running/models/command/command.test.ts',
  'die-optimization': 'test/studies/types/optimize/stamping.slow.ts',
};
const CHECKED_ABOVE = ['square-cup-aluminium', 'square-cup-steel', 'cross-cup', 'nakazima', 'bulge', 'u-channel'];

describe('every example', () => {
  for (const name of readdirSync(projectPath('examples'))) {
    const files = readdirSync(projectPath(`examples/${name}`)).filter((file) => /\.(yaml|xml)$/.test(file));
    const commands = files.flatMap(
      (file) => textOf(`examples/${name}/${file}`).match(/(?<=^#? {3})numpress .*/gm) ?? [],
    );

    it(`${name} says how to run it, and runs`, () => {
      expect(commands).not.to.be.empty;
      if (name in RUN_BY) expect(textOf(RUN_BY[name])).to.include(`examples/${name}`);
      else if (!CHECKED_ABOVE.includes(name)) {
        const reader = new Newcomer();
        for (const command of commands) reader.run(command, { within: `examples/${name}` });
      }
    });
  }
});

describe('a box with the dimensions of the square cup, in Flow', () => {
  const tooling = changed(BOX, {
    'punch.length': 70,
    // That deck's sheet is isotropic.
    material: { base: 'numisheet93-aluminium', r: 1 },
    blank: { width: 150, length: 150, element_size: 3.75 },
    process: { depth: 15, holder_force: 19600, friction: 0.162 },
  });
  const box = () => build(tooling, { solver: 'flow' }).deck;
  const reference = () => readDeck(projectPath('test/decks/cup-aluminium-flow.xml'));
  const sticking = (deck) => withValues(deck, [{ path: '//FRICTION/@PENALTY', value: 1e7 }]);

  async function expectAlike(decks, thickness, tolerance) {
    const [own, other] = await Promise.all(decks.map((deck) => run(deck)));
    for (const call of [['displacement_x', 75, 0, 0], ['displacement_x', 75, 75, 0], [thickness], ['force_z', 'punch']])
      expectWithin(own.measure(...call), other.measure(...call), tolerance, call.join());
  }

  it('matches the reference deck within 3 %', () => expectAlike([box(), reference()], 'max_thinning', 0.03));

  it('does not change with a stiffer friction penalty', () =>
    expectAlike([box(), sticking(box())], 'max_thinning', 0.002));
});
