// Sequential design on a surrogate: evaluate an initial design and fit, then choose a batch from the fit, evaluate it and
// fit again. Active learning, Bayesian optimization, robust design and the process window differ only in their task.

export const TOO_FEW_ANSWERS = 'Too few evaluations gave an answer to learn from.';

export interface LearningTask<Point, Data> {
  surrogate: {
    /** Whether enough evaluations have answered for a fit. */
    readonly ready: boolean;
    /** Adds a batch to its data, and fits if it can. */
    learn(data: Data): void;
  };
  /** Evaluations. The loop cuts each batch down to them. */
  remaining(): number;
  /** Asked for again while too few evaluations have answered. No points give up. */
  initialDesign(): Point[];
  /** The stopping rule and the choice of a batch: no points stop the loop. It sees the last fit too. */
  nextPoints(): Point[] | Promise<Point[]>;
  evaluate(points: Point[]): Promise<Data>;
}

/** The first fit, or one more batch after it. False where the task or its budget has ended. */
export async function learnOnce<Point, Data>(task: LearningTask<Point, Data>): Promise<boolean> {
  const { surrogate } = task;
  do {
    const wanted = surrogate.ready ? await task.nextPoints() : task.remaining() > 0 ? task.initialDesign() : [];
    const points = wanted.slice(0, task.remaining());
    if (points.length === 0) return false;
    surrogate.learn(await task.evaluate(points));
  } while (!surrogate.ready);
  return true;
}

/** Afterwards, `surrogate.ready` tells whether it got as far as a fit. */
export async function learnUntilDone<Point, Data>(task: LearningTask<Point, Data>): Promise<void> {
  while (await learnOnce(task));
}
