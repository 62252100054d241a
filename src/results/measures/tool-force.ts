import { withinPlanes } from '../../model/symmetry.js';
import { finalFrame } from '../result.js';
import { toolIndex, type Measure } from './measure.js';

const parameters = [{ name: 'tool', type: 'tool' }] as const;

export const force = (axis: number): Measure => ({
  description: `The force of the sheet on the tool along ${'xyz'[axis]}.`,
  parameters,
  leastScale: (result, args, options) => peakForce.evaluate(result, args, options) / 4,
  evaluate: (result, [tool], { forceFactors = [1, 1, 1] }) =>
    forceFactors[axis] * finalFrame(result).tools[toolIndex(result.model, tool)].force[axis],
});

export const peakForce: Measure = {
  description: 'The largest size of the force on the tool during the whole run.',
  parameters,
  evaluate(result, [tool], { forceFactors = [1, 1, 1] }) {
    const index = toolIndex(result.model, tool);
    const factors = withinPlanes(forceFactors, finalFrame(result).symmetry);
    return [...result.history, ...result.stageEnds]
      .map(({ tools }) => Math.hypot(...tools[index].force.map((value, axis) => value * factors[axis])))
      .reduce((a, b) => Math.max(a, b));
  },
};
