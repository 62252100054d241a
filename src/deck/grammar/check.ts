// Checks a deck against the grammar table: what must be there, how often, and in what range.
import { type Findings, onLine } from '../../text/problem-list.js';
import { suggest } from '../../text/names.js';
import { quote } from '../../text/wording.js';
import { type Block, type Deck, lineOf, ROW_WIDTH, rowBlock, type Rows, type Value } from '../tree/deck.js';
import { applies, attributeOf, childRules, PROJECT } from './grammar.js';
import { type BlockRule, isRequired, type ValueRule } from './rules.js';
import { fits, shapeFault, valueFault } from './values.js';

interface Scope {
  findings: Findings;
  laterStage?: boolean;
  /** Inside a PARAMETER, a block repeats only what names it and what changes. */
  partial?: boolean;
}

export function checkGrammar({ root }: Deck, findings: Findings): void {
  checkBlock(root, PROJECT, { findings });
}

function checkBlock(block: Block, rule: BlockRule, scope: Scope): void {
  const { errors } = scope.findings;
  checkAttributes(block, rule, scope);
  if (rule.value && block.value !== undefined) checkValue(block.value, rule.value, block, undefined, scope);
  else if (rule.value) errors.add('empty', block.line, `${block.name} is empty; write its value between its tags`);
  if (rule.row && block.rows) checkRows(block.rows, rule.row, scope);
  if (rule.children || rule.row || block.children.length > 0) checkChildren(block, rule, scope);
}

function checkAttributes(block: Block, rule: BlockRule, scope: Scope): void {
  const { errors, warnings } = scope.findings;
  const rules = rule.attributes ?? {};
  for (const name in block.attributes) {
    if (name in rules) continue;
    errors.add('attribute', block.line, `${block.name} has no attribute ${name}; ${suggest(name, Object.keys(rules))}`);
  }
  for (const name in rules) {
    const value = block.attributes[name];
    if (!scope.partial && !applies(rules[name], block, rule)) {
      if (value === undefined) continue;
      const type = quote(String(attributeOf(block, rule, 'TYPE')));
      warnings.add('unused', lineOf(block, name), `${block.name} of TYPE=${type} does not use ${name}; it is ignored`);
    } else if (value !== undefined) checkValue(value, rules[name], block, name, scope);
    else if (!scope.partial && isRequired(rules[name])) {
      errors.add(`no ${name}`, block.line, `${block.name} lacks ${name}; add ${name}="..." (${hintFor(rules[name])})`);
    }
  }
}

function hintFor({ about, choices }: ValueRule): string {
  return choices?.join(', ') ?? about.replace(/\.$/, '').replace(/^[A-Z](?=[a-z]+\b(?!'))/, (c) => c.toLowerCase());
}

function checkValue(value: Value, rule: ValueRule, block: Block, attribute: string | undefined, scope: Scope): void {
  const fault = valueFault(value, rule);
  if (!fault) return;
  const name = attribute ? `${block.name} ${attribute}` : block.name;
  // A perturbed value may cross a bound that its datum lies on. That stops only the run that uses it.
  const harmless = scope.partial && rule.type === 'real' && !shapeFault(value, rule);
  scope.findings[harmless ? 'warnings' : 'errors'].add(
    `value of ${name}`,
    lineOf(block, attribute),
    `${name} ${fault}`,
  );
}

function checkRows(rows: Rows, rule: BlockRule, scope: Scope): void {
  const idRule = rule.attributes!.ID;
  for (let row = 0; row < rows.ids.length; row++) {
    let valid = fits(rows.ids[row], idRule);
    for (let k = 0; k < ROW_WIDTH; k++) valid &&= fits(rows.values[ROW_WIDTH * row + k], rule.value!);
    if (!valid) checkBlock(rowBlock(rule.name, rows, row), rule, scope);
  }
}

function checkChildren(block: Block, rule: BlockRule, outer: Scope): void {
  const { errors } = outer.findings;
  const scope = block.name === 'PARAMETER' ? { ...outer, partial: true } : outer;
  const rules = childRules(rule);
  const firsts = new Map<string, Block>();
  for (const child of block.children) {
    const { name, line } = child;
    const childRule = rules.get(name);
    const first = firsts.get(name);
    if (!first) firsts.set(name, child);
    if (!childRule) errors.add('block', line, `${block.name} has no block ${name}; ${suggest(name, rules.keys())}`);
    else if (scope.laterStage && !scope.partial && childRule.firstStageOnly) {
      errors.add('stage', line, `${name} may stand only in the first STAGE; move what it holds there`);
    } else if (name === 'SENSITIVITY' && (scope.partial || rule.value)) {
      errors.add('sensitivity', line, `SENSITIVITY cannot stand in this ${block.name}; move it out, beside the data`);
    } else {
      if (first && !scope.partial && (childRule.occurs === 'once' || childRule.occurs === 'optional')) {
        errors.add('repeated', line, `${block.name} already has a ${name} block${onLine(first.line)}; make them one`);
      }
      checkBlock(child, childRule, name === 'STAGE' && first ? { ...scope, laterStage: true } : scope);
    }
  }
  if (scope.partial) return;
  for (const childRule of rules.values()) {
    const { name, occurs, firstStageOnly } = childRule;
    const needed = (occurs === 'once' || occurs === 'one or more') && !(firstStageOnly && scope.laterStage);
    const present = firsts.has(name) || (childRule === rule.row && block.rows?.ids.length);
    if (needed && !present) errors.add(`no ${name}`, block.line, `${block.name} lacks ${name}; add a <${name}> block`);
  }
}
