type Comparison = '<' | '<=' | '>' | '>=' | '==' | '!=';
export type BinaryOperator = '+' | '-' | '*' | '/' | '^' | 'and' | 'or' | Comparison;

/** A parsed formula. `at` is the offset of a node's own token in the formula's text. */
export type Expression = { at: number } & (
  | { kind: 'number'; value: number }
  | { kind: 'text'; value: string }
  | { kind: 'name'; name: string }
  | { kind: 'unary'; operator: '-' | 'not'; operand: Expression }
  | { kind: 'binary'; operator: BinaryOperator; left: Expression; right: Expression }
  | { kind: 'choice'; condition: Expression; whenTrue: Expression; whenFalse: Expression }
  /** `commaAt` is the offset of a bare comma between digits, which may have been meant as a decimal one. */
  | { kind: 'call'; name: string; args: Expression[]; commaAt?: number }
);

export type Call = Extract<Expression, { kind: 'call' }>;

/** Of any formula's tree, so that what recurses over it keeps within the stack. */
export const MAX_HEIGHT = 2000;

/** A mistake at an offset of a formula's text. */
export class FormulaError extends Error {
  constructor(
    message: string,
    readonly at: number,
  ) {
    super(message);
  }
}

export function isComparison(operator: string): operator is Comparison {
  return ['<', '<=', '>', '>=', '==', '!='].includes(operator);
}

export function operandsOf(node: Expression): Expression[] {
  switch (node.kind) {
    case 'unary':
      return [node.operand];
    case 'binary':
      return [node.left, node.right];
    case 'choice':
      return [node.condition, node.whenTrue, node.whenFalse];
    case 'call':
      return node.args;
    default:
      return [];
  }
}

/** A formula's parts, each before its operands. */
export function nodesIn(node: Expression, found: Expression[] = []): Expression[] {
  found.push(node);
  for (const operand of operandsOf(node)) nodesIn(operand, found);
  return found;
}

/** The variables and responses that a formula reads. */
export function namesIn(formula: Expression): Set<string> {
  const names = nodesIn(formula).filter((node) => node.kind === 'name');
  return new Set(names.map(({ name }) => name));
}

export const named = (name: string): Expression => ({ kind: 'name', name, at: 0 });
