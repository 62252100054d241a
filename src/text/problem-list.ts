import { formatProblem, InputError, type Problem } from '../errors.js';

/** Gathers a file's problems, so that the user sees all at once, but only the first few of a kind. */
export class ProblemList {
  private readonly kinds = new Map<string, { shown: Problem[]; hidden: number }>();

  constructor(
    readonly file: string,
    private readonly mostOfAKind = 10,
  ) {}

  get isEmpty(): boolean {
    return this.kinds.size === 0;
  }

  /** Problems of one `kind` are alike. A message that is costly to make can be a function. */
  add(kind: string, line: number | undefined, message: string | (() => string)): void {
    const group = this.kinds.get(kind) ?? { shown: [], hidden: 0 };
    this.kinds.set(kind, group);
    if (group.shown.length === this.mostOfAKind) group.hidden++;
    else {
      const text = typeof message === 'string' ? message : message();
      const repeated = group.shown.some((problem) => problem.line === line && problem.message === text);
      if (!repeated) group.shown.push({ file: this.file, line, message: text });
    }
  }

  /** Takes over problems that were found elsewhere, as in a file that this one names. */
  adopt(problems: readonly Problem[]): void {
    for (const problem of problems) this.kinds.set(formatProblem(problem), { shown: [problem], hidden: 0 });
  }

  /** In the order of their lines, and those of other files last. */
  list(): Problem[] {
    const problems = [...this.kinds.values()].flatMap(({ shown, hidden }) => {
      const last = shown[shown.length - 1];
      return hidden === 0
        ? shown
        : shown.with(-1, { ...last, message: `${last.message} (and ${hidden} more like it)` });
    });
    const place = ({ file, line = 0 }: Problem): number => (file === this.file ? line : Number.MAX_SAFE_INTEGER);
    return problems.sort((a, b) => place(a) - place(b));
  }

  /** For a problem that leaves the rest of the file unreadable. */
  stop(line: number, message: string): never {
    this.add('stop', line, message);
    throw new InputError(this.list());
  }

  throwIfAny(): void {
    if (!this.isEmpty) throw new InputError(this.list());
  }
}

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
