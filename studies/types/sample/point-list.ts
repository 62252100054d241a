// The points to evaluate, from a table whose headings name variables.
import { InputError } from '../../../src/errors.js';
import { closest, nameFinder } from '../../../src/text/names.js';
import { isNumeric } from '../../../src/text/table/cell-numbers.js';
import { delimiterOf, isUnitRow, rowsOf, TABLE_LIMITS, TableBody, type Row } from '../../../src/text/table/table.js';
import { listOf, quote, rounded } from '../../../src/text/wording.js';
import type { StudyContext } from '../../methods/method.js';
import type { Points } from '../../plan/evaluator.js';
import { constantColumn, type Column } from '../../plan/formulas/interpreter.js';
import {
  designPoints,
  distributionAt,
  fixedValues,
  nominalPoint,
  repeatedPoint,
  type Variables,
} from '../../plan/variables/variables.js';

interface PointList extends Points {
  /** The variables that the table gives. */
  names: string[];
  lines: number[];
}

/** Besides the responses, evaluations.csv has these, and may be read back. */
const OWN_COLUMNS = /^(evaluation|failed_because|study\..*)$/;
/** In standard deviations. A value further from its mean is likelier to be in other units. */
const FARTHEST = 10;

/** `Holder force [N]` names holder_force. */
const nameIn = (heading: string): string =>
  heading
    .slice(0, 200)
    .replace(/\s*[[(,/].*$/s, '')
    .trim()
    .replace(/[\s-]+/g, '_');

/** Of the rows above the first that is all numbers, the last that names the most variables. */
function headingRow(rows: readonly Row[], isVariable: (heading: string) => boolean): number {
  const end = rows.findIndex(({ cells, isComment }) => !isComment && cells.every(isNumeric));
  const counts = rows
    .slice(0, Math.min(100, end < 0 ? Infinity : end))
    .map(({ cells }) => cells.filter(isVariable).length);
  const most = Math.max(0, ...counts);
  return most > 0 ? counts.lastIndexOf(most) : -1;
}

function tableOf(text: string, file: string, variables: string[]): { headings: Row; body: TableBody } {
  const find = nameFinder(variables);
  const isVariable = (heading: string): boolean => find(nameIn(heading)) !== undefined;
  // In a single column, commas and spaces are part of the numbers.
  const lines = text
    .slice(0, 10_000)
    .split('\n')
    .filter((line) => line.trim());
  const lone = lines.findIndex((line) => !/[,;\t]/.test(line) && isVariable(line.replace(/["#]/g, '')));
  const isSingle = lone >= 0 && /^[\s"]*[-+.\d[(]/.test(lines[lone + 1] ?? '') && !/[\])]\s+\S/.test(lines[lone]);
  const delimiter = isSingle ? '\t' : delimiterOf(text);
  const rows = rowsOf(text, delimiter, file);
  const at = headingRow(rows, isVariable);
  if (at < 0) {
    const message = `no row of headings names a variable; above the numbers, write names from ${listOf(variables, 'and')}`;
    throw new InputError([{ file, line: rows[0]?.line ?? 1, message }]);
  }
  const hasUnitRow = at + 2 < rows.length && isUnitRow(rows[at + 1]);
  const width = rows[at].cells.length;
  return { headings: rows[at], body: new TableBody(rows.slice(at + (hasUnitRow ? 2 : 1)), { file, delimiter, width }) };
}

function usualRange(name: string, variables: Variables): [number, number] {
  const design = variables.design.find((each) => each.name === name);
  if (design) return [design.lower, design.upper];
  const { mean, std } = distributionAt(
    variables.random.find((each) => each.name === name)!,
    fixedValues(variables),
  );
  return [mean - FARTHEST * std, mean + FARTHEST * std];
}

/** Reads the file that the plan calls `name`. Throws an `InputError` that names its lines. */
export function readPointList(name: string, { source, variables, responses }: StudyContext): PointList {
  const { files } = source;
  const [file, all] = [files.pathOf(name), [...nominalPoint(variables).keys()]];
  const { headings, body } = tableOf(files.text(name, TABLE_LIMITS.bytes), file, all);
  const { problems, rows } = body;
  const find = nameFinder([...all, ...responses]);
  const named = headings.cells.map((heading) => find(nameIn(heading)));
  const given = new Map<string, Column>();
  headings.cells.forEach((heading, column) => {
    const [variable, { line }] = [named[column], headings];
    if (variable === undefined ? OWN_COLUMNS.test(heading) : responses.includes(variable)) return;
    if (variable === undefined) {
      const near =
        column < 100 &&
        closest(
          nameIn(heading),
          all.filter((each) => !named.includes(each)),
        );
      if (near) problems.add('heading', line, `the plan has no variable ${quote(heading)}; did you mean ${near}?`);
      else if (column < 100 && (heading !== '' || column > 0) && rows.some(({ cells }) => cells[column])) {
        files.warn({
          file,
          line,
          message: `column ${column + 1}, ${quote(heading)}, names no variable, and is not read`,
        });
      }
    } else if (given.has(variable)) problems.add('heading', line, `two columns name ${variable}; keep one`);
    else if (variables.constants.has(variable)) {
      problems.add('heading', line, `${variable} is a constant; in the plan, give it a range, as {lower: 0, upper: 1}`);
    } else given.set(variable, body.numbers(column, heading));
  });
  problems.throwIfAny();
  for (const [variable, values] of given) {
    const [low, high] = usualRange(variable, variables);
    const row = values.findIndex((value) => value < low || value > high);
    if (row < 0) continue;
    const range = `the plan has it from ${rounded(low, 3)} to ${rounded(high, 3)}`;
    files.warn({
      file,
      line: rows[row].line,
      message: `${variable} is ${values[row]}, and ${range}; are the units the same?`,
    });
  }
  return { ...completed(given, variables, rows.length), names: [...given.keys()], lines: rows.map(({ line }) => line) };
}

/** The other variables stay at their initial values, and at the means that each row's design gives them. */
function completed(given: ReadonlyMap<string, Column>, variables: Variables, count: number): Points {
  const design = variables.design.map(({ name, initial }) => given.get(name) ?? constantColumn(count, initial));
  const { values } =
    design.length > 0 ? designPoints(variables, design) : repeatedPoint(nominalPoint(variables), count);
  return { count, values: new Map([...values, ...given]) };
}
