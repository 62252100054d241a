import { FormulaError, MAX_HEIGHT, type Expression } from './expression.js';

/** Responses that each name the one before twice would double the margin's size every time. */
const MOST_PARTS = 10_000;

/**
 * Turns a criterion into its limit state: a continuous formula that is negative where the criterion holds and positive
 * where it does not. `or` takes the least of its sides' margins and `and` the greatest, each in its own units.
 * A name may stand for a criterion among `definitions`. Throws a `FormulaError` for anything that is no criterion.
 */
export function marginOf(criterion: Expression, definitions: ReadonlyMap<string, Expression>): Expression {
  return marginWithin(criterion, { definitions, parts: 0 }, 0);
}

function marginWithin(
  criterion: Expression,
  whole: { definitions: ReadonlyMap<string, Expression>; parts: number },
  depth: number,
): Expression {
  const [{ at }, { definitions }] = [criterion, whole];
  if (++whole.parts > MOST_PARTS || depth > MAX_HEIGHT) {
    const limits = `${MOST_PARTS} parts or ${MAX_HEIGHT} levels`;
    throw new FormulaError(`with the responses that it names, this criterion has over ${limits}; use min and max`, at);
  }
  const margin = (part: Expression): Expression => marginWithin(part, whole, depth + 1);
  if (criterion.kind === 'name' && definitions.has(criterion.name)) {
    try {
      return margin(definitions.get(criterion.name)!);
    } catch (error) {
      // The offset would point into the other formula.
      throw error instanceof FormulaError ? new FormulaError(error.message, at) : error;
    }
  }
  if (criterion.kind === 'unary' && criterion.operator === 'not') {
    return { kind: 'unary', operator: '-', operand: margin(criterion.operand), at };
  }
  if (criterion.kind === 'choice') {
    return { ...criterion, whenTrue: margin(criterion.whenTrue), whenFalse: margin(criterion.whenFalse) };
  }
  if (criterion.kind === 'binary') {
    const { operator, left, right } = criterion;
    if (operator === '<' || operator === '<=') return { kind: 'binary', operator: '-', left, right, at };
    if (operator === '>' || operator === '>=') return { kind: 'binary', operator: '-', left: right, right: left, at };
    if (operator === 'and' || operator === 'or') {
      return { kind: 'call', name: operator === 'or' ? 'min' : 'max', args: [margin(left), margin(right)], at };
    }
    if (operator === '==' || operator === '!=') {
      throw new FormulaError(`"${operator}" does not tell how near the limit a part is; use <, <=, > or >=`, at);
    }
  }
  throw new FormulaError('this is a value, not a comparison; compare it with a limit, as in thinning >= 0.2', at);
}
