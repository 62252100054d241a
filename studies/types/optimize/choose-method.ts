import type { GradientSetup } from '../../methods/gradients/settings.js';
import type { Goal } from '../../methods/optimize/problem.js';
import type { MethodName, StrategySettings } from '../../methods/optimize/strategy.js';
import type { Expression } from '../../plan/formulas/expression.js';

interface MethodChoice {
  name: MethodName;
  /** Why `auto` took it. */
  reason?: string;
  /** Whether gradients can be trusted. */
  smooth: boolean;
}

const ROUGH_FUNCTIONS = new Set(['floor', 'ceil', 'round', 'sign', 'abs', 'min', 'max']);
/** Beyond this, a surrogate needs more runs than a local method. */
const SURROGATE_VARIABLES = 6;

const isRough = (node: Expression): boolean =>
  node.kind === 'choice' ||
  (node.kind === 'binary' && !'+-*/^'.includes(node.operator)) ||
  (node.kind === 'call' && ROUGH_FUNCTIONS.has(node.name));

export function chooseMethod(
  settings: StrategySettings & { gradients?: string },
  goal: Goal,
  gradients: GradientSetup,
): MethodChoice {
  const { model, quantities, variables } = gradients.context;
  const formulas = [goal.objective, ...goal.constraints.map(({ margin }) => margin)];
  const rough = !model && quantities.partsOf(formulas).some(isRough);
  const smooth = settings.gradients !== undefined || !(rough || gradients.central);
  if (settings.method !== 'auto') return { name: settings.method, smooth };
  const chosen = (name: MethodName, reason: string): MethodChoice => ({ name, reason, smooth });
  if (gradients.isGuided) return chosen('trust-region', 'Flow can solve this tooling too, and gives its gradients');
  if (gradients.method === 'semi') return chosen('trust-region', 'Flow gives the gradients within each run');
  if (settings.gradients) return chosen('slsqp', 'the plan asks for gradients');
  if (smooth)
    return chosen('slsqp', model ? 'the model is smooth enough to be differenced' : 'the formulas are smooth');
  if (settings.starts) return chosen('cobyla', 'gradients would mislead here, and the plan asks for several starts');
  if (rough)
    return chosen('differential-evolution', 'the formulas are cheap, and have kinks or jumps that mislead gradients');
  if (variables.design.length <= SURROGATE_VARIABLES && !goal.constraints.some(({ isEquality }) => isEquality)) {
    return chosen('bayesian', 'the runs are costly and noisy, and the variables are few');
  }
  return chosen('cobyla', 'the runs are noisy, and a surrogate does poorly with equalities or many variables');
}
