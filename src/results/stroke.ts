import { dot, norm, unit, type Vec3 } from '../mesh/triangle-mesh.js';
import type { SolveResult } from './result.js';

export interface Stroke {
  /** The tool that the press drives. */
  tool: number;
  /** How far it has come at each point of the history. */
  travel: number[];
}

/** The way of the tool that a prescribed velocity moves furthest, or else of any that moves. Nothing where none does. */
export function strokeOf({ model, history }: Pick<SolveResult, 'model' | 'history'>): Stroke | undefined {
  const longer = (a: Vec3, b: Vec3): Vec3 => (norm(b) > norm(a) ? b : a);
  const moving = model.tools
    .map((_, tool) => ({
      tool,
      reach: history.map(({ tools }) => tools[tool].displacement).reduce(longer, [0, 0, 0]),
      driven: model.stages.some(({ toolDrives }) => toolDrives[tool].some(({ type }) => type === 'velocity')),
    }))
    .filter(({ reach }) => norm(reach) > 0);
  const [first] = moving.sort((a, b) => Number(b.driven) - Number(a.driven) || norm(b.reach) - norm(a.reach));
  if (!first) return undefined;
  const direction = unit(first.reach);
  return { tool: first.tool, travel: history.map(({ tools }) => dot(tools[first.tool].displacement, direction)) };
}
