// Pictures of the parts that a study's runs have kept.
import { stillOf } from '../../src/report/packing.js';
import { readPart, type KeptPart } from '../running/folder/kept-runs.js';
import { counted, grouped } from '../../src/text/wording.js';
import { colourMap, type Scale } from '../../src/report/colours.js';
import { text, type Block, type Section } from '../../src/report/page.js';
import { unpackValues } from '../../src/report/unpacking.js';
import type { StoredStudy } from '../running/folder/stored-study.js';

/** More runs hardly change a map, and each takes time to read. */
const MOST = { runs: 2000, values: 2e7 };

const inPercent = (shares: Float64Array): Float64Array => shares.map((share) => 100 * share);

/** Parts side by side, on the same scales. `titles` has one for each evaluation to show. */
export function keptParts(study: StoredStudy, titles: [evaluation: number, title?: string][]): Block[] {
  const runs = new Map(study.keptRuns());
  const shown = titles.flatMap(([evaluation, title]) => {
    const part = runs.has(evaluation) ? readPart(runs.get(evaluation)!) : undefined;
    return part ? { part, title, fields: [inPercent(unpackValues(part.thinning)), unpackValues(part.margin)] } : [];
  });
  const [thinnings, margins] = [0, 1].map((k) => shown.map(({ fields }) => fields[k]));
  const maps = [
    colourMap('Thinning (%)', 'diverging', thinnings),
    colourMap('Margin to the forming limit', 'sequential', margins),
  ];
  return shown.map(({ part, fields, title }) => stillOf(part, maps, fields, { title }));
}

/** Each element's thinning and splits over many runs, by Welford's sums. */
class PartScatter {
  count = 0;
  readonly mean: Float64Array;
  readonly worst: Float64Array;
  private readonly squares: Float64Array;
  private readonly splits: Float64Array;

  constructor(readonly first: KeptPart) {
    const { length } = unpackValues(first.thinning);
    [this.mean, this.squares, this.splits] = [0, 1, 2].map(() => new Float64Array(length));
    this.worst = new Float64Array(length).fill(-Infinity);
  }

  get isFull(): boolean {
    return this.count >= Math.min(MOST.runs, MOST.values / this.mean.length);
  }

  get deviation(): Float64Array {
    return this.squares.map((sum) => Math.sqrt(sum / (this.count - 1)));
  }

  get splitShare(): Float64Array {
    return this.splits.map((splits) => splits / this.count);
  }

  /** A run with another mesh is left out. */
  add(part: KeptPart): void {
    if (part.triangles !== this.first.triangles) return;
    const [thinning, margins] = [part.thinning, part.margin].map(unpackValues);
    const { mean, squares, worst, splits } = this;
    const count = ++this.count;
    for (let k = 0; k < mean.length; k++) {
      const change = thinning[k] - mean[k];
      mean[k] += change / count;
      squares[k] += change * (thinning[k] - mean[k]);
      worst[k] = Math.max(worst[k], thinning[k]);
      if (margins[k] < 0) splits[k]++;
    }
  }
}

/** `isProduction` says that the runs were drawn as production would draw them. */
export function scatterOnPart(study: StoredStudy, evaluations: number, isProduction: boolean): Section[] {
  let scatter: PartScatter | undefined;
  for (const [, run] of study.keptRuns()) {
    const part = readPart(run);
    if (part) (scatter ??= new PartScatter(part)).add(part);
    if (scatter?.isFull) break;
  }
  if (!scatter || scatter.count < 2) return [];
  const layers: [string, Scale, Float64Array][] = [
    ['Standard deviation of thinning (%)', 'sequential', scatter.deviation],
    [isProduction ? 'Probability of a split (%)' : 'Runs that split (%)', 'alarm', scatter.splitShare],
    ['Mean thinning (%)', 'diverging', scatter.mean],
    ['Greatest thinning (%)', 'diverging', scatter.worst],
  ];
  const fields = layers.map(([, , field]) => inPercent(field));
  const maps = layers.map(([label, scale], k) => colourMap(label, scale, [fields[k]]));
  const runs = `${scatter.count < evaluations ? `${grouped(scatter.count)} of the ` : ''}${counted(evaluations, 'run')}`;
  const splits = scatter.splitShare.some(Boolean) ? 'Some of them split' : 'None of them splits anywhere';
  const note = `From ${runs}, drawn on the shape of the first. ${splits}; a split is a strain past the forming limit curve.`;
  return [{ heading: 'Scatter on the part', blocks: [stillOf(scatter.first, maps, fields), text(note)] }];
}
