// Tests of the material on one triangle.
import { solve } from '../../../solvers/solve.js';
import { cross, norm, subtract } from '../../../src/mesh/triangle-mesh.js';
import { pointOf } from '../../support/meshes.js';
import { ModelBuilder, X, Y, Z, curve, everywhere } from '../../support/models.js';

const gentleStart = (duration) =>
  curve([0, 0], [duration / 10, 1 / (0.95 * duration)], [duration, 1 / (0.95 * duration)]);

/** Runs the model, and returns what each frame shows of the triangle. */
async function record(builder, options) {
  const frames = [];
  await solve(builder.model, { ...options, onFrame: (frame) => frames.push(frame) });
  return frames.map(({ positions, thickness, plasticStrain, membraneForces }) => {
    const [origin, tip, side] = [0, 1, 2].map((node) => pointOf(positions, node));
    const length = norm(subtract(tip, origin));
    const width = norm(cross(subtract(tip, origin), subtract(side, origin))) / length;
    // The solver's stresses are Kirchhoff's: they act on the blank's volume.
    const unstressedThickness = builder.model.sheet.parts[0].material.thickness / (length * width);
    const stress = [...membraneForces].map((force) => force / unstressedThickness);
    return { length, width, thickness: thickness[0], plasticStrain: plasticStrain[0], stress };
  });
}

/**
 * Stretches one side of a right triangle, at `degrees` to the rolling direction. The third corner is free, so the
 * stress is uniaxial: `axial` is its value.
 */
export async function pull(material, degrees, stretch, { frames = 1, duration = 2, ...options } = {}) {
  const [c, s] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const mesh = { coordinates: [0, 0, 0, c, s, 0, -s, c, 0], triangles: [0, 1, 2] };
  const stroke = gentleStart(duration);
  const builder = new ModelBuilder({ mesh, material }).stage(duration, {}, frames).fix(everywhere, Z).fix([0], X, Y);
  builder.velocity([1], X, c * stretch, stroke).velocity([1], Y, s * stretch, stroke);
  return (await record(builder, options)).map((state) => ({ ...state, axial: state.stress[0] + state.stress[1] }));
}

/** Moves every corner, so that the triangle takes the displacement gradient [[xx, xy], [0, yy]] in `steps` steps. */
export function strain(material, [xx, yy, xy], steps, options = {}) {
  const mesh = { coordinates: [0, 0, 0, 1, 0, 0, 0, 1, 0], triangles: [0, 1, 2] };
  const builder = new ModelBuilder({ mesh, material }).stage(1, { step: 1 / steps }, steps).fix(everywhere, Z);
  builder.velocity(everywhere, X, (x, y) => xx * x + xy * y).velocity(everywhere, Y, (x, y) => yy * y);
  return record(builder, options);
}

/** The ratio of plastic width strain to plastic thickness strain between two states of a pull. */
export function rValue(material, before, after) {
  const lateral = (material.poisson * (after.axial - before.axial)) / material.young;
  return (Math.log(after.width / before.width) + lateral) / (Math.log(after.thickness / before.thickness) + lateral);
}
