// A sheet that one run hands to the next, within a solver and between the two.
import { expect } from 'chai';
import { RunError, solve } from '../../index.js';
import { gaussPoints, resampled } from '../../solvers/materials/section.js';
import { interpolate } from '../../src/model/polyline.js';
import { evaluateMeasure } from '../../src/results/measures/measures.js';
import { BOX, build, changed } from '../src/tooling/toolings.js';
import { rejection } from '../studies/support.js';
import { expectWithin } from '../support/assertions.js';
import { rectangle } from '../support/meshes.js';
import {
  curve,
  everywhere,
  lastFrame,
  linearHardening,
  ModelBuilder,
  RX,
  RY,
  RZ,
  steel,
  X,
  Y,
  Z,
} from '../support/models.js';
import { stripDrawing } from './flow/problems.js';

const CUP = changed(BOX, { 'punch.length': 70, 'blank.length': 150, material: 'nakazima-steel' });
const MEASURES = [['max_thinning'], ['max_plastic_strain'], ['displacement_x', 75, 0, 0]];
const FIGURES = [...MEASURES, ['force']];

/** The force is read just before the end. At the last instant its fit is one-sided, and any change of step moves it by 0.5 %. */
function figuresOf(result) {
  const forces = result.history.map(({ time, tools }) => [time, tools[0].force[Z]]);
  const force = interpolate(forces, 0.95 * lastFrame(result).time);
  return [...MEASURES.map(([name, ...args]) => evaluateMeasure(result, name, args)), force];
}

describe('a cup that is drawn half-way and handed on', () => {
  for (const solver of ['explicit', 'flow']) {
    it(`ends as the unbroken run does in ${solver}`, async () => {
      const { model } = build(CUP, { solver });
      // Flow's answer depends on its steps, so both runs take the same.
      if (solver === 'flow')
        Object.assign(model.stages[0].stepping, { adaptive: false, step: model.stages[0].end / 40 });
      const whole = await solve(model);
      const half = await solve(model, { until: model.stages[0].end / 2 });
      const rest = await solve(model, { from: structuredClone(half.state) });
      expect(rest.warnings).to.eql([]);
      expect(figuresOf(half)[0]).to.be.below(0.8 * figuresOf(whole)[0]);
      figuresOf(rest).forEach((value, k) => expectWithin(value, figuresOf(whole)[k], 0.005, FIGURES[k][0]));
      expect(lastFrame(rest).symmetry.map(({ axis }) => axis)).to.eql([0, 1]);
    });
  }

  it('is finished by the other solver, between the answers of the two', async () => {
    const { model } = build(CUP, { solver: 'explicit' });
    const solvers = ['explicit', 'flow'];
    const wholes = await Promise.all(solvers.map(async (solver) => figuresOf(await solve(model, { solver }))));
    for (const [first, second] of [solvers, solvers.toReversed()]) {
      const { state } = await solve(model, { solver: first, until: model.stages[0].end / 2 });
      const rest = await solve(model, { solver: second, from: state });
      figuresOf(rest).forEach((value, k) => {
        const [low, high] = wholes.map((figures) => Math.abs(figures[k])).sort((a, b) => a - b);
        expect(Math.abs(value), `${FIGURES[k][0]} after ${first}`).to.be.within(0.95 * low, 1.05 * high);
      });
    }
  });
});

describe("Flow's sheet, released in Explicit", () => {
  const release = async (builder) => {
    const { model } = builder;
    const formed = await solve(model, { solver: 'flow', until: model.stages[0].end });
    return [formed, await solve(model, { solver: 'explicit', from: formed.state })];
  };

  it('shortens by its stress over the modulus', async () => {
    const builder = new ModelBuilder({ mesh: rectangle(10, 2, 3, 1) });
    const hold = () =>
      builder
        .stage(1)
        .fix((x) => x === 0, X)
        .fix([0], Y)
        .fix(everywhere, Z, RX, RY);
    hold().velocity((x) => x === 10, X, 1.5);
    hold();
    const [before, after] = (await release(builder)).map((result) => lastFrame(result).positions[3 * 3]);
    expectWithin(Math.log(before / after), (500 * (0.01 + Math.log(1.15)) ** 0.25) / 200000, 0.005);
  });

  it('unbends by its moment over the bending stiffness', async () => {
    const material = steel({ poisson: 0, layers: 7, hardening: linearHardening(300) });
    const builder = new ModelBuilder({ mesh: rectangle(20, 2, 20, 1), material });
    const hold = () =>
      builder
        .stage(1, { step: 0.1 })
        .fix((x) => x === 0, X, Z, RY)
        .fix(everywhere, Y, RX, RZ);
    hold().velocity(everywhere, RY, (x) => 0.02 * x);
    hold();
    const [formed, released] = await release(builder);
    const slopeAt = ({ positions: p }, node) =>
      Math.atan2(p[3 * node + 5] - p[3 * node + 2], p[3 * node + 3] - p[3 * node]);
    const [before, after] = [formed, released]
      .map(lastFrame)
      .map((frame) => (slopeAt(frame, 4) - slopeAt(frame, 14)) / 10);
    const moment = lastFrame(formed).bendingMoments[3 * 20];
    expect(moment).to.be.above(0.2 * 300);
    expectWithin(before - after, (12 * moment) / 200000, 0.05);
  });

  it("springs back as Explicit's own cup does", async () => {
    const cup = changed(CUP, { 'blank.element_size': 3.5 });
    const { model } = build(changed(cup, { 'process.springback': true }));
    const formed = await solve(build(cup, { solver: 'flow' }).model);
    const settling = { ...model, stages: model.stages.slice(-1) };
    const released = await solve(settling, { from: { ...formed.state, press: undefined } });
    const both = { ...released, model, stageEnds: [lastFrame(formed), lastFrame(released)] };
    expect(released.warnings).to.eql([]);
    expectWithin(evaluateMeasure(both, 'springback', []), evaluateMeasure(await solve(model), 'springback', []), 0.3);
  });
});

describe('a state', () => {
  const pulled = (mesh = rectangle(10, 2, 3, 1)) =>
    new ModelBuilder({ mesh })
      .stage(1)
      .fix((x) => x === 0, X, Y, Z, RX, RY)
      .velocity((x) => x === 10, X, 0.5).model;

  it("keeps its stage's loads wherever the stage is cut, and leaves no sliver of one", async () => {
    const model = pulled();
    const pulse = { name: 'pulse', type: 'constant', amplitude: 1, start: 0, stop: 0.6, rise: 0, fall: 0.2 };
    for (const load of model.stages[0].nodeVelocities) load.curve = pulse;
    for (const until of [0.5, 0.6]) {
      const { state } = await solve(model, { solver: 'flow', until });
      expectWithin((await solve(model, { solver: 'flow', from: state })).state.positions[9], 10 + 0.5 * 0.5, 1e-12);
    }
    expect((await solve(model, { solver: 'flow', until: 1 - 1e-15 })).state.press.time).to.equal(1);
  });

  it('is still moving where Explicit is stopped under a rising load', async () => {
    const builder = new ModelBuilder({ mesh: rectangle(10, 2, 3, 1) }).stage(0.2);
    builder
      .fix((x) => x === 0, X)
      .fix([0], Y)
      .fix(everywhere, Z);
    const { model } = builder.force((x) => x === 10, X, 240, curve([0, 0], [0.2, 1]));
    const { state } = await solve(model, { until: 0.15 });
    expect(state.press.velocities[9]).to.be.above(1);
    const [whole, rest] = [await solve(model), await solve(model, { from: state })];
    expectWithin(rest.state.positions[9] - 10, whole.state.positions[9] - 10, 0.005);
  });

  it('keeps a holder on its stop, in either solver', async () => {
    const { model } = stripDrawing({}, { holderEnd: 4, speed: 8 });
    model.stages[0].stepping.step = undefined;
    for (const first of ['flow', 'explicit']) {
      const { state } = await solve(model, { solver: first, until: 0.8 });
      for (const solver of ['flow', 'explicit']) {
        const rest = await solve(model, { solver, from: state });
        expect(lastFrame(rest).tools[1].displacement[Z], `${first} to ${solver}`).to.be.within(-1.2, -0.4);
        expect(rest.warnings.join()).not.to.contain('never reached');
      }
    }
  });

  it('has material axes that turn with the sheet', async () => {
    const builder = new ModelBuilder({ mesh: rectangle(10, 2, 3, 1) }).stage(1).fix(everywhere, Z, RX, RY);
    const [c, s] = [Math.cos(0.5), Math.sin(0.5)];
    builder.velocity(everywhere, X, (x, y) => c * x - s * y - x).velocity(everywhere, Y, (x, y) => s * x + c * y - y);
    const { materialAxes } = (await solve(builder.model, { solver: 'flow' })).state;
    materialAxes.forEach((value, k) => expect(value).to.be.closeTo([c, s, 0][k % 3], 1e-9));
  });

  it('keeps the force and the moment of a section at other depths', () => {
    const layerAt = (point) => {
      const stress = 200 * Math.sign(point.depth + 0.2);
      return {
        ...point,
        plasticStrain: Float64Array.of(0.1 + point.depth ** 2),
        stress: Float64Array.of(stress, 0, 5),
      };
    };
    const moment = (layers, power) =>
      layers.reduce((sum, each) => sum + each.weight * each.depth ** power * each.stress[0], 0);
    for (const [from, to] of [
      [3, 7],
      [7, 3],
      [4, 3],
      [3, 4],
    ]) {
      const given = gaussPoints(from).map(layerAt);
      for (const power of [0, 1])
        expectWithin(moment(resampled(given, gaussPoints(to)), power), moment(given, power), 1e-12);
    }
  });

  it('is refused when damaged, on another blank, past the last stage, and with sensitivities', async () => {
    const first = await solve(pulled(), { solver: 'flow' });
    const from = first.state;
    const perturbations = [{ name: 'none', model: pulled(), step: 1 }];
    for (const [model, options, words] of [
      [pulled(rectangle(10, 3, 3, 1)), { from: { ...from, press: undefined } }, 'another blank'],
      [pulled(), { from }, 'Nothing is left'],
      [pulled(), { from: lastFrame(first) }, 'no whole state'],
      [pulled(), { from: first }, 'no whole state'],
      [pulled(), { from: { ...from, positions: from.positions.with(0, NaN) } }, 'no whole state'],
      ...[NaN, 0, -1].map((until) => [pulled(), { until }, 'must be later than 0']),
      [pulled(), { until: 0.5, perturbations }, 'whole run'],
    ]) {
      const error = await rejection(solve(model, { solver: 'flow', ...options }));
      expect(error).to.be.instanceOf(RunError);
      expect(error.message).to.contain(words);
    }
  });
});
