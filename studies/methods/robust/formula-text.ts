import type { Expression } from '../../plan/formulas/expression.js';

const LEVELS = [['or'], ['and'], ['<', '<=', '>', '>=', '==', '!='], ['+', '-'], ['*', '/'], ['^']];

function levelOf(node: Expression): number {
  if (node.kind === 'binary') return LEVELS.findIndex((operators) => operators.includes(node.operator));
  return node.kind === 'choice' || node.kind === 'unary' ? -1 : LEVELS.length;
}

/** A formula that reads back as the same one. */
export function textOf(node: Expression): string {
  const within = (operand: Expression, level: number): string =>
    levelOf(operand) < level ? `(${textOf(operand)})` : textOf(operand);
  switch (node.kind) {
    case 'number':
      return `${node.value}`;
    case 'text':
      return `'${node.value}'`;
    case 'name':
      return node.name;
    case 'unary':
      return `${node.operator === 'not' ? 'not ' : '-'}${within(node.operand, LEVELS.length)}`;
    case 'binary':
      return `${within(node.left, levelOf(node) + Number(node.operator === '^'))} ${node.operator} ${within(node.right, levelOf(node) + 1)}`;
    case 'choice':
      return `${within(node.condition, 0)} ? ${within(node.whenTrue, 0)} : ${within(node.whenFalse, 0)}`;
    case 'call':
      return `${node.name}(${node.args.map(textOf).join(', ')})`;
  }
}
