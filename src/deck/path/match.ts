import type { Site } from '../address.js';
import type { Value } from '../deck.js';
import { attributeOf } from '../grammar/grammar.js';

/** A block, or with `row` one of its rows; `rule` is then the row's. */
export interface Match extends Site {
  row?: number;
}

export function attributeIn({ block, rule, row }: Match, name: string): Value | undefined {
  if (row === undefined) return attributeOf(block, rule, name);
  return name === 'ID' ? block.rows!.ids[row] : undefined;
}
