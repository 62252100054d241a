// Why a run could not go on, in an engineer's words.
import type { Frame } from '../../src/results/result.js';
import { thinningField } from '../../src/results/fields.js';
import { quote, rounded } from '../../src/text/wording.js';
import { facingAway } from '../common/warnings.js';
import type { Equations } from './equations.js';
import { DOFS } from './kernel.js';
import type { Outcome } from './step-solver.js';

/** Thinning beyond which a neck is the likely cause. */
const NECKED = 0.4;

function indexOfLargest(values: Float64Array): number {
  return values.reduce((best, value, k) => (value > values[best] ? k : best), 0);
}

function causeOf(equations: Equations, outcome: Outcome, frame: Frame): string {
  const { model, stage, forces, weights, nodeCount } = equations;
  const turned = equations.pairs.find((pair) => pair.facesAway);
  if (turned) return facingAway(model.tools[turned.settings.tool].name);
  if ('tool' in outcome) {
    const name = quote(model.tools[outcome.tool].name);
    return `the force on tool ${name} never brings it to the sheet. Check the force's sign, and that the tool faces the sheet.`;
  }
  const loaded =
    stage.pressures.length + stage.nodeForces.length > 0 || weights.subarray(DOFS * nodeCount).some(Boolean);
  const thinning = thinningField(frame);
  const thinnest = indexOfLargest(thinning);
  if (thinning[thinnest] > NECKED) {
    const advice = loaded ? 'Lower the loads, or end the stage sooner.' : 'End the stage sooner.';
    return `element ${model.sheet.elementIds[thinnest]} has lost ${rounded(100 * thinning[thinnest], 3)} % of its thickness, and the sheet is tearing there. ${advice}`;
  }
  const unbalanced = new Float64Array(nodeCount).map((_, node) =>
    Math.hypot(...[0, 1, 2].map((axis) => weights[DOFS * node + axis] * forces[DOFS * node + axis])),
  );
  const node = model.sheet.nodeIds[indexOfLargest(unbalanced)];
  const advice = loaded
    ? 'Check that the sheet is held against its loads and can carry them. Otherwise raise'
    : 'Raise';
  return `even the shortest step finds no equilibrium, and the forces are most out of balance at node ${node}. ${advice} MITER or MIN_STRAIN_RATE, or lower the contact PENALTY.`;
}

export function explainStall(equations: Equations, outcome: Outcome, lastFrame: Frame): string {
  const { name, start, end } = equations.stage;
  const share = rounded((100 * (lastFrame.time - start)) / (end - start), 3);
  const when = `time ${rounded(lastFrame.time)}, ${share} % of the way through stage ${quote(name)}`;
  return `The run stopped at ${when}, after ${lastFrame.step} steps: ${causeOf(equations, outcome, lastFrame)}`;
}
