import { PlanView, type OutlinePoint, type PlanPoint } from '../../results/sections.js';
import { chart, lines, seriesColour, xAxis, yAxis } from '../charts.js';
import { COLOURS } from '../colours.js';
import type { Chart, Section } from '../page.js';
import { lastFrame, type RunView } from './run-view.js';

const SECTIONS = [0, 45, 90];
const STATES = { before: 'Blank', after: 'Formed part' } as const;

function thicknessChart(plan: PlanView, thickness: Float64Array): Chart[] {
  const names = SECTIONS.map((degrees) => `${degrees}° from ${'xyz'[plan.axes[0]]}`);
  const points = SECTIONS.flatMap((degrees, k) =>
    plan.section(degrees).map(({ distance, element }) => ({ x: distance, y: thickness[element], series: names[k] })),
  );
  if (points.length === 0) return [];
  const axes = { x: xAxis('Distance from the centre, in the blank', { zero: true }), y: yAxis('Thickness') };
  // The last is dashed, since symmetry often lays it on the first.
  const strokeDash = {
    field: 'series',
    legend: { title: null },
    scale: {
      domain: names,
      range: [
        [1, 0],
        [1, 0],
        [6, 5],
      ],
    },
  };
  const layers = [lines(points, { ...axes, strokeDash })];
  return [chart('Thickness along sections', layers, 'Each section follows a straight line drawn on the blank.')];
}

function drawInChart(runs: OutlinePoint[][], plan: PlanView): Chart {
  const axes = {
    x: xAxis(`Angle round the blank's centre, from ${'xyz'[plan.axes[0]]} (°)`, { nice: false }),
    y: yAxis('Draw-in', { zero: true }),
  };
  const angleOf = (place: PlanPoint): number => {
    const [u, v] = place.map((x, k) => (plan.mirrored[k] ? Math.abs(x) : x));
    return (180 * Math.atan2(v, u)) / Math.PI;
  };
  const points = runs.flat().map(({ before, drawIn }) => ({ x: angleOf(before), y: drawIn }));
  const layers = [
    lines(
      points.sort((a, b) => a.x - b.x),
      axes,
      { point: points.length < 200 && { size: 14, color: COLOURS.blue } },
    ),
  ];
  return chart(
    'Draw-in round the outline',
    layers,
    "How far the edge has moved inwards, at right angles to the blank's edge.",
  );
}

function outlineChart(runs: OutlinePoint[][], plan: PlanView): Chart {
  const [across, along] = plan.mirrored.map((mirrored) => (mirrored ? [1, -1] : [1]));
  const images = across.flatMap((u) => along.flatMap((v) => runs.map((run) => ({ run, u, v }))));
  const points = (['before', 'after'] as const).flatMap((state) =>
    images.flatMap(({ run, u, v }, piece) =>
      run.map((point) => ({ x: u * point[state][0], y: v * point[state][1], series: STATES[state], piece })),
    ),
  );
  const reach = 1.06 * points.reduce((far, { x, y }) => Math.max(far, Math.abs(x), Math.abs(y)), 0);
  const [xName, yName] = plan.axes.map((axis) => `${'xyz'[axis]} from the centre`);
  const scale = { domain: [-reach, reach], nice: false };
  const color = seriesColour(Object.values(STATES), [COLOURS.grey, COLOURS.blue]);
  const encoding = { x: xAxis(xName, scale), y: yAxis(yName, scale), color, detail: { field: 'piece' } };
  return { ...chart('Outline from above', [lines(points, encoding)]), square: true };
}

export function shapeSections(view: RunView): Section[] {
  const { sheet, symmetry } = lastFrame(view);
  const { positions, thickness } = lastFrame(view);
  const plan = new PlanView(sheet, symmetry);
  const runs = plan.outline(positions);
  return [
    { heading: 'Thickness', blocks: thicknessChart(plan, thickness) },
    { heading: 'Draw-in', blocks: runs.length > 0 ? [drawInChart(runs, plan), outlineChart(runs, plan)] : [] },
  ];
}
