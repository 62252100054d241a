import { formatProblem } from '../../../../src/errors.js';
import { decodeText } from '../../../../src/text/decode.js';
import { quote } from '../../../../src/text/wording.js';
import type { Path } from '../../../../src/text/yaml-source.js';
import { FormulaError, type Expression } from '../../../plan/formulas/expression.js';
import { evaluateAt } from '../../../plan/formulas/interpreter.js';
import { parseFormula } from '../../../plan/formulas/parser.js';
import { checkFormula, readsFaultyName } from '../../../plan/formulas/read-formula.js';
import type { ModelContext } from '../../../plan/plan-model.js';
import { FORMAT_ADVICE, formatNumber, isFormat, type Slot, type Template } from './template.js';

/** A backslash keeps `{{` as it is. */
const PLACEHOLDER = /(\\\{\{|\{\{(?!\{).*?(?:\}\}|$))/m;

function split(whole: string, slotOf: (placeholder: string, line: number) => Slot): Template['parts'] {
  let line = 1;
  return whole.split(PLACEHOLDER).map((piece, index) => {
    if (index % 2 === 1) return piece.startsWith('\\') ? '{{' : slotOf(piece, line);
    line += piece.split('\n').length - 1;
    return piece;
  });
}

/** Turns the placeholders of a model's templates and arguments into inputs of its runs. */
export class TemplateReader {
  /** `inputs` grows by one formula for each placeholder. */
  constructor(
    private readonly inputs: Expression[],
    private readonly context: ModelContext,
  ) {}

  /** All but its placeholders is kept byte for byte, as Latin-1, whatever its encoding and its line ends. */
  file(name: string, content: Buffer, path: Path): Template {
    const parts = split(content.toString('latin1'), (text, line) => {
      const report = (message: string): void =>
        this.context.source.report(path, formatProblem({ file: name, line, message }));
      return { ...this.slot(decodeText(Buffer.from(text, 'latin1')), report), line };
    });
    if (parts.every((part) => typeof part === 'string')) {
      const advice = content.includes(0) ? 'save it as UTF-8 rather than UTF-16' : 'add one, or list it in model.files';
      this.context.source.warn(path, `${name} has no {{ formula }}, so every run gets the same text; ${advice}`);
    }
    return { name, parts };
  }

  argument(text: string, path: Path): Template {
    const slot = (each: string): Slot => this.slot(each, (message) => this.context.source.report(path, message));
    return { name: 'model.command', parts: split(text, slot) };
  }

  private slot(placeholder: string, report: (message: string) => void): Slot {
    const [written, ...rest] = placeholder.slice(2, -2).split('|');
    const format = rest.length > 0 ? rest.join('|').trim() : undefined;
    try {
      if (!placeholder.endsWith('}}')) throw new RangeError('add }} on this line, or write \\{{ to keep the braces');
      if (format !== undefined && !isFormat(format)) throw new RangeError(FORMAT_ADVICE);
      const formula = parseFormula(written);
      checkFormula(formula, this.context.vocabulary);
      const nominal = readsFaultyName(formula, this.context.nominal) ? 0 : evaluateAt(formula, this.context.nominal);
      if (!Number.isFinite(nominal))
        throw new RangeError(`it gives ${nominal} at the nominal values; check the formula`);
      formatNumber(nominal, format);
      this.inputs.push(formula);
    } catch (error) {
      if (!(error instanceof FormulaError || error instanceof RangeError)) throw error;
      report(`in ${quote(placeholder)}: ${error.message}`);
    }
    return { input: this.inputs.length - 1, format };
  }
}
