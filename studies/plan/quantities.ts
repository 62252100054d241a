import { nameAmong } from '../../src/text/names.js';
import type { Path } from '../../src/text/yaml-source.js';
import { FormulaError, namesIn, operandsOf, type Call, type Expression } from './formulas/expression.js';
import { evaluateAt, evaluateFormula, type Column, type Scope } from './formulas/interpreter.js';
import { CONSTANTS } from './formulas/operations.js';
import { checkFormula, commaAdvice, readFormula, type Vocabulary } from './formulas/read-formula.js';
import type { ModelContext, PlanModel } from './plan-model.js';
import type { Points } from './variables/variables.js';

const LONGEST_CIRCLE = 20;

export type ModelOutputs = Pick<PlanModel, 'functions' | 'checkOutput'>;

/** The formulas to work out at every point: the plan's responses, and what its study adds. */
export class Quantities {
  /** Each comes after those that it reads. */
  readonly formulas = new Map<string, Expression>();
  /** The calls in them that read the model's outputs. */
  readonly outputCalls: Call[] = [];
  readonly vocabulary: Vocabulary;

  constructor(
    private readonly context: ModelContext,
    model: ModelOutputs | undefined,
  ) {
    const { declared } = context.vocabulary;
    const functions = model && { names: model.functions, accept: (call: Call) => this.accept(call, model) };
    const functionAdvice = model ? undefined : ' (results of a run need a model block)';
    this.vocabulary = { names: declared, declared, reach: 'variables and responses', functions, functionAdvice };
  }

  /** Reads a formula of variables, responses and model outputs. `demand` may throw a further `FormulaError`. */
  read(written: string | number, path: Path, demand?: (expression: Expression) => unknown): Expression | undefined {
    return readFormula(written, { source: this.context.source, path, vocabulary: this.vocabulary }, demand);
  }

  /** Responses may read each other in any order, but not in a circle. */
  addResponses(block: Record<string, string | number>): void {
    const waiting = new Map(Object.entries(block).map(([name, text]) => [name, this.read(text, ['responses', name])]));
    // A response with a variable's name has had its report, and does not read itself.
    for (const name of this.context.vocabulary.names.keys()) waiting.delete(name);
    // A stack of its own, since a chain of responses may be longer than the call stack.
    const readers: { name: string; reads: Iterator<string> }[] = [];
    const open = new Map<string, number>();
    const enter = (name: string): void => {
      const [formula, place] = [waiting.get(name), open.get(name)];
      if (place !== undefined) {
        const circle = (): string =>
          [...readers.slice(place, place + LONGEST_CIRCLE).map((each) => each.name), name].join(' -> ');
        this.context.source.report(['responses', name], () => `it depends on itself (${circle()}); break the circle`);
      } else if (formula) open.set(name, readers.push({ name, reads: namesIn(formula).values() }) - 1);
    };
    for (const first of Object.keys(block)) {
      for (enter(first); readers.length > 0;) {
        const { name, reads } = readers.at(-1)!;
        const next = reads.next();
        if (!next.done) enter(next.value);
        else {
          this.formulas.set(name, waiting.get(name)!);
          for (const names of [waiting, open]) names.delete(name);
          readers.pop();
        }
      }
    }
  }

  /** Has a study's formula worked out at every point. Gives the name of its column, which no response can have. */
  add(label: string, formula: Expression): string {
    const name = `study.${label}`;
    this.formulas.set(name, formula);
    return name;
  }

  /** The parts of these formulas, and of the responses that they read. */
  partsOf(formulas: readonly Expression[]): Expression[] {
    const parts = new Set(formulas);
    for (const part of parts) {
      const response = part.kind === 'name' && this.formulas.get(part.name);
      for (const inner of response ? [response] : operandsOf(part)) parts.add(inner);
    }
    return [...parts];
  }

  /** The points with a further column for each formula. `outputs` has one for each of `outputCalls`. */
  evaluate({ count, values: given }: Points, outputs: readonly Column[]): Scope {
    const values = new Map(given);
    const scope = { count, values, calls: new Map(this.outputCalls.map((call, k) => [call, outputs[k]])) };
    // A formula that is a bare name would share its column.
    for (const [name, formula] of this.formulas) values.set(name, evaluateFormula(formula, scope).slice());
    return scope;
  }

  private accept(call: Call, model: ModelOutputs): void {
    const args = call.args.map((arg) => {
      if (arg.kind === 'text') return arg.value;
      // A bare word is likelier a tool's name without its quotes than a misspelt variable.
      if (arg.kind === 'name' && !nameAmong(this.vocabulary.declared, arg.name))
        this.refuseBareWord(call, arg.name, model);
      checkFormula(arg, this.context.vocabulary);
      return evaluateAt(arg, this.context.nominal);
    });
    const problem = model.checkOutput({ name: call.name, args });
    if (problem) throw new FormulaError(problem + commaAdvice(call), call.at);
    this.outputCalls.push(call);
  }

  private refuseBareWord({ name, at }: Call, word: string, model: ModelOutputs): void {
    if (!CONSTANTS.has(word.toLowerCase()) && !model.checkOutput({ name, args: [word] }))
      throw new FormulaError(`quotes are missing; write ${name}('${word}')`, at);
  }
}
