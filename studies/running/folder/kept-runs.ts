// What a study keeps of each stamping for its report: the formed part, in a few kilobytes. Nothing else needs these
// files, so one that is missing, torn or of a later format is passed over.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { AtomicFile } from '../../../src/files.js';
import { packShape, packValues, type PackedShape } from '../../../src/report/packing.js';
import type { PackedValues } from '../../../src/report/page.js';
import { thinningField } from '../../../src/results/fields.js';
import { type FormingLimit, marginField } from '../../../src/results/forming-limit.js';
import type { Frame } from '../../../src/results/result.js';
import type { Batch } from '../../plan/evaluator.js';

const FORMAT = 1;
const ENDING = '.part.gz';
/** For all the parts of one model. Later runs keep none. */
const MOST_BYTES = 256e6;

/** At the end of its run. Arrays are packed as a report's are. */
export interface KeptPart extends PackedShape {
  thinning: PackedValues;
  /** To the forming limit. Negative is a split. */
  margin: PackedValues;
}

/** Listing a large folder takes longer than a short run, so it gets about this share of a worker's time. */
const LISTING_SHARE = 0.01;

let listing = { folder: '', files: 0, staleAt: 0 };

/** With one more. What other workers have added since the last listing is not counted. */
function filesIn(folder: string): number {
  const start = performance.now();
  if (listing.folder !== folder || start >= listing.staleAt) {
    const files = readdirSync(folder).length;
    listing = { folder, files, staleAt: start + (performance.now() - start) / LISTING_SHARE };
  }
  return ++listing.files;
}

export function keepPart(run: string, frame: Frame, formingLimit?: FormingLimit): void {
  const part: KeptPart = {
    ...packShape(frame),
    thinning: packValues(thinningField(frame)),
    margin: packValues(marginField(frame, formingLimit)),
  };
  const content = gzipSync(JSON.stringify({ format: FORMAT, ...part }));
  try {
    mkdirSync(dirname(run), { recursive: true });
    if (filesIn(dirname(run)) * content.length < MOST_BYTES) writeFileSync(run + ENDING, content);
  } catch {
    // The run's answer matters more than its picture. A full disk is reported by the next write that matters.
  }
}

export function readPart(run: string): KeptPart | undefined {
  try {
    const part = JSON.parse(gunzipSync(readFileSync(run + ENDING)).toString());
    return part.format === FORMAT ? part : undefined;
  } catch {
    return undefined;
  }
}

/** runs.csv: for each evaluation whose run kept something, where that is, from the study's folder. */
export class RunIndex {
  private file?: AtomicFile;
  private evaluations = 0;

  constructor(private readonly path: string) {}

  add({ count, kept = [] }: Batch): void {
    const rows: string[] = [];
    kept.forEach((run, row) => run && rows.push(`${this.evaluations + row + 1},${run}\n`));
    this.evaluations += count;
    if (rows.length === 0) return;
    if (!this.file) rows.unshift('evaluation,run\n');
    (this.file ??= new AtomicFile(this.path)).append(rows.join(''));
  }

  commit(): void {
    this.file?.commit();
  }

  close(): void {
    this.file?.close();
  }
}

/** Each evaluation with the path of its run, for `readPart`. A report needs only a few of a long list. */
export function* indexedRuns(text: string, directory: string): Iterable<[evaluation: number, run: string]> {
  for (const [, evaluation, run] of text.matchAll(/^(\d+),(\w+(?:\/\w+)+)\r?$/gm))
    yield [Number(evaluation), join(directory, run)];
}
