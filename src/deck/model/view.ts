import { nameKey, suggest } from '../../text/names.js';
import { type Findings, onLine } from '../../text/problem-list.js';
import { quote } from '../../text/wording.js';
import { attributeOf, childRules } from '../grammar/grammar.js';
import type { BlockRule, ValueRule } from '../grammar/rules.js';
import { valueFault } from '../grammar/values.js';
import { type Block, lineOf, type Value } from '../tree/deck.js';

/**
 * Reads a block with its defaults. What the grammar check refuses reads as NaN or as empty text, so the checks of the
 * model can go on past it: they are written so that neither raises a second error.
 */
export class View {
  constructor(
    readonly block: Block,
    private readonly rule: BlockRule,
    private readonly findings: Findings,
    /** False for the stand-in of a block that the deck leaves out. */
    readonly present = true,
  ) {}

  child(name: string): View {
    const absent = { name, attributes: {}, children: [], line: this.block.line };
    return this.children(name)[0] ?? new View(absent, childRules(this.rule).get(name)!, this.findings, false);
  }

  children(name: string): View[] {
    const rule = childRules(this.rule).get(name)!;
    return this.block.children.filter((child) => child.name === name).map((b) => new View(b, rule, this.findings));
  }

  /** Of the whole deck, so far. */
  get isFaultless(): boolean {
    return this.findings.errors.isEmpty;
  }

  has(attribute: string): boolean {
    return this.block.attributes[attribute] !== undefined;
  }

  /** The attribute, or without one the block's own value. */
  number(attribute?: string): number {
    return (this.validValue(attribute) as number | undefined) ?? NaN;
  }

  optionalNumber(attribute?: string): number | undefined {
    return (attribute ? this.has(attribute) : this.present) ? this.number(attribute) : undefined;
  }

  numbers(attribute?: string): readonly number[] {
    return (this.validValue(attribute) as number[] | undefined) ?? Array(this.ruleOf(attribute).count).fill(NaN);
  }

  text(attribute: string): string {
    return (this.validValue(attribute) as string | undefined) ?? '';
  }

  flag(attribute: string): boolean {
    return this.text(attribute) === 'yes';
  }

  error(kind: string, message: string | (() => string), attribute?: string): undefined {
    this.findings.errors.add(kind, lineOf(this.block, attribute), message);
  }

  warn(kind: string, message: string, attribute?: string): undefined {
    this.findings.warnings.add(kind, lineOf(this.block, attribute), message);
  }

  private ruleOf(attribute?: string): ValueRule {
    return attribute ? this.rule.attributes![attribute] : this.rule.value!;
  }

  private validValue(attribute?: string): Value | undefined {
    const rule = this.ruleOf(attribute);
    const value = attribute ? attributeOf(this.block, this.rule, attribute) : (this.block.value ?? rule.default);
    return value === undefined || valueFault(value, rule) ? undefined : value;
  }
}

/** Blocks of one kind by their ID, in any letter case. It reports an ID that is used twice. */
export class Names<T> {
  private readonly entries = new Map<string, { name: string; item: T; line?: number }>();

  /** `kind` names the blocks in messages. */
  constructor(private readonly kind: string) {}

  add(view: View, item: T, name = view.text('ID')): void {
    const earlier = this.entries.get(nameKey(name));
    if (!earlier) this.entries.set(nameKey(name), { name, item, line: view.block.line });
    else if (name !== '') {
      view.error(
        'repeated name',
        `the name ${quote(name)} is already taken${onLine(earlier.line)}; choose another`,
        'ID',
      );
    }
  }

  get(name: string): T | undefined {
    return this.entries.get(nameKey(name))?.item;
  }

  /** What an attribute refers to. It reports a name that is unknown. */
  find(view: View, attribute: string): T | undefined {
    const name = view.text(attribute);
    if (name === '') return undefined;
    const message = (): string => `${attribute}=${quote(name)} names no ${this.kind}; ${this.advice(name)}`;
    return this.get(name) ?? view.error(`unknown ${this.kind}`, message, attribute);
  }

  private advice(name: string): string {
    const known = [...this.entries.values()].map((entry) => entry.name);
    return known.length > 0 ? suggest(name, known, quote) : 'define it';
  }
}

export function checkNamesDiffer(views: readonly View[]): void {
  const names = new Names<View>('block');
  for (const view of views) names.add(view, view);
}
