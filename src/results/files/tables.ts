// The result files that are plain tables.
import type { Model, OutputGroups } from '../../model/model.js';
import { textCells } from '../../text/escape.js';
import type { Frame, SolveResult } from '../result.js';
import { strokeOf } from '../stroke.js';
import { TOOL_QUANTITIES, valuesAt, type Field, type Printout } from './printout.js';
import { NumberFile, oneLine, oneWord, timeText, writeLines } from './text-file.js';

const rowOf = (fields: Field[], index: number): number[] => fields.flatMap((field) => [...valuesAt(field, index)]);

function momentInWords({ stages }: Model, { stage, step, time }: Frame): string {
  return `STAGE ${oneWord(stages[stage].name)} STEP ${step} TIME ${timeText(time)}`;
}

/** NAME.o: the input's echo, then a table for each group at each printout. */
export class Listing extends NumberFile {
  constructor(path: string, model: Model, heading: string[], echo: string) {
    super(path, model);
    this.line([...heading, '', 'INPUT', echo.trimEnd(), 'END OF INPUT'].join('\n'));
  }

  add(printout: Printout): void {
    const { frame, fields, parameter } = printout;
    const subject = parameter === undefined ? 'RESULTS' : `DERIVATIVES BY ${oneWord(parameter)}`;
    this.line(`\n${subject} AT ${momentInWords(this.model, frame)}`);
    for (const group of new Set(fields.map((field) => field.group))) {
      this.writeSheet(group, printout);
      this.writeTools(group, printout);
    }
    this.flush();
  }

  end(lines: string[]): void {
    this.line(['', ...lines.map(oneLine)].join('\n'));
  }

  private writeSheet(group: keyof OutputGroups, printout: Printout): void {
    const fields = printout.fields.filter((field) => field.group === group);
    const [{ on }] = fields;
    const { nodeIds, elementIds } = this.model.sheet;
    const columns = fields.flatMap(({ components }) => components);
    this.line(`\n${group.toUpperCase()}`);
    this.row(on === 'nodes' ? 'node' : 'element', columns);
    (on === 'nodes' ? nodeIds : elementIds).forEach((id, index) => {
      if (group === 'contact' && printout.frame.penetrations[index] === 0) return;
      this.row(id, rowOf(fields, index));
    });
  }

  private writeTools(group: keyof OutputGroups, { tools }: Printout): void {
    const quantity = TOOL_QUANTITIES.find((each) => each.group === group);
    if (!quantity || tools.length === 0) return;
    this.line();
    this.row('tool', quantity.components);
    tools.forEach((tool, k) => this.row(oneWord(this.model.tools[k].name), tool[quantity.key]));
  }
}

const PRINCIPAL_STRAINS = ['MajorStrain', 'MinorStrain', 'TransverseStrain'];

/** NAME.fld: the points of the forming limit diagram at each printout. */
export class PrincipalStrainFile extends NumberFile {
  constructor(path: string, model: Model) {
    super(path, model);
    this.line('# Principal true strains of the mid-surface: element, major, minor, through the thickness');
  }

  add({ frame, fields }: Printout): void {
    const columns = PRINCIPAL_STRAINS.map((name) => fields.find((field) => field.name === name)!);
    this.line(`# ${momentInWords(this.model, frame)}`);
    this.model.sheet.elementIds.forEach((id, k) => this.row(id, rowOf(columns, k)));
    this.flush();
  }
}

const OF_TOOLS = ['displacement', 'force'] as const;

/** NAME.forces.csv: each tool's force against the stroke. */
export function writeToolForces(path: string, result: Pick<SolveResult, 'model' | 'history'>): void {
  const { model, history } = result;
  const stroke = strokeOf(result);
  const headings = model.tools.flatMap(({ name }) =>
    OF_TOOLS.flatMap((key) => [...'xyz'].map((axis) => `${name}.${key}_${axis}`)),
  );
  writeLines(path, (file) => {
    file.line(textCells(['stage', 'time', 'stroke', ...headings]));
    history.forEach(({ stage, time, tools }, point) => {
      const numbers = [
        time,
        stroke?.travel[point] ?? 0,
        ...tools.flatMap((tool) => OF_TOOLS.flatMap((key) => tool[key])),
      ];
      file.line(`${textCells([model.stages[stage].name])},${numbers.join()}`);
    });
  });
}
