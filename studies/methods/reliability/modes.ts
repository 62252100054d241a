// A margin made with min, max or abs has kinks, and its sides may have different units. Each side is smooth, so the
// methods search and learn the sides one by one.
import type { Vector } from '../../../src/maths/dense.js';
import { namesIn, nodesIn, type Expression } from '../../plan/formulas/expression.js';
import { isOutsideCall } from '../../plan/formulas/operations.js';
import { evaluateAt } from '../../plan/formulas/interpreter.js';

/** A mode's index, or the least or the greatest of several trees. */
export type ModeTree = number | { take: 'min' | 'max'; of: ModeTree[] };

export interface Modes {
  /** Each mode's margin. */
  formulas: Expression[];
  tree: ModeTree;
}

const MOST = { modes: 12, cutSets: 32 };

const negated = (operand: Expression): Expression => ({ kind: 'unary', operator: '-', operand, at: operand.at });
const opposite = (take: 'min' | 'max'): 'min' | 'max' => (take === 'min' ? 'max' : 'min');

const isNumber = (node: Expression): boolean => namesIn(node).size === 0 && !nodesIn(node).some(isOutsideCall);

const isPositiveNumber = (node: Expression): boolean => isNumber(node) && evaluateAt(node, new Map()) > 0;

type Split = { take: 'min' | 'max'; of: Expression[] };

/** Writes the formula as the least or greatest of others, where its last operations allow. */
function splitOf(node: Expression, definitions: ReadonlyMap<string, Expression>): Split | undefined {
  if (node.kind === 'name')
    return definitions.has(node.name) ? splitOf(definitions.get(node.name)!, definitions) : undefined;
  if (node.kind === 'call') {
    if (node.name === 'abs') return { take: 'max', of: [node.args[0], negated(node.args[0])] };
    return node.name === 'min' || node.name === 'max' ? { take: node.name, of: node.args } : undefined;
  }
  if (node.kind === 'unary' && node.operator === '-') {
    const inner = splitOf(node.operand, definitions);
    return inner && { take: opposite(inner.take), of: inner.of.map(negated) };
  }
  if (node.kind !== 'binary') return undefined;
  const { operator } = node;
  const keepsOrder = (other: Expression): boolean =>
    operator === '+' || operator === '-' || ((operator === '*' || operator === '/') && isPositiveNumber(other));
  const first = keepsOrder(node.right) && splitOf(node.left, definitions);
  if (first) return { take: first.take, of: first.of.map((left) => ({ ...node, left })) };
  const second = operator !== '/' && keepsOrder(node.left) && splitOf(node.right, definitions);
  if (!second) return undefined;
  const take = operator === '-' ? opposite(second.take) : second.take;
  return { take, of: second.of.map((right) => ({ ...node, right })) };
}

/** A margin of too many modes is left whole. */
export function modesOf(margin: Expression, definitions: ReadonlyMap<string, Expression>): Modes {
  const formulas: Expression[] = [];
  const grow = (node: Expression): ModeTree => {
    const split = formulas.length <= MOST.modes ? splitOf(node, definitions) : undefined;
    return split ? { take: split.take, of: split.of.map(grow) } : formulas.push(node) - 1;
  };
  const tree = grow(margin);
  const fits = formulas.length <= MOST.modes && cutSetsOf(tree).length <= MOST.cutSets;
  return fits ? { formulas, tree } : { formulas: [margin], tree: 0 };
}

/** The mode whose margin is the tree's. */
export function governingMode(tree: ModeTree, margins: ArrayLike<number>): number {
  if (typeof tree === 'number') return tree;
  let chosen = governingMode(tree.of[0], margins);
  for (let branch = 1; branch < tree.of.length; branch++) {
    const mode = governingMode(tree.of[branch], margins);
    if (tree.take === 'min' ? margins[mode] < margins[chosen] : margins[mode] > margins[chosen]) chosen = mode;
  }
  return chosen;
}

export function combined(tree: ModeTree, margins: ArrayLike<number>): number {
  return margins[governingMode(tree, margins)];
}

/** The tree's margin with each mode in units of its own scale. */
export function scaledMargin(tree: ModeTree, margins: Vector | number[], scales: ArrayLike<number>): number {
  const inScales = margins.map((margin, mode) => margin / (scales[mode] ?? 1));
  return combined(tree, inScales);
}

/** A part fails when all the modes of any one set do. */
export function cutSetsOf(tree: ModeTree): number[][] {
  if (typeof tree === 'number') return [[tree]];
  const branches = tree.of.map(cutSetsOf);
  if (tree.take === 'min') return branches.flat();
  return branches.reduce((sets, next) => sets.flatMap((set) => next.map((other) => [...set, ...other])));
}

/** The tree of the opposite event, over negated margins. */
export function dualOf(tree: ModeTree): ModeTree {
  return typeof tree === 'number' ? tree : { take: opposite(tree.take), of: tree.of.map(dualOf) };
}
