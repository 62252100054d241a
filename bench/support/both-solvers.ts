// The cups on which Flow is held to Explicit, and what is compared.
import { buildModel } from '../../src/deck/build-model.js';
import type { Model, SolverName } from '../../src/model/model.js';
import { evaluateMeasure } from '../../src/results/measures/measures.js';
import type { SolveResult } from '../../src/results/result.js';
import { toolingSchema } from '../../src/tooling/input/schema.js';
import { buildToolingDeck } from '../../src/tooling/set-up.js';
import { CUPS, type Tooling } from './cups.js';

const deepSteel = (depth: number, force: number, friction: number): object => ({
  material: 'numisheet93-steel',
  process: { depth, holder_force: force, friction },
});

export const COMPARED: Record<string, Tooling> = {
  ...CUPS,
  steel: { ...CUPS.aluminium, ...deepSteel(40, 19600, 0.144) },
  earing: { ...CUPS.round, ...deepSteel(30, 25000, 0.12) },
};

/** NUMISHEET'93's U-channel, whose wall bends and unbends under little tension. */
export const CHANNEL: Tooling = {
  shape: 'channel',
  symmetry: 'quarter',
  punch: { width: 50, nose_radius: 5 },
  die: { clearance: 1, radius: 5 },
  blank: { width: 350, length: 35 },
  ...deepSteel(70, 2450, 0.144),
};

export function modelOf(tooling: Tooling, solver: SolverName, size?: number): Model {
  const parsed = toolingSchema.parse({ ...tooling, blank: { ...tooling.blank, element_size: size } });
  return buildModel(buildToolingDeck(parsed, solver).deck).model;
}

/** A round blank's draw-in is also given at 45 and 90 degrees, which shows its ears. */
export function figuresOf(result: SolveResult, { blank }: Tooling): Record<string, number> {
  const measure = (name: string, ...args: (number | string)[]): number => evaluateMeasure(result, name, args);
  const drawIn = (x: number, y: number): number =>
    Math.hypot(measure('displacement_x', x, y, 0), measure('displacement_y', x, y, 0));
  const reach = (blank.width ?? blank.diameter) / 2;
  return {
    thinning: measure('max_thinning'),
    force: 4 * Math.abs(measure('force_z', 'punch')),
    drawIn: drawIn(reach, 0),
    ...(blank.diameter && { at45: drawIn(reach / Math.SQRT2, reach / Math.SQRT2), at90: drawIn(0, reach) }),
  };
}
