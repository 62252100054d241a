// Dies of every drawn shape, over wider ranges than a press would use: some sheets wrinkle, split or leave the holder.
import { Generator } from '../../src/maths/generator.js';
import type { Tooling } from './cups.js';

const SHAPES = ['box', 'round', 'channel', 'cross', 'dome'] as const;
const SHEETS = ['numisheet93-aluminium', 'numisheet93-steel', 'nakazima-steel'];

function randomDie(index: number, generator: Generator): Tooling {
  const within = (low: number, high: number): number => low + (high - low) * generator.uniform();
  const shape = SHAPES[index % SHAPES.length];
  const [thickness, nose] = [within(0.5, 1.5), within(4, 10)];
  const width = within(40, 100) + (shape === 'cross' ? 50 : 0);
  const length = shape === 'box' || shape === 'cross' ? within(0.7 * width, width) : width;
  const radius = within(4, shape === 'cross' ? 0.075 * length : 10);
  const arms = { arm_width: 0.42 * length, corner_radius: 0.15 * length, inner_radius: 0.12 * length };
  const punch = {
    box: { width, length, corner_radius: Math.min(nose + within(1, 6), 0.49 * length), nose_radius: nose },
    round: { diameter: width, nose_radius: nose },
    cross: { width, length, ...arms, nose_radius: Math.min(nose, arms.inner_radius) },
    dome: { diameter: width },
    channel: { width, nose_radius: nose },
  }[shape];
  const flange = 2 * (radius + within(8, 25));
  const depth =
    shape === 'dome'
      ? within(0.2, 0.38) * width
      : shape === 'channel'
        ? within(15, 45)
        : within(8, 5 + 0.35 * Math.min(length, 100));
  const cut = generator.uniform() < 0.5 && { corner_cut: within(5, 20) };
  const blank: Tooling['blank'] =
    shape === 'round' || shape === 'dome'
      ? { diameter: width + flange }
      : shape === 'channel'
        ? { width: width + flange + 2 * depth, length: within(20, 50) }
        : { width: width + flange, length: length + flange, ...cut };
  const hold = shape === 'dome' && cut ? { clamped: true } : { holder_force: 3000 * 50 ** generator.uniform() };
  return {
    shape,
    symmetry: 'quarter',
    punch,
    die: { clearance: thickness * within(1.15, 2.5), radius },
    blank,
    material: { base: SHEETS[index % SHEETS.length], thickness },
    process: { depth, friction: within(0.03, 0.2), ...hold },
  };
}

export function randomDies(count: number, seed: number): Tooling[] {
  const generator = Generator.fromSeed(seed);
  return Array.from({ length: count }, (_, index) => randomDie(index, generator));
}
