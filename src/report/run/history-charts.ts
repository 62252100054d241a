import { add, dot, subtract, type Vec3 } from '../../mesh/triangle-mesh.js';
import { CAPABILITIES } from '../../model/solvers.js';
import { withinPlanes } from '../../model/symmetry.js';
import { strokeOf } from '../../results/stroke.js';
import { share } from '../../text/wording.js';
import { chart, lines, xAxis, yAxis } from '../charts.js';
import type { Chart } from '../page.js';
import type { RunView } from './run-view.js';

const ENERGIES = {
  external: 'Work put in',
  plastic: 'Plastic',
  contact: 'Friction and contact',
  elastic: 'Elastic',
  kinetic: 'Kinetic',
  damping: 'Damping',
} as const;

export function forceChart({ result, frames }: RunView): Chart[] {
  const { model, history } = result;
  if (model.tools.length === 0 || history.length < 2) return [];
  const [stroke, mirrors] = [strokeOf(result), frames[0].symmetry];
  const sizeOf = (force: Vec3): number => Math.hypot(...withinPlanes(force, mirrors));
  const points = model.tools.flatMap(({ name }, tool) =>
    history.map(({ time, tools }, k) => ({ x: stroke?.travel[k] ?? time, y: sizeOf(tools[tool].force), series: name })),
  );
  const x = xAxis(stroke ? `Stroke of ${model.tools[stroke.tool].name}` : 'Time');
  const note = `For the modelled share of the part. The whole part takes ${2 ** mirrors.length} times as much.`;
  const layers = [lines(points, { x, y: yAxis('Force on the tool', { zero: true }) })];
  return [chart(`Force against ${stroke ? 'stroke' : 'time'}`, layers, mirrors.length > 0 ? note : undefined)];
}

/** Flow has no kinetic or elastic energy, and keeps no account of the others. */
function toolWorkChart({ result: { model, history } }: RunView): Chart[] {
  if (model.tools.length === 0 || history.length < 2) return [];
  let work = 0;
  const points = history.map(({ time, tools }, k) => {
    history[k - 1]?.tools.forEach((before, tool) => {
      work -= dot(add(before.force, tools[tool].force), subtract(tools[tool].displacement, before.displacement)) / 2;
    });
    return { x: time, y: work };
  });
  const layers = [lines(points, { x: xAxis('Time'), y: yAxis('Work done on the sheet', { zero: true }) })];
  return [chart('Work of the tools', layers)];
}

export function energyChart(view: RunView): Chart[] {
  const { history, energy, solver } = view.result;
  if (!energy) {
    const note = 'Flow has no inertia and no elasticity, so all the work goes into plastic flow and friction.';
    return toolWorkChart(view).map((work) => (CAPABILITIES[solver].inertia ? work : { ...work, note }));
  }
  const points = (Object.keys(ENERGIES) as (keyof typeof ENERGIES)[]).flatMap((key) =>
    history.some((point) => point.energy?.[key])
      ? history.map((point) => ({ x: point.time, y: point.energy![key], series: ENERGIES[key] }))
      : [],
  );
  if (points.length === 0) return [];
  const note = `The work put in equals the sum of the others, but for ${share(Math.abs(energy.imbalance))}. A slow process has little kinetic energy.`;
  return [chart('Energy balance', [lines(points, { x: xAxis('Time'), y: yAxis('Energy', { zero: true }) })], note)];
}
