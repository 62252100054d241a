import { median } from 'simple-statistics';
import { legible } from '../../../../src/text/wording.js';
import type { Evaluator } from '../../../plan/evaluator.js';

const TIMED_RUNS = 8;
/** The cheap model runs at every point, so above this share of the accurate one's time it saves little or nothing. */
const MOST_SHARE = 0.5;

/** Times the first runs of two models. Times differ from one day to the next, so they make a notice and no warning. */
export class ModelCosts {
  private readonly seconds = { accurate: [] as number[], cheap: [] as number[] };
  private compared = false;

  constructor(private readonly notify: (message: string) => void) {}

  timing(model: 'accurate' | 'cheap', evaluator: Evaluator): Evaluator {
    return {
      get remaining() {
        return evaluator.remaining;
      },
      expect: (total) => evaluator.expect(total),
      evaluate: async (points, requests) => {
        const batch = await evaluator.evaluate(points, requests);
        for (const { output } of batch.runs?.values() ?? []) this.seconds[model].push(output.seconds);
        this.compare();
        return batch;
      },
    };
  }

  private compare(): void {
    if (this.compared || Object.values(this.seconds).some(({ length }) => length < TIMED_RUNS)) return;
    this.compared = true;
    const [accurate, cheap] = [median(this.seconds.accurate), median(this.seconds.cheap)];
    if (!(cheap > MOST_SHARE * accurate)) return;
    this.notify(
      `The cheap model takes ${legible(cheap, 2)} s a run and the accurate one ${legible(accurate, 2)} s, so ` +
        'multi-fidelity saves little or no time; set cheap_model to a coarser mesh, or use active-learning.',
    );
  }
}
