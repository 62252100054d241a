import { parseNumber } from '../../../../src/text/numbers.js';

/** Takes the bare NaN and Infinity that Python writes, too. Throws a `SyntaxError`. */
export function parseLenientJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const quoteBareWord = (token: string): string => (token.startsWith('"') ? token : `"${token}"`);
    return JSON.parse(text.replace(/"(?:[^"\\]|\\.)*"|NaN|-?Infinity/g, quoteBareWord));
  }
}

/** Every plain value of a document, by paths such as `results.stress[0]`. */
export function leavesOf(value: unknown, path = '', leaves = new Map<string, unknown>()): Map<string, unknown> {
  if (typeof value !== 'object' || value === null) return leaves.set(path, value);
  for (const [key, inner] of Object.entries(value)) {
    leavesOf(inner, Array.isArray(value) ? `${path}[${key}]` : path ? `${path}.${key}` : key, leaves);
  }
  return leaves;
}

/** True and false count as 1 and 0, and a number may stand in quotes. */
export function numberOf(leaf: unknown): number | undefined {
  if (typeof leaf === 'string') return parseNumber(leaf);
  return typeof leaf === 'boolean' || Number.isFinite(leaf) ? Number(leaf) : undefined;
}
