// Runs several searches side by side, with shared batches that keep several jobs busy. They are answered only when all
// of them wait, and in their order, so that timing cannot change a result.
import type { Coordinates } from '../space.js';
import type { Jacobian, Problem, Trial } from './problem.js';
import { Search } from './search.js';

interface Request {
  points: readonly Coordinates[];
  forSlopes: boolean;
  slopesOf: readonly Trial[];
}

type Answer = { trials: Trial[]; slopes: (Jacobian | undefined)[] };
type Waiting = Request & { resolve(answer: Answer): void; reject(error: unknown): void };

async function answerAll(search: Search, requests: readonly Waiting[]): Promise<void> {
  const forSlopes = requests.some((request) => request.forSlopes);
  const allPoints = requests.flatMap(({ points }) => points);
  const trials = await search.evaluate(allPoints, forSlopes);
  const slopes = await search.slopes(requests.flatMap(({ slopesOf }) => slopesOf));
  for (const { points, slopesOf, resolve } of requests) {
    resolve({ trials: trials.splice(0, points.length), slopes: slopes.splice(0, slopesOf.length) });
  }
}

export async function searchInParallel<Result>(
  search: Search,
  tasks: ((own: Search) => Promise<Result>)[],
): Promise<Result[]> {
  const waiting = new Map<number, Waiting>();
  let running = tasks.length;

  function answerIfAllWait(): void {
    if (running === 0 || waiting.size < running) return;
    const requests = [...waiting].sort(([a], [b]) => a - b).map(([, request]) => request);
    waiting.clear();
    answerAll(search, requests).catch((error) => requests.forEach(({ reject }) => reject(error)));
  }

  function start(task: (own: Search) => Promise<Result>, index: number): Promise<Result> {
    const ask = (request: Request): Promise<Answer> =>
      new Promise((resolve, reject) => {
        waiting.set(index, { ...request, resolve, reject });
        answerIfAllWait();
      });
    const problem: Problem = {
      ...search.problem,
      evaluate: async (points, forSlopes) => (await ask({ points, forSlopes, slopesOf: [] })).trials,
      slopes: async (slopesOf) => (await ask({ points: [], forSlopes: false, slopesOf })).slopes,
    };
    return task(new Search(problem, search.ranking)).finally(() => {
      running--;
      answerIfAllWait();
    });
  }

  return (await Promise.allSettled(tasks.map(start))).map((end) => {
    if (end.status === 'rejected') throw end.reason;
    return end.value;
  });
}
