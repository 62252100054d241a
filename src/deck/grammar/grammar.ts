// The table that drives the reading, checking, changing and writing of decks, and their reference page.
import { SOLVER_NAMES } from '../../model/solvers.js';
import type { Block, Value } from '../tree/deck.js';
import { CONTROL } from './control.js';
import { CONDITIONS, CONTACT_PAIRS, CURVE_DEFINITIONS } from './loading.js';
import { MATERIALS } from './materials.js';
import { ELEMENTS, NODES } from './mesh.js';
import { type BlockRule, choice, flag, integer, real, text, type ValueRule } from './rules.js';

export const PROJECT: BlockRule = {
  name: 'PROJECT',
  occurs: 'once',
  about: 'The whole deck.',
  attributes: {
    TITLE: text('Title.', { default: '' }),
    AUTHOR: text('Author.', { default: '' }),
    CRDATE: text('Date.', { default: '' }),
    PTYPE: choice('The solver that the deck is meant for.', [...SOLVER_NAMES, ''], { default: '' }),
    OUTPUT_PRECISION: integer('Significant digits in text results.', { range: { atLeast: 4 }, default: 4 }),
    CONSOLE_OUTPUT: flag('Whether a run reports on the console.', true),
  },
  children: [
    {
      name: 'STAGE',
      occurs: 'one or more',
      about: 'A stage of the process, in order of time. Only the mesh and the materials carry over to the next.',
      attributes: { ID: text('Its name.') },
      children: [CONTROL, NODES, ELEMENTS, MATERIALS, CONDITIONS, CONTACT_PAIRS, CURVE_DEFINITIONS],
    },
  ],
};

const PARAMETER: BlockRule = {
  name: 'PARAMETER',
  occurs: 'one or more',
  about: 'Repeats blocks from beside its SENSITIVITY block, with the values that they take when the parameter grows.',
  attributes: { ID: text('Its name.'), PERTURBATION: real('How much it grows. Not 0.') },
};

export const SENSITIVITY: BlockRule = {
  name: 'SENSITIVITY',
  occurs: 'any number',
  about: 'Asks for the derivatives of the results by parameters. It may stand in any block.',
  attributes: { METHOD: choice('Semi-analytic, or finite differences.', ['semi', 'fdm'], { default: 'semi' }) },
  children: [PARAMETER],
};

const childRulesOf = new WeakMap<BlockRule, ReadonlyMap<string, BlockRule>>();

/** What may stand in a block, by name. A PARAMETER takes what the block around its SENSITIVITY takes. */
export function childRules(rule: BlockRule): ReadonlyMap<string, BlockRule> {
  let rules = childRulesOf.get(rule);
  if (!rules) {
    const { children, row } = rule;
    const sensitivity = { ...SENSITIVITY, children: [{ ...PARAMETER, children, row }] };
    const isHost = rule.name !== SENSITIVITY.name && rule.name !== PARAMETER.name;
    const all = [...(children ?? []), ...(row ? [row] : []), ...(isHost ? [sensitivity] : [])];
    rules = new Map(all.map((child) => [child.name, child]));
    childRulesOf.set(rule, rules);
  }
  return rules;
}

/** The attribute as written, or else its default. */
export function attributeOf(block: Block, rule: BlockRule, name: string): Value | undefined {
  return block.attributes[name] ?? rule.attributes?.[name]?.default;
}

/** Whether an attribute counts for the TYPE of this block. */
export function applies(attribute: ValueRule, block: Block, rule: BlockRule): boolean {
  return attribute.forTypes?.includes(attributeOf(block, rule, 'TYPE') as string) ?? true;
}

/** The names of the blocks in which a block of this name may stand. */
export function parentsOf(name: string, rule = PROJECT): string[] {
  const children = [...(rule.children ?? []), ...(rule.row ? [rule.row] : [])];
  return children.flatMap((child) => [...(child.name === name ? [rule.name] : []), ...parentsOf(name, child)]);
}
