/** Something to tell the user about a place in one of their files. */
export interface Problem {
  file: string;
  line?: number;
  /** What is wrong, and what to write instead. */
  message: string;
}

export function formatProblem({ file, line, message }: Problem): string {
  return `${file}${line === undefined ? '' : `:${line}`}: ${message}`;
}

/** The user's input is wrong. It carries every problem found, not only the first. Exit status 2. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(readonly problems: readonly Problem[]) {
    super(problems.map(formatProblem).join('\n'));
  }
}

/** The input was accepted, but the run could not finish. Exit status 1. */
export class RunError extends Error {
  override readonly name: string = 'RunError';
}

/** What the action gives, or else the error of this kind that it throws. Any other error goes on. */
export function attempt<T, E extends Error>(kind: new (...args: never[]) => E, action: () => T): T | E {
  try {
    return action();
  } catch (error) {
    if (error instanceof kind) return error;
    throw error;
  }
}
