import { expect } from 'chai';
import { RunError, derivativeOf, solve } from '../../../index.js';
import { failureOf } from '../../support/assertions.js';
import { gridMesh } from '../../support/meshes.js';
import { ModelBuilder, RX, RZ, X, Y, Z, everywhere, lastFrame, steel } from '../../support/models.js';
import { flow, pullOf, stretchedStrip, tensileTest } from './problems.js';

function perturbation(model, name, step, change) {
  const changed = structuredClone(model);
  change(changed, step);
  return { name, step, model: changed };
}

const materialOf = (model) => model.sheet.parts[0].material;
const scaleAxis = ({ coordinates }, axis, factor) =>
  coordinates.forEach((value, k) => k % 3 === axis && (coordinates[k] = value * factor));

describe("Flow's sensitivities", () => {
  const strain = Math.log(1.15);
  const pull = (2 * 500 * (0.01 + strain) ** 0.25) / 1.15;
  const byStretch = (pull * (0.25 / (0.01 + strain) - 1)) / 1.15;
  const exact = {
    thickness: [pull, (model, step) => (materialOf(model).thickness += step)],
    exponent: [pull * Math.log(0.01 + strain), (model, step) => (materialOf(model).hardening.exponent += step)],
    width: [pull / 2, (model, step) => scaleAxis(model.sheet, 1, 1 + step / 2)],
    speed: [byStretch / 10, (model, step) => model.stages[0].nodeVelocities.forEach((load) => (load.scale += step))],
    duration: [0.15 * byStretch, (model, step) => (model.stages[0].end += step)],
    density: [0, (model, step) => (materialOf(model).density += step)],
  };
  for (const sensitivityMethod of ['semi', 'fdm']) {
    it(`match a tensile test's closed form by ${sensitivityMethod}, for any stated step`, async () => {
      const { model } = tensileTest(steel(), 1.5);
      const perturbations = Object.entries(exact).flatMap(([name, [, change]]) =>
        [1e-9, -0.2].map((step) => perturbation(model, name, step, change)),
      );
      const result = await flow(model, { perturbations, sensitivityMethod });
      for (const sensitivity of result.sensitivities) {
        const [expected] = exact[sensitivity.name];
        expect(derivativeOf(pullOf, result, sensitivity), sensitivity.name).to.be.closeTo(
          expected,
          2e-3 * Math.abs(expected) + 1e-3,
        );
      }
      expect(result.warnings).to.deep.equal([]);
    });
  }

  // Each step is relative, so a derivative under 0.2 % of its measure is negligible.
  const changes = {
    friction: (model, step) => (model.stages[0].contact.pairs[0].friction.coefficient *= 1 + step),
    radius: (model, step) => scaleAxis(model.tools[0], 0, 1 + step),
    stroke: (model, step) => (model.stages[0].toolDrives[0][Z].load.curve.points[1][1] += step),
  };
  const measures = {
    thinnest: (result) => Math.min(...lastFrame(result).thickness),
    force: (result) => lastFrame(result).tools[0].force[Z],
    'force half-way': (result) => result.history[20].tools[0].force[Z],
  };
  for (const [penaltyType, penalty] of [
    ['standard', 1e4],
    ['relative', 100],
    ['adaptive', 1e4],
  ]) {
    it(`agree with each other through contact with the ${penaltyType} penalty, and leave the result alone`, async () => {
      const { model } = stretchedStrip({ penalty });
      model.stages[0].contact.penaltyType = penaltyType;
      const perturbations = Object.entries(changes).map(([name, change]) => perturbation(model, name, 0.01, change));
      const [semi, fdm] = [
        await flow(model, { perturbations }),
        await flow(model, { perturbations, sensitivityMethod: 'fdm' }),
      ];
      expect(semi.stageEnds).to.deep.equal(fdm.stageEnds);
      perturbations.forEach(({ name }, k) => {
        for (const [what, measure] of Object.entries(measures)) {
          const [fast, slow] = [semi, fdm].map((result) => derivativeOf(measure, result, result.sensitivities[k]));
          expect(fast, `${what} by ${name}`).to.be.closeTo(
            slow,
            0.02 * Math.abs(slow) + 2e-3 * Math.abs(measure(semi)),
          );
        }
      });
    });
  }

  it('are doubted where they leap, as a straight column passes the load at which it could buckle', async () => {
    const column = (length, bow) => {
      const mesh = gridMesh(10, 1, (u, v) => [length * u, v, bow * Math.sin(Math.PI * u)]);
      const builder = new ModelBuilder({ mesh }).stage(1).fix(everywhere, Y, RX, RZ);
      builder.fix((x) => x === 0, X, Z).fix((x) => x === length, Z);
      return builder.velocity((x) => x === length, X, -length / 100).model;
    };
    const run = (length) =>
      flow(column(length, 0), { perturbations: [{ name: 'bow', step: 1e-3, model: column(length, 1e-3) }] });
    expect((await run(4)).warnings.join()).to.contain('leapt');
    expect((await run(2)).warnings).to.deep.equal([]);
  });

  it('are the same for a parameter alone as among others', async () => {
    const { model } = stretchedStrip();
    const perturbations = Object.entries(changes).map(([name, change]) => perturbation(model, name, 0.01, change));
    const [all, alone] = [
      await flow(model, { perturbations }),
      await flow(model, { perturbations: perturbations.slice(2) }),
    ];
    expect(alone.sensitivities).to.deep.equal(all.sensitivities.slice(2));
  });

  it('have the same bits on three threads, as has the result', async () => {
    const { model } = stretchedStrip();
    const perturbations = [perturbation(model, 'friction', 0.01, changes.friction)];
    expect(await flow(model, { perturbations, threads: 3 })).to.deep.equal(await flow(model, { perturbations }));
  });

  it('refuse a parameter that changes more than real numbers', async () => {
    const { model } = stretchedStrip();
    const unfit = {
      triangles: (changed) => changed.sheet.triangles.reverse(),
      friction: (changed) => delete changed.stages[0].contact.pairs[0].friction,
    };
    for (const [what, change] of Object.entries(unfit)) {
      const error = await failureOf(flow(model, { perturbations: [perturbation(model, 'p', 1, change)] }));
      expect(error).to.be.instanceOf(RunError);
      expect(error.message).to.contain(`Parameter "p" changes the model's ${what}`);
    }
  });

  it('are ignored by Explicit, with a warning', async () => {
    const { model } = tensileTest(steel(), 0.1);
    const perturbations = [perturbation(model, 'thickness', 0.1, exact.thickness[1])];
    const result = await solve(model, { solver: 'explicit', perturbations });
    expect(result.sensitivities).to.equal(undefined);
    expect(result.warnings.join()).to.contain('explicit ignored them');
  });
});
