import { ProblemList } from '../text/problem-list.js';

/** What the checks of one deck have found. */
export class Findings {
  readonly errors: ProblemList;
  readonly warnings: ProblemList;

  constructor(file: string) {
    this.errors = new ProblemList(file);
    this.warnings = new ProblemList(file);
  }
}

/** Points a message at a second place. A deck that was built in memory has no lines. */
export const onLine = (line: number | undefined): string => (line === undefined ? '' : ` on line ${line}`);
