import { FormulaError, namesIn, type Call, type Expression } from '../formulas/expression.js';
import { evaluateAt } from '../formulas/interpreter.js';
import type { ModelContext, PlanModel } from '../models/model-kind.js';
import { checkFormula, readFormula, type Vocabulary } from './read-formula.js';
import type { Path } from '../../src/text/yaml-source.js';

/** The formulas to work out at every point: the plan's responses, and what its study adds. */
export class Quantities {
  /** Each comes after those that it reads. */
  readonly formulas = new Map<string, Expression>();
  /** The calls in them that read the model's outputs. */
  readonly outputCalls: Call[] = [];
  readonly vocabulary: Vocabulary;

  constructor(
    private readonly context: ModelContext,
    model: PlanModel | undefined,
  ) {
    const { declared } = context.vocabulary;
    const reach = 'variables and responses';
    this.vocabulary = model
      ? {
          names: declared,
          declared,
          reach,
          functions: { names: model.functions, accept: (call) => this.accept(call, model) },
        }
      : { names: declared, declared, reach, functionAdvice: ' (results of a run need a model block)' };
  }

  /** Reads a formula of variables, responses and model outputs. `demand` may throw a further `FormulaError`. */
  read(written: string | number, path: Path, demand?: (expression: Expression) => unknown): Expression | undefined {
    return readFormula(written, { source: this.context.source, path, vocabulary: this.vocabulary }, demand);
  }

  /** Responses may read each other in any order, but not in a circle. */
  addResponses(block: Record<string, string | number>): void {
    const waiting = new Map(Object.entries(block).map(([name, text]) => [name, this.read(text, ['responses', name])]));
    const add = (name: string, readers: string[]): void => {
      if (readers.includes(name)) {
        const circle = [...readers.slice(readers.indexOf(name)), name].join(' -> ');
        return this.context.source.report(['responses', name], `it depends on itself (${circle}); break the circle`);
      }
      const formula = waiting.get(name);
      if (!formula) return;
      for (const read of namesIn(formula)) add(read, [...readers, name]);
      waiting.delete(name);
      this.formulas.set(name, formula);
    };
    for (const name of Object.keys(block)) add(name, []);
  }

  /** Has a study's formula worked out at every point. Gives the name of its column, which no response can have. */
  add(label: string, formula: Expression): string {
    const name = `study.${label}`;
    this.formulas.set(name, formula);
    return name;
  }

  private accept(call: Call, model: PlanModel): void {
    const args = call.args.map((arg) => {
      if (arg.kind === 'text') return arg.value;
      // A bare word is likelier a tool's name without its quotes than a misspelt variable.
      if (arg.kind === 'name' && !this.vocabulary.declared.has(arg.name)) this.refuseBareWord(call, arg.name, model);
      checkFormula(arg, this.context.vocabulary);
      return evaluateAt(arg, this.context.nominal);
    });
    const problem = model.checkOutput({ name: call.name, args });
    if (problem) throw new FormulaError(problem, call.at);
    this.outputCalls.push(call);
  }

  private refuseBareWord({ name, at }: Call, word: string, model: PlanModel): void {
    if (!model.checkOutput({ name, args: [word] }))
      throw new FormulaError(`quotes are missing; write ${name}('${word}')`, at);
  }
}
