import { AtomicFile } from '../../../src/files.js';
import { textCells } from '../../../src/text/escape.js';
import type { Batch } from '../../plan/evaluator.js';
import type { Plan } from '../../plan/plan.js';

/** Formulas give millions of points in seconds. Their table stops while a spreadsheet can still open it. */
const FORMULA_LIMITS = { rows: 100_000, cells: 1_000_000 };

/** In a study with a guide, this last column but one names its solver in the rows that it made. */
export const GUIDE_COLUMN = 'study.guide';

/** evaluations.csv: a row for each evaluation, in the order in which the method asked. */
export class EvaluationTable extends AtomicFile {
  rows = 0;
  private readonly names: string[];
  private readonly maxRows: number;
  private readonly guide?: string;

  constructor(path: string, { variables, responses, quantities, model, run, study }: Plan) {
    super(path);
    const varying = [...variables.design, ...variables.random].map(({ name }) => name);
    this.names = [...new Set([...varying, ...responses, ...quantities.formulas.keys()])];
    const formulaRows = Math.min(FORMULA_LIMITS.rows, Math.floor(FORMULA_LIMITS.cells / this.names.length));
    this.maxRows = run.table_rows ?? (model ? Infinity : formulaRows);
    this.guide = study.guide?.solver;
    this.append(
      `${textCells(['evaluation', ...this.names, ...(this.guide ? [GUIDE_COLUMN] : []), 'failed_because'])}\n`,
    );
  }

  add({ count, values, failures, isGuide }: Batch): void {
    const columns = this.names.map((name) => values.get(name)!);
    let text = '';
    for (let row = 0; row < count && this.rows < this.maxRows; row++) {
      text += ++this.rows;
      for (const column of columns) text += Number.isFinite(column[row]) ? `,${column[row]}` : ',';
      if (this.guide) text += isGuide ? `,${this.guide}` : ',';
      const reason = failures.get(row);
      text += reason === undefined ? ',\n' : `,${textCells([reason.replace(/\s+/g, ' ')])}\n`;
    }
    if (text) this.append(text);
  }
}
