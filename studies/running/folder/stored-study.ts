import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { grouped } from '../../../src/text/wording.js';
import { spelledAs } from '../../../src/text/names.js';
import { indexedRuns } from './kept-runs.js';
import { FILES, readManifest, type Manifest } from './manifest.js';
import { GUIDE_COLUMN } from './table.js';

/** Plenty for any chart, and read in a few hundredths of a second. */
const MOST = { rows: 10_000, cells: 50_000 };
const NEWLINE = 10;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** About `most` of the items, spread evenly. A fixed stride would pick one corner of a Sobol' design or a grid. */
export function thinned<Item>(items: Item[], most: number): Item[] {
  return items.length <= most ? items : items.filter((_, k) => (k * GOLDEN) % 1 < most / items.length);
}

/** Only the rows that are drawn need to become text. */
function rowStarts(table: Buffer): number[] {
  const starts = [];
  for (let end = table.indexOf(NEWLINE); end >= 0; end = table.indexOf(NEWLINE, end + 1)) starts.push(end + 1);
  return starts.slice(0, -1);
}

/** A study's folder, as its report reads it. */
export class StoredStudy {
  readonly manifest: Manifest;
  readonly responses: string[];
  /** Those that the study varied. */
  readonly variables: string[];
  /** Of evaluations.csv: the rows that have an answer and are not a guide's, or a fair sample of them. */
  readonly columns: ReadonlyMap<string, number[]>;
  readonly rows: number;

  constructor(private readonly directory: string) {
    this.manifest = readManifest(directory)!;
    const table = this.read(FILES.table);
    const lineAt = (start: number): string => table.toString('utf8', start, table.indexOf(NEWLINE, start)).trimEnd();
    const names = lineAt(0).split(',').slice(0, -1);
    const most = Math.min(MOST.rows, Math.max(MOST.cells / names.length, 1000));
    const sample = thinned(rowStarts(table), most).map(lineAt);
    const ending = names.includes(GUIDE_COLUMN) ? ',,' : ',';
    const cells = sample.filter((line) => line.endsWith(ending)).map((line) => line.split(','));
    this.columns = new Map(names.map((name, column) => [name, cells.map((row) => parseFloat(row[column]))]));
    this.rows = cells.length;
    this.responses = Object.keys(this.planBlock('responses')).filter((name) => this.columns.has(name));
    this.variables = Object.keys(this.planBlock('variables')).filter((name) => this.varies(name));
  }

  /** As the plan wrote it. */
  planBlock(name: 'responses' | 'variables'): Record<string, unknown> {
    return (this.manifest.plan as Record<string, Record<string, unknown> | null>)[name] ?? {};
  }

  /** The plan's own spelling of a variable or a response. */
  declaredName(written: string): string {
    return spelledAs(written, Object.keys({ ...this.planBlock('variables'), ...this.planBlock('responses') }));
  }

  varies(name: string): boolean {
    return this.columns.get(name)?.some((value, _, [first]) => value !== first) ?? false;
  }

  /** Says so, where the charts do not show every evaluation. */
  coverage(evaluations: number): string[] {
    return this.rows < evaluations
      ? [`These charts rest on ${grouped(this.rows)} of the ${grouped(evaluations)} evaluations.`]
      : [];
  }

  /** Where each evaluation's run has kept its part. */
  keptRuns(): Iterable<[evaluation: number, run: string]> {
    return indexedRuns(this.read(FILES.runIndex).toString(), this.directory);
  }

  private read(name: string): Buffer {
    const path = join(this.directory, name);
    return existsSync(path) ? readFileSync(path) : Buffer.alloc(0);
  }
}
