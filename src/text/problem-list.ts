import { InputError, type Problem } from '../errors.js';

const MOST_OF_A_KIND = 10;

/** Gathers a file's problems, so that the user sees all at once, but not a flood of like ones. */
export class ProblemList {
  private readonly kinds = new Map<string, { shown: Problem[]; hidden: number }>();

  constructor(readonly file: string) {}

  get isEmpty(): boolean {
    return this.kinds.size === 0;
  }

  /** Problems of one `kind` are alike. A message that is costly to make can be a function. */
  add(kind: string, line: number | undefined, message: string | (() => string)): void {
    const group = this.kinds.get(kind) ?? { shown: [], hidden: 0 };
    this.kinds.set(kind, group);
    if (group.shown.length === MOST_OF_A_KIND) group.hidden++;
    else {
      const text = typeof message === 'string' ? message : message();
      const repeated = group.shown.some((problem) => problem.line === line && problem.message === text);
      if (!repeated) group.shown.push({ file: this.file, line, message: text });
    }
  }

  /** In the order of their lines. */
  list(): Problem[] {
    const problems = [...this.kinds.values()].flatMap(({ shown, hidden }) => {
      const last = shown[shown.length - 1];
      return hidden === 0
        ? shown
        : shown.with(-1, { ...last, message: `${last.message} (and ${hidden} more like it)` });
    });
    return problems.sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
  }

  throwIfAny(): void {
    if (!this.isEmpty) throw new InputError(this.list());
  }
}
