import { expect } from 'chai';
import { withValues } from '../../../src/deck/set-values.js';
import { before, deckWith, valuesAt } from '../deck/small-deck.js';
import { buildModel } from '../../../src/deck/build-model.js';
import { boundsOf } from '../../../src/mesh/triangle-mesh.js';
import { yieldStress } from '../../../src/model/material.js';
import { interpolate } from '../../../src/model/polyline.js';
import { evaluateMeasure } from '../../../src/results/measures/measures.js';
import { blendDecks } from '../../../src/tooling/blend.js';
import { wholePartForceFactors } from '../../../src/tooling/input/schema.js';
import { solve } from '../../../solvers/solve.js';
import { BOX, build, changed, SHAPES } from './toolings.js';

const valueOf = ({ scale, curve }, time) => scale * interpolate(curve.points, time);

function strokeAt({ toolDrives }, time) {
  const slices = Array.from({ length: 2000 }, (_, k) => valueOf(toolDrives[0][2].load, ((k + 0.5) * time) / 2000));
  return (-slices.reduce((sum, speed) => sum + speed) * time) / 2000;
}

describe('the process of a tooling', () => {
  it("follows the holder's force along the stroke, to the full depth", () => {
    const holderForce = [
      [0, 8000],
      [6, 20000],
      [30, 4000],
    ];
    for (const [solver, springback] of [
      ['explicit', false],
      ['explicit', true],
      ['flow', false],
    ]) {
      const { stages } = build(
        changed(BOX, { 'process.holder_force': holderForce, 'process.springback': springback }),
        { solver },
      ).model;
      const [stage] = stages;
      expect(stages.map(({ contact }) => contact.pairs.length)).to.deep.equal(springback ? [3, 0] : [3]);
      expect(strokeAt(stage, stage.end)).to.be.closeTo(15, 1e-4);
      for (const time of [0.1, 0.3, 0.6, 1].map((share) => share * stage.end)) {
        const expected = -interpolate(holderForce, strokeAt(stage, time)) / 4;
        expect(valueOf(stage.toolDrives[2][2].loads[0], time)).to.be.closeTo(expected, 0.1);
      }
    }
  });

  it('gives a quarter and a whole model the same forces for the whole part', async () => {
    const forces = [];
    for (const symmetry of ['quarter', 'whole']) {
      const tooling = changed(BOX, { symmetry, 'process.depth': 8 });
      const result = await solve(build(tooling).model);
      const options = { forceFactors: wholePartForceFactors(tooling) };
      expect(result.warnings).to.deep.equal([]);
      expect(evaluateMeasure(result, 'force_z', ['holder'], options)).to.be.closeTo(20000, 600);
      expect(evaluateMeasure(result, 'force_x', ['punch'], options)).to.be.closeTo(0, 100);
      forces.push(evaluateMeasure(result, 'peak_force', ['punch'], options));
    }
    expect(forces[0] / forces[1]).to.be.closeTo(1, 0.01);
  });

  it("locks the rim of a clamped blank only where it lies on the die's flat", () => {
    const strip = changed(SHAPES.dome, { 'blank.length': 40, process: { depth: 10, friction: 0.1, clamped: true } });
    const { sheet, tools, stages } = build(strip).model;
    expect(tools.map(({ name }) => name)).to.deep.equal(['punch', 'die']);
    stages[0].fixedDofs.forEach((dofs, node) => {
      const [x, y] = sheet.coordinates.subarray(3 * node);
      expect(dofs === 63, `${x}, ${y}`).to.equal((x === 75 || y === 20) && Math.hypot(x, y) > 57);
    });
  });

  it("lays the user's data over a built-in material, and gives each tool its friction", () => {
    const hardenings = [
      [{ law: 'swift', strength: 400, prestrain: 0.21, exponent: 0.5 }, 200],
      [{ law: 'ludwik', yield: 100, modulus: 300, exponent: 0.5 }, 160],
      [{ law: 'voce', yield: 100, saturation: 300, strain: 0.04 }, 300 - 200 / Math.E],
      [{ law: 'linear', yield: 100, modulus: 500 }, 120],
      [
        {
          law: 'table',
          points: [
            [0, 100],
            [0.08, 180],
          ],
        },
        140,
      ],
    ];
    for (const [hardening, stress] of hardenings) {
      const material = { base: 'numisheet93-steel', thickness: 1.2, hardening, r: 1.5 };
      const { model } = build(changed(BOX, { material, 'process.friction': { punch: 0.2, die: 0.1 } }));
      const built = model.sheet.parts[0].material;
      expect(yieldStress(built.hardening, 0.04)).to.be.closeTo(stress, 1e-9);
      expect([built.thickness, built.density, built.criterion.r45]).to.deep.equal([1.2, 0.00785, 1.5]);
      expect(model.stages[0].contact.pairs.map((pair) => pair.friction.coefficient)).to.deep.equal([0.2, 0.1, 0.1]);
    }
  });

  it('says what it cannot do well', () => {
    expect(build(changed(BOX, { 'blank.element_size': 7 })).warnings.join()).to.contain('cannot follow a radius of 5');
    expect(() => build(changed(BOX, { 'process.springback': true }), { solver: 'flow' })).to.throw(
      'needs the explicit',
    );
  });
});

describe('blending decks', () => {
  it("moves a parameter's perturbed nodes with their data", () => {
    const parameter =
      '<SENSITIVITY><PARAMETER ID="p" PERTURBATION="1"><NODE ID="2">11 0 0</NODE></PARAMETER></SENSITIVITY>';
    const target = deckWith(['10.5 0 0', '12.5 0 0']);
    const blended = blendDecks(deckWith(before('</NODES_SET>', parameter)), [{ target, weight: 1 }]);
    expect(valuesAt(blended, '//PARAMETER/NODE')).to.eql([[13, 0, 0]]);
  });

  const variant = (values) => build(changed(BOX, values), { nominal: BOX });
  const base = variant({}).deck;

  it("adds up the moves towards several shapes, and keeps the base's other values", () => {
    const rounder = variant({ 'die.radius': 9, 'process.friction': 0.3 }).deck;
    const wider = variant({ 'blank.width': 170 }).deck;
    const { model } = buildModel(
      blendDecks(base, [
        { target: rounder, weight: 0.25 },
        { target: wider, weight: -0.5 },
      ]),
    );
    const expected = variant({ 'die.radius': 6, 'blank.width': 140 }).model;
    const [from, to] = [base, wider].map((deck) => buildModel(deck).model.sheet.coordinates);
    model.sheet.coordinates.forEach((x, k) => expect(x).to.be.closeTo(1.5 * from[k] - 0.5 * to[k], 1e-9));
    expect(boundsOf(model.sheet.coordinates).high[0]).to.be.closeTo(70, 1e-9);
    expect(boundsOf(model.tools[1].coordinates).low[2]).to.be.closeTo(
      boundsOf(expected.tools[1].coordinates).low[2],
      1e-9,
    );
    expect(model.stages[0].contact.pairs[0].friction.coefficient).to.equal(0.16);
  });

  it("counts each deck's scale and shifts", () => {
    const scaled = (scale, shift) =>
      withValues(base, [
        { path: '//NODES/@GSCALE', value: scale },
        { path: '//NODES_SET/@INITIAL_SHIFT', value: shift },
      ]);
    const [from, target] = [scaled(2, [0, 0, 1]), scaled(3, [0, 0, 5])];
    const [blended, expected] = [blendDecks(from, [{ target, weight: 1 }]), target].map(
      (deck) => buildModel(deck).model.sheet,
    );
    blended.coordinates.forEach((x, k) => expect(x).to.be.closeTo(expected.coordinates[k], 1e-9));
  });

  it('refuses another topology', () => {
    const towards = (values) => () => blendDecks(base, [{ target: build(changed(BOX, values)).deck, weight: 1 }]);
    expect(towards({ 'blank.element_size': 4 })).to.throw(/this deck has \d+ nodes, against \d+/);
    expect(towards({ 'blank.width': 170, 'blank.length': 150 })).to.throw('element 1 joins other nodes');
  });
});
