// NAME.o: the input's echo, then a table for each group at each printout.
import type { Model, OutputGroups } from '../../model/model.js';
import type { Frame } from '../result.js';
import { TOOL_QUANTITIES, valuesAt, type Field, type Printout } from './printout.js';
import { NumberFormat, oneLine, oneWord, TextFile, timeText } from './text-file.js';

export function momentInWords({ stages }: Model, { stage, step, time }: Frame): string {
  return `STAGE ${oneWord(stages[stage].name)} STEP ${step} TIME ${timeText(time)}`;
}

export class Listing {
  private readonly file: TextFile;
  private readonly format: NumberFormat;

  constructor(
    path: string,
    private readonly model: Model,
    heading: string[],
    echo: string,
  ) {
    this.format = new NumberFormat(model.outputPrecision);
    this.file = new TextFile(path);
    this.file.line([...heading, '', 'INPUT', echo.trimEnd(), 'END OF INPUT'].join('\n'));
  }

  add(printout: Printout): void {
    const { frame, fields, parameter } = printout;
    const subject = parameter === undefined ? 'RESULTS' : `DERIVATIVES BY ${oneWord(parameter)}`;
    this.file.line(`\n${subject} AT ${momentInWords(this.model, frame)}`);
    for (const group of new Set(fields.map((field) => field.group))) {
      this.writeSheet(
        fields.filter((field) => field.group === group),
        frame,
      );
      this.writeTools(group, printout);
    }
    this.file.flush();
  }

  end(lines: string[]): void {
    this.file.line(['', ...lines.map(oneLine)].join('\n'));
  }

  close(): void {
    this.file.close();
  }

  private writeSheet(fields: Field[], { penetrations }: Frame): void {
    const [{ group, on }] = fields;
    const { nodeIds, elementIds } = this.model.sheet;
    this.file.line(`\n${group.toUpperCase()}`);
    this.file.line(
      this.format.row(
        on === 'nodes' ? 'node' : 'element',
        fields.flatMap(({ components }) => components),
      ),
    );
    (on === 'nodes' ? nodeIds : elementIds).forEach((id, index) => {
      if (group === 'contact' && penetrations[index] === 0) return;
      this.file.line(
        this.format.row(
          id,
          fields.flatMap((field) => [...valuesAt(field, index)]),
        ),
      );
    });
  }

  private writeTools(group: keyof OutputGroups, { tools }: Printout): void {
    const quantity = TOOL_QUANTITIES.find((each) => each.group === group);
    if (!quantity || tools.length === 0) return;
    this.file.line(`\n${this.format.row('tool', quantity.components)}`);
    tools.forEach((tool, k) => this.file.line(this.format.row(oneWord(this.model.tools[k].name), tool[quantity.key])));
  }
}
