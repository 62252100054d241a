// Names one value of a deck, reads it, and changes it in a copy.
import { attributeOf, childRules, PROJECT } from '../grammar/grammar.js';
import type { BlockRule, ValueRule } from '../grammar/rules.js';
import { ROW_WIDTH, rowValue, type Block, type Value } from '../tree/deck.js';

/** A block with its rule, and the places among their siblings of the blocks that lead to it from the root. */
export interface Site {
  block: Block;
  rule: BlockRule;
  route: readonly number[];
}

/** An attribute, or else the value, of a block or of one of its rows. */
export interface Address {
  route: readonly number[];
  row?: number;
  attribute?: string;
  rule: ValueRule;
}

export interface Edit {
  address: Address;
  value: Value;
}

export const rootSite = (root: Block): Site => ({ block: root, rule: PROJECT, route: [] });

export function childSites({ block, rule, route }: Site, wanted?: (child: Block) => boolean): Site[] {
  const rules = childRules(rule);
  const sites: Site[] = [];
  block.children.forEach((child, place) => {
    const childRule = !wanted || wanted(child) ? rules.get(child.name) : undefined;
    if (childRule) sites.push({ block: child, rule: childRule, route: [...route, place] });
  });
  return sites;
}

const blockAt = (root: Block, route: readonly number[]): Block =>
  route.reduce((parent, place) => parent.children[place], root);

/** The value as written, or else its default. */
export function valueAt(root: Block, { route, row, attribute, rule }: Address): Value | undefined {
  const block = blockAt(root, route);
  if (row !== undefined) return attribute ? block.rows!.ids[row] : rowValue(block.rows!, row);
  return (attribute ? block.attributes[attribute] : block.value) ?? rule.default;
}

/** Copies only the blocks on the way to an edit. The value for a row must have the row's shape. */
export function edited(block: Block, edits: readonly Edit[], depth = 0): Block {
  if (edits.length === 0) return block;
  const below = new Map<number, Edit[]>();
  const copy = { ...block, attributes: { ...block.attributes } };
  for (const edit of edits) {
    const { route, row, attribute } = edit.address;
    if (route.length > depth) {
      if (!below.has(route[depth])) below.set(route[depth], []);
      below.get(route[depth])!.push(edit);
    } else if (row !== undefined) {
      if (copy.rows === block.rows)
        copy.rows = { ...block.rows, ids: block.rows!.ids.slice(), values: block.rows!.values.slice() };
      if (attribute) copy.rows!.ids[row] = edit.value as number;
      else copy.rows!.values.set(edit.value as number[], ROW_WIDTH * row);
    } else if (attribute) copy.attributes[attribute] = edit.value;
    else copy.value = edit.value;
  }
  if (below.size > 0) copy.children = block.children.map((child, i) => edited(child, below.get(i) ?? [], depth + 1));
  return copy;
}

/** A block, or with `row` one of its rows; `rule` is then the row's. */
export interface Match extends Site {
  row?: number;
}

export function attributeIn({ block, rule, row }: Match, name: string): Value | undefined {
  if (row === undefined) return attributeOf(block, rule, name);
  return name === 'ID' ? block.rows!.ids[row] : undefined;
}
