// Small problems with known answers, in mm, ms, N and MPa.
import { solve } from '../../../solvers/solve.js';
import { extrusion, flipped, near, rectangle } from '../../support/meshes.js';
import { ModelBuilder, RX, RY, RZ, X, Y, Z, everywhere, lastFrame, steel, sumOver } from '../../support/models.js';

export const flow = (model, options = {}) => solve(model.model ?? model, { solver: 'flow', ...options });

export const tight = { forceTolerance: 1e-7, velocityTolerance: 1e-7 };

/** Below its least strain rate, this material is a linear fluid with a shear viscosity of 1. */
export const fluid = (changes = {}) =>
  steel({ hardening: { type: 'linear', initialYield: 2e6, modulus: 0 }, minStrainRate: 1e6, ...changes });

/** A strip 10 long and 2 wide, pulled at `speed` for a time of 1. */
export function tensileTest(material, speed, { kind = 'shell', stepping = {} } = {}) {
  const builder = new ModelBuilder({ mesh: rectangle(10, 2, 3, 1), material, kind }).stage(1, {
    ...tight,
    ...stepping,
  });
  builder
    .fix((x) => x === 0, X)
    .fix([0], Y)
    .fix(everywhere, Z, RX, RY);
  return builder.velocity((x) => x === 10, X, speed);
}

/** The force in x at the nodes that start at x = `end`. */
export function pullOf(result, end = 10, frame = lastFrame(result)) {
  const { coordinates, nodeIds } = result.model.sheet;
  return sumOver(
    frame.reactions,
    [...nodeIds.keys()].filter((node) => near(coordinates[3 * node], end)),
    X,
  );
}

export const plane = (z, fromX = -50, toX = 50) =>
  extrusion(
    [
      [fromX, z],
      [toX, z],
    ],
    -50,
    50,
  );

/** A strip 10 by 4, drawn by 2 between a die and a holder that presses with 100. */
export function stripDrawing(contact = {}, { gap = 0.5, holderGap = gap, holderEnd = 50, speed = 2 } = {}) {
  const tools = { die: plane(-gap), holder: flipped(plane(holderGap, -50, holderEnd)) };
  const builder = new ModelBuilder({ mesh: rectangle(10, 4, 5, 2) }, tools).stage(1, { step: 0.1 });
  builder
    .velocity((x) => x === 10, X, speed)
    .fix([5], Y)
    .pushTool('holder', Z, -100);
  return builder.contact('die', contact).contact('holder', contact);
}

/** A cylinder about y through `centre`, from one angle to another clockwise from the top. */
export function cylinder(radius, [x, z], from, to, facets) {
  const angles = Array.from({ length: facets + 1 }, (_, k) => from + ((to - from) * k) / facets);
  return extrusion(
    angles.map((angle) => [x + radius * Math.sin(angle), z + radius * Math.cos(angle)]),
    -10,
    10,
  );
}

/** Half of a strip in plane strain, held at x = 30 and stretched by a round punch from below. */
export function stretchedStrip(contact = {}, stepping = {}) {
  const builder = new ModelBuilder({ mesh: rectangle(30, 2, 15, 1) }, { punch: cylinder(15, [0, -15.5], 0, 1.5, 10) });
  builder
    .stage(1, stepping)
    .fix(everywhere, Y, RX, RZ)
    .fix((x) => x === 0, X, RY)
    .fix((x) => x === 30, X, Z);
  builder.moveTool('punch', Z, 12).contact('punch', { friction: 0.15, ...contact });
  return builder;
}
