// The punch of each drawn shape, and the dimensions that it cannot have.
import { rounded } from '../../text/wording.js';
import type { DrawnTooling } from '../input/schema.js';
import { ToolingError } from '../input/values.js';
import {
  corneredFootprint,
  offsetRadius,
  roundFootprint,
  straightFootprint,
  type Corner,
  type Footprint,
} from './footprint.js';

export interface PunchShape {
  footprint: Footprint;
  noseRadius: number;
  /** False where the nose takes up the whole face. */
  flat: boolean;
}

/** A flat shorter than this share of the length available would be meshed with slivers. */
const LEAST_FLAT = 1e-3;

function requireBelow(key: string, value: number, limit: number, reason: string): void {
  if (value < limit * (1 - LEAST_FLAT)) return;
  throw new ToolingError(key, `${rounded(value)} does not fit; keep it below ${rounded(limit)}, ${reason}`);
}

export function punchShape(tooling: DrawnTooling, blankHalfLength: number): PunchShape {
  if (tooling.shape === 'dome') {
    const radius = tooling.punch.diameter / 2;
    return { footprint: roundFootprint(radius), noseRadius: radius, flat: false };
  }
  const noseRadius = tooling.punch.nose_radius;
  const withNose = (footprint: Footprint, limit: number, reason: string): PunchShape => {
    requireBelow('punch.nose_radius', noseRadius, limit, reason);
    return { footprint, noseRadius, flat: true };
  };
  switch (tooling.shape) {
    case 'round': {
      const radius = tooling.punch.diameter / 2;
      return withNose(roundFootprint(radius), radius, "half the punch's diameter, or use shape: dome");
    }
    case 'channel': {
      const half = tooling.punch.width / 2;
      return withNose(straightFootprint(half, blankHalfLength), half, "half the punch's width");
    }
    case 'box': {
      const { width, length, corner_radius: radius } = tooling.punch;
      const [corner, half]: [Corner, number] = [{ at: [width / 2, length / 2], radius }, Math.min(width, length) / 2];
      requireBelow('punch.corner_radius', radius, half, "half the punch's shorter side");
      return withNose(
        corneredFootprint([corner]),
        half - offsetRadius(corner, -noseRadius),
        'where the flat face vanishes',
      );
    }
    case 'cross': {
      const corners = crossCorners(tooling);
      const limit = tooling.punch.arm_width / 2 - offsetRadius(corners[0], -noseRadius);
      return withNose(corneredFootprint(corners), limit, "where the arms' flat face vanishes");
    }
  }
}

function crossCorners({ punch, die }: Extract<DrawnTooling, { shape: 'cross' }>): Corner[] {
  const [half, span] = [punch.arm_width / 2, Math.min(punch.width, punch.length)];
  const side = span / 2 - half;
  requireBelow('punch.arm_width', punch.arm_width, span, "the smaller of the punch's width and length");
  requireBelow('punch.corner_radius', punch.corner_radius, Math.min(half, side), "half an arm's width, or its length");
  requireBelow('die.clearance', die.clearance, punch.inner_radius, 'punch.inner_radius');
  const outer: Corner = { at: [punch.width / 2, half], radius: punch.corner_radius };
  const inner: Corner = { at: [half, half], radius: punch.inner_radius, concave: true };
  const straightSideAt = (offset: number): number => side - offsetRadius(outer, offset) - offsetRadius(inner, offset);
  const fitsAt = (key: string, value: number, offset: number): void =>
    requireBelow(key, value, value + straightSideAt(offset), 'where the straight side of an arm vanishes');
  fitsAt('punch.inner_radius', punch.inner_radius, 0);
  fitsAt('punch.nose_radius', punch.nose_radius, -punch.nose_radius);
  fitsAt('die.radius', die.radius, die.clearance + die.radius);
  return [outer, inner, { ...outer, at: [half, punch.length / 2] }];
}
