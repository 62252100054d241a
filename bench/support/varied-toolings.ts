// Small stampings of every drawn shape, with dimensions, sheets and processes drawn from a seed.
import { Generator } from '../../src/maths/generator.js';
import type { Tooling } from './cups.js';

export interface Stamping {
  name: string;
  tooling: Tooling;
  responses: Record<string, string>;
  /** What the tooling takes where it has no `element_size`. */
  defaultSize: number;
}

const SHAPES = ['box', 'round', 'box', 'cross', 'box', 'dome', 'round', 'channel'] as const;
const SHEETS = ['numisheet93-aluminium', 'numisheet93-steel', 'nakazima-steel'];

function stamping(index: number, generator: Generator): Stamping {
  const within = (low: number, high: number): number =>
    Number((low + (high - low) * generator.uniform()).toPrecision(3));
  const shape = SHAPES[index % SHAPES.length];
  const [thickness, width, nose, radius] = [within(0.5, 0.9), within(40, 56), within(5, 8), within(4.5, 7)];
  const length = shape === 'box' || shape === 'cross' ? within(0.75 * width, width) : width;
  const flange = 2 * (radius + within(12, 17));
  const punch = {
    box: { width, length, corner_radius: nose + within(1, 5), nose_radius: nose },
    round: { diameter: width, nose_radius: nose },
    cross: { width: 68, length: 62, arm_width: 26, corner_radius: 8, inner_radius: 9, nose_radius: 6 },
    dome: { diameter: width },
    channel: { width, nose_radius: nose },
  }[shape];
  const [across, along] = [(punch.width ?? width) + flange, (punch.length ?? length) + flange];
  const cut = within(5, 20);
  const blank: Record<string, number> =
    shape === 'round' || shape === 'dome'
      ? { diameter: across }
      : shape === 'channel'
        ? { width: across + 30, length: 50 }
        : { width: across, length: along, ...(index % 4 !== 0 && { corner_cut: cut }) };
  const depth = shape === 'dome' ? within(0.22 * width, 0.3 * width) : within(10, shape === 'cross' ? 12 : 17);
  const hold = shape === 'dome' ? { clamped: true } : { holder_force: 1000 * within(6, 24) };
  const area = blank.diameter ? (Math.PI * across ** 2) / 4 : blank.width * blank.length;
  return {
    name: `${index + 1} ${shape}`,
    tooling: {
      shape,
      symmetry: 'quarter',
      punch,
      die: { clearance: Number((thickness * within(1.4, 2.4)).toFixed(2)), radius },
      blank,
      material: { base: SHEETS[index % SHEETS.length], thickness },
      process: { depth, friction: within(0.06, 0.18), ...hold },
    },
    responses: {
      thinning: 'max_thinning()',
      margin: 'fld_margin()',
      force: "peak_force('punch')",
      ...(shape !== 'dome' && { draw_in: `-displacement_x(${(blank.width ?? across) / 2}, 0, 0)` }),
    },
    defaultSize: Math.min(radius / 2, (punch.nose_radius ?? Infinity) / 2, Math.sqrt(area) / 30),
  };
}

export function variedStampings(count: number, seed: number): Stamping[] {
  const generator = Generator.fromSeed(seed);
  return Array.from({ length: count }, (_, index) => stamping(index, generator));
}
