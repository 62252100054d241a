// The likeliest of several kriging models of a margin. They differ in their kernel, in their coordinates, and in
// whether they compress large values y to r asinh(y / r), for a linear range r. That keeps the sign, so `model` fails
// where the margin does.
import { meanOf, type Vector } from '../../../src/maths/dense.js';
import { Kriging } from './kriging.js';
import { KERNELS, type KernelName } from './likelihood.js';

/** The same points in each of several sets of coordinates: `views[view][point]`. */
export type Views = readonly (readonly Vector[])[];

interface Candidate {
  view: number;
  /** Values much larger than this are compressed. Infinite for none. */
  linearRange: number;
  model: Kriging;
  cost: number;
}

/** All candidates are fitted again when the data have grown by this factor; the best one always is. */
const GROWTH = 1.25;
/** With this many points, candidates that are this far behind are given up. */
const PRUNING = { points: 50, behind: 40 };
/** Compression has one more parameter, and must pay for it. */
const COMPRESSION_PENALTY = 3;
const RANGE_SEARCH = { factor: 4, steps: 4 };

const compressed = (value: number, linearRange: number): number =>
  linearRange < Infinity ? linearRange * Math.asinh(value / linearRange) : value;

function fitted(
  views: Views,
  values: readonly number[],
  view: number,
  linearRange: number,
  start: Kriging | KernelName,
): Candidate {
  const options = typeof start === 'string' ? { kernels: [start] } : { start };
  const transformed = values.map((value) => compressed(value, linearRange));
  const model = Kriging.fit(views[view], transformed, options);
  const jacobian = (values.length - 1) * meanOf(values.map((value) => 0.5 * Math.log1p((value / linearRange) ** 2)));
  return { view, linearRange, model, cost: model.cost + jacobian + (linearRange < Infinity ? COMPRESSION_PENALTY : 0) };
}

const byCost = (a: Candidate, b: Candidate): number => a.cost - b.cost;

/** Runs gather where the margin is 0, and a range that shrank with them would turn a smooth margin into a step. */
function withBestRange(views: Views, values: readonly number[], start: Candidate): Candidate {
  let best = start;
  for (const factor of start.linearRange < Infinity ? [RANGE_SEARCH.factor, 1 / RANGE_SEARCH.factor] : []) {
    for (let step = 0; step < RANGE_SEARCH.steps; step++) {
      const next = fitted(views, values, best.view, factor * best.linearRange, best.model);
      if (!(next.cost < best.cost)) break;
      best = next;
    }
    if (best !== start) break;
  }
  return best;
}

export class ChosenKriging {
  private candidates: Candidate[] = [];
  private comparedAt = 0;

  /** Only so many of the first views may be compressed: none, for a quantity whose values matter beyond their sign. */
  constructor(private readonly compressedViews = Infinity) {}

  get model(): Kriging {
    return this.candidates[0].model;
  }

  get view(): number {
    return this.candidates[0].view;
  }

  /** A value on the scale of `model`. */
  scaled(value: number): number {
    return compressed(value, this.candidates[0].linearRange);
  }

  /** Takes all the data so far. */
  update(views: Views, values: readonly number[]): void {
    const again = ({ view, linearRange, model }: Candidate): Candidate =>
      fitted(views, values, view, linearRange, model);
    if (values.length < GROWTH * this.comparedAt) {
      this.candidates[0] = again(this.candidates[0]);
      return;
    }
    const early = this.comparedAt < PRUNING.points;
    this.candidates = (early ? this.fresh(views, values) : this.candidates.map(again)).sort(byCost);
    this.candidates[0] = withBestRange(views, values, this.candidates[0]);
    this.comparedAt = values.length;
    const worst = this.candidates[0].cost + PRUNING.behind;
    if (!early) this.candidates = this.candidates.filter(({ cost }) => cost <= worst);
  }

  /** The middle kernel settles the coordinates and the compression, and then the other kernels try those. */
  private fresh(views: Views, values: readonly number[]): Candidate[] {
    const quartile = Float64Array.from(values, Math.abs).sort()[values.length >> 2];
    const linearRanges = (view: number): number[] =>
      view < this.compressedViews && quartile > 0 ? [Infinity, quartile] : [Infinity];
    const forms = views.flatMap((_, view) =>
      linearRanges(view).map((linearRange) => fitted(views, values, view, linearRange, 'matern52')),
    );
    const others = (Object.keys(KERNELS) as KernelName[]).filter((kernel) => kernel !== 'matern52');
    const leading = forms.toSorted(byCost).slice(0, 2);
    return [
      ...forms,
      ...leading.flatMap(({ view, linearRange }) =>
        others.map((kernel) => fitted(views, values, view, linearRange, kernel)),
      ),
    ];
  }
}
