// NAME.fld: the points of the forming limit diagram at each printout.
import type { Model } from '../../model/model.js';
import { momentInWords } from './listing.js';
import type { Printout } from './printout.js';
import { NumberFormat, TextFile } from './text-file.js';

const COLUMNS = ['MajorStrain', 'MinorStrain', 'TransverseStrain'];

export class PrincipalStrainFile {
  private readonly file: TextFile;
  private readonly format: NumberFormat;

  constructor(
    path: string,
    private readonly model: Model,
  ) {
    this.format = new NumberFormat(model.outputPrecision);
    this.file = new TextFile(path);
    this.file.line('# Principal true strains of the mid-surface: element, major, minor, through the thickness');
  }

  add({ frame, fields }: Printout): void {
    const columns = COLUMNS.map((name) => fields.find((field) => field.name === name)!.values);
    this.file.line(`# ${momentInWords(this.model, frame)}`);
    this.model.sheet.elementIds.forEach((id, k) =>
      this.file.line(
        this.format.row(
          id,
          columns.map((values) => values[k]),
        ),
      ),
    );
    this.file.flush();
  }

  close(): void {
    this.file.close();
  }
}
