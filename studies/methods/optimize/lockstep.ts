import type { Coordinates } from '../space.js';
import type { Problem, Slopes, Trial } from './problem.js';
import { Search } from './search.js';

interface Request {
  points: readonly Coordinates[];
  forSlopes: boolean;
  slopesOf: readonly Trial[];
  resolve(answer: { trials: Trial[]; slopes: (Slopes | undefined)[] }): void;
  reject(error: unknown): void;
}

/** Answers its lanes only when all of them wait, and in their order, so that timing cannot change a result. */
class Gate {
  private readonly waiting = new Map<number, Request>();

  constructor(
    private readonly search: Search,
    private running: number,
  ) {}

  lane(index: number): Problem {
    const ask = (request: Omit<Request, 'resolve' | 'reject'>): Promise<Parameters<Request['resolve']>[0]> =>
      new Promise((resolve, reject) => {
        this.waiting.set(index, { ...request, resolve, reject });
        this.openIfFull();
      });
    return {
      ...this.search.problem,
      evaluate: async (points, forSlopes) => (await ask({ points, forSlopes, slopesOf: [] })).trials,
      slopes: async (slopesOf) => (await ask({ points: [], forSlopes: false, slopesOf })).slopes,
    };
  }

  leave(): void {
    this.running--;
    this.openIfFull();
  }

  private openIfFull(): void {
    if (this.running === 0 || this.waiting.size < this.running) return;
    const requests = [...this.waiting].sort(([a], [b]) => a - b).map(([, request]) => request);
    this.waiting.clear();
    this.answer(requests).catch((error) => requests.forEach(({ reject }) => reject(error)));
  }

  private async answer(requests: readonly Request[]): Promise<void> {
    const forSlopes = requests.some((request) => request.forSlopes);
    const trials = await this.search.evaluate(
      requests.flatMap(({ points }) => points),
      forSlopes,
    );
    const slopes = await this.search.slopes(requests.flatMap(({ slopesOf }) => slopesOf));
    for (const { points, slopesOf, resolve } of requests) {
      resolve({ trials: trials.splice(0, points.length), slopes: slopes.splice(0, slopesOf.length) });
    }
  }
}

/** Runs several searches side by side. Their evaluations share batches, which keeps several jobs busy. */
export async function inLockstep<Result>(
  search: Search,
  tasks: readonly ((lane: Search) => Promise<Result>)[],
): Promise<Result[]> {
  const gate = new Gate(search, tasks.length);
  const ends = await Promise.allSettled(
    tasks.map((task, index) => task(new Search(gate.lane(index), search.judge)).finally(() => gate.leave())),
  );
  return ends.map((end) => {
    if (end.status === 'rejected') throw end.reason;
    return end.value;
  });
}
