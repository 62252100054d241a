import { expect } from 'chai';
import { solve } from '../../../solvers/solve.js';
import { apexesOf } from '../../../src/mesh/bisect.js';
import { cornersOf } from '../../../src/mesh/triangle-mesh.js';
import { GRADES, gradingOf, sharesOf } from '../../../src/refinement/grading.js';
import { refineModel } from '../../../src/refinement/refine-model.js';
import { Surveyor } from '../../../src/refinement/survey.js';
import { buildModel } from '../../../index.js';
import { symmetryPlanes } from '../../../src/model/symmetry.js';
import { smallTooling } from '../../studies/running/models/small-tooling.js';
import { expectWithin } from '../../support/assertions.js';
import { gridMesh, near, nodesWhere, rectangle } from '../../support/meshes.js';
import {
  curve,
  elastic,
  everywhere,
  lastFrame,
  ModelBuilder,
  smoothStroke,
  steel,
  X,
  Y,
  Z,
} from '../../support/models.js';
import { build } from '../tooling/toolings.js';

const centreOf = (sheet, element) =>
  [X, Y].map((axis) => cornersOf(sheet, element).reduce((sum, corner) => sum + corner[axis] / 3, 0));

/** Finest where `isCritical` holds for an element's centre. */
function graded(model, isCritical, solver = 'explicit') {
  const grades = Array.from(model.sheet.elementIds, (_, k) => (isCritical(...centreOf(model.sheet, k)) ? 2 : 0));
  return refineModel(model, { grading: gradingOf(grades, apexesOf(model.sheet)), halvings: [0, 1, 2] }, solver).model;
}

const strip = (material) =>
  new ModelBuilder({ mesh: rectangle(12, 6, 4, 3), material, kind: 'membrane' })
    .stage(1)
    .fix(everywhere, Z)
    .fix((x) => x === 0, X)
    .fix((_, y) => y === 0, Y);

describe('refining a model', () => {
  it('passes the patch test under a line load that was given as forces on nodes', async () => {
    const { model } = strip(elastic()).force(
      (x) => near(x, 12),
      X,
      (_, y) => (near(y, 0) || near(y, 6) ? 10 : 20),
      curve([0, 0], [0.5, 1]),
    );
    const { membraneForces } = lastFrame(await solve(graded(model, (x, y) => x > 6 && y > 3)));
    expect(membraneForces.length).to.be.above(3 * 100);
    for (let k = 0; k < membraneForces.length; k += 3) expectWithin(membraneForces[k], 10, 2e-3);
  });

  for (const solver of ['explicit', 'flow']) {
    it(`carries supports and velocities along, so that a strip stretches evenly in ${solver}`, async () => {
      const stroke = solver === 'flow' ? curve([0, 1], [1, 1]) : smoothStroke(0, 1);
      const { model } = strip(steel()).velocity((x) => near(x, 12), X, 1.2, stroke);
      const { thickness } = lastFrame(
        await solve(
          graded(model, (x, y) => y > 3, solver),
          { solver },
        ),
      );
      for (const value of thickness) expectWithin(value, 1.1 ** -0.5, 2e-3);
    });
  }

  it('spreads forces over an area, and leaves a lone one where it is', () => {
    const builder = new ModelBuilder({ mesh: rectangle(8, 8, 4, 4) }).stage(1);
    const share = (value) => (value === 0 || value === 8 ? 0.5 : 1);
    const { model } = builder.force(everywhere, Z, (x, y) => 4 * share(x) * share(y)).force([12], X, 7);
    const fine = graded(model, (x) => x < 4);
    const forces = fine.stages[0].nodeForces;
    const total = (weightOf) =>
      forces.filter(({ dof }) => dof === Z).reduce((sum, { node, scale }) => sum + scale * weightOf(node), 0);
    expect(total(() => 1)).to.be.closeTo(64, 1e-9);
    expectWithin(
      total((node) => fine.sheet.coordinates[3 * node]),
      64 * 4,
      0.01,
    );
    expect(forces.filter(({ dof }) => dof === X).map(({ node, scale }) => [node, scale])).to.eql([[12, 7]]);
  });

  it('keeps parts, numbers and planes of symmetry', () => {
    const half = (from) => ({
      mesh: gridMesh(2, 2, (u, v) => [from + 4 * u, 4 * v, 0]),
      material: steel({ thickness: 1 + from }),
    });
    const { model } = new ModelBuilder([half(0), half(4)]).stage(1).fix((_, y) => y === 0, Y);
    const fine = graded(model, (x) => x > 2 && x < 6);
    const { sheet } = fine;
    sheet.parts.forEach(({ firstElement, elementCount }, part) => {
      for (let k = firstElement; k < firstElement + elementCount; k++)
        expect(Math.floor(centreOf(sheet, k)[X] / 4)).to.equal(part);
    });
    expect(sheet.parts[0].elementCount + sheet.parts[1].elementCount).to.equal(sheet.elementIds.length);
    for (const key of ['nodeIds', 'elementIds']) {
      expect(new Set(sheet[key]).size).to.equal(sheet[key].length);
      expect([...sheet[key]]).to.include.members([...model.sheet[key]]);
    }
    expect(symmetryPlanes(fine)).to.eql([{ axis: Y, offset: 0 }]);
    const held = [...fine.stages[0].fixedDofs.keys()].filter((node) => fine.stages[0].fixedDofs[node]);
    expect(held).to.eql(nodesWhere(sheet, (_, y) => y === 0));
  });

  it("grades a cup by its pilot: finest at the punch's corner, and not at all in the middle of its bottom", async () => {
    const tooling = smallTooling({
      blank: { width: 112, length: 112, element_size: 4 },
      process: { depth: 14, holder_force: 20000, friction: 0.12 },
    });
    const { model } = buildModel(build(tooling).deck);
    const surveyor = new Surveyor(model, refineModel(model, undefined, 'explicit'));
    const { grading } = surveyor.finish(await solve(model, { onStep: surveyor.addStep }), [], {});
    const gradeNear = (x, y) => {
      const distances = [...grading].map((_, k) =>
        Math.hypot(centreOf(model.sheet, k)[X] - x, centreOf(model.sheet, k)[Y] - y),
      );
      return Math.floor(grading[distances.indexOf(Math.min(...distances))] / 3);
    };
    expect([gradeNear(2, 2), gradeNear(38, 2), gradeNear(25, 25)]).to.eql([
      GRADES.flat,
      GRADES.formed,
      GRADES.critical,
    ]);
    expect(sharesOf(grading)[GRADES.critical]).to.be.below(0.3);
  });
});
