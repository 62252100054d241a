import type { z } from 'zod';
import { choice, numberBetween } from '../../../src/text/yaml-schema.js';
import type { StudyContext } from '../method.js';
import { stepForNoise } from './steps.js';

/** The keys of every `study` block whose method takes gradients. */
export const GRADIENT_SHAPE = {
  gradients: choice(['semi', 'fdm'])
    .optional()
    .describe(
      'Semi-analytic, which only Flow has, or by finite differences. Default: where a method needs them, `semi` for Flow and else `fdm`',
    ),
  gradient_step: numberBetween(0, 0.5).optional().describe("The relative step of `fdm`. Default: by the model's noise"),
};

export interface GradientSetup {
  context: Pick<StudyContext, 'variables' | 'quantities' | 'model'>;
  method: 'semi' | 'fdm';
  /** Whether differences go to both sides. */
  central: boolean;
  /** Of a difference, relative to the variable. */
  step: number;
  /** Whether to differentiate a smooth aggregate in place of each extreme over the elements. Values stay true ones. */
  smooth: boolean;
  /** Whether a guide's run gives them, apart from the run that gives the point's values. See `GuidedEvaluator`. */
  isGuided?: boolean;
}

const FORMULA_NOISE = 1e-15;
const UNKNOWN_NOISE = 1e-8;
/** Above this, a forward step would have to be so long that curvature spoils it. */
const FORWARD_NOISE = 1e-6;
/** Flow's responses have a small kink wherever a node meets a tool, and a longer step often spans one. */
const LONGEST_FLOW_STEP = 2e-4;

/**
 * Defaults to semi where the model has it, and reports a method that the model lacks. `precise` takes central differences
 * even where forward ones, at half the cost, would guide a search well enough.
 */
export function readGradients(
  settings: z.output<z.ZodObject<typeof GRADIENT_SHAPE>>,
  context: StudyContext,
  { precise = false, smooth = false } = {},
): GradientSetup {
  const { model, source } = context;
  const method = settings.gradients ?? (model?.semiAnalytic ? 'semi' : 'fdm');
  if (method === 'semi' && !model?.semiAnalytic) {
    const advice = model
      ? "write 'gradients: fdm', or 'solver: flow' in the model"
      : "write 'gradients: fdm' for formulas";
    source.report(['study', 'gradients'], `only the flow solver has semi-analytic gradients; ${advice}`);
  }
  const noise = model ? (model.noise ?? UNKNOWN_NOISE) : FORMULA_NOISE;
  const central = precise || noise > FORWARD_NOISE;
  const step = Math.min(stepForNoise(noise, central), model?.semiAnalytic ? LONGEST_FLOW_STEP : Infinity);
  return { context, method, central, step: settings.gradient_step ?? step, smooth };
}

/** The most evaluations that one gradient adds to those of its point, if none of them fails. */
export function gradientCost({ method, central, context, isGuided }: GradientSetup, dimension: number): number {
  if (method === 'semi') return isGuided ? 1 : 0;
  // Flow's differences replay the point's time steps at a tighter tolerance, so one-sided ones run the point again.
  return (central ? 2 : 1) * dimension + (context.model?.semiAnalytic ? 1 : 0);
}
