import { dirname, resolve } from 'node:path';
import { formatProblem, InputError } from '../errors.js';
import { InputFiles } from './input-files.js';
import { closest, nameAmong } from './names.js';
import { ProblemList } from './problem-list.js';
import { readYaml, type YamlData } from './yaml-data.js';
import { YAML_LIMITS } from './yaml-syntax.js';

/** The keys and list indices that lead to a place in a YAML file. Keys may differ from the file's in letter case. */
export type Path = readonly (string | number)[];

const MOST_PROBLEMS = 100;
const LONGEST_KEY = 200;

export function isBlock(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A block whose keys are numpress's own words, with them in lower case. A key that would then repeat stays as it is. */
export function lowerKeys<Value>(value: Value): Value {
  if (!isBlock(value)) return value;
  const taken = new Set(Object.keys(value));
  const entries = Object.entries(value).map(([key, entry]) => {
    const lower = key.trim().toLowerCase();
    if (taken.has(lower)) return [key, entry];
    taken.add(lower);
    return [lower, entry];
  });
  return Object.fromEntries(entries);
}

function pathText(path: Path): string {
  return path
    .map((step, depth) =>
      typeof step === 'number' ? `[${step + 1}]` : `${depth ? '.' : ''}${step.slice(0, LONGEST_KEY)}`,
    )
    .join('');
}

/** A plan or a tooling as the user wrote it. It gathers what is wrong, by line, so that one run shows many mistakes. */
export class YamlSource {
  /** Its outermost keys are in lower case. */
  readonly data: unknown;
  private readonly ownWarnings: ProblemList;
  private readonly problems: ProblemList;
  private readonly otherWarnings = new Set<string>();
  private readonly reported = new Set<string>();
  private lastStop?: InputError;

  private constructor(
    readonly file: string,
    /** Where its relative paths start. */
    readonly directory: string,
    readonly text: string,
    private readonly yaml: Pick<YamlData, 'data'> & Partial<YamlData>,
    /** Those that it names itself, and that no model keeps. */
    readonly files = new InputFiles(directory),
  ) {
    this.data = lowerKeys(yaml.data);
    this.ownWarnings = new ProblemList(file, MOST_PROBLEMS);
    this.problems = new ProblemList(file, MOST_PROBLEMS);
  }

  static fromFile(file: string): YamlSource {
    const { text, files } = InputFiles.open(file, YAML_LIMITS.bytes);
    const yaml = readYaml(text, file);
    const source = new YamlSource(file, dirname(file), text, yaml, files);
    source.problems.adopt(yaml.problems.list());
    return source;
  }

  static fromObject(data: object, directory = '.'): YamlSource {
    return new YamlSource('plan', resolve(directory), JSON.stringify(data, null, 2), { data });
  }

  get warnings(): string[] {
    return [...this.ownWarnings.list().map(formatProblem), ...this.files.warnings, ...this.otherWarnings];
  }

  get isValid(): boolean {
    return this.problems.isEmpty;
  }

  /** No further problem will be shown, so none is worth looking for. */
  get hasTooManyProblems(): boolean {
    return this.reported.size > MOST_PROBLEMS;
  }

  /** A message that is costly to make can be a function. */
  report(path: Path, message: string | (() => string)): void {
    this.reported.add(pathText(path));
    this.note(this.problems, path, message);
  }

  warn(path: Path, message: string): void {
    this.note(this.ownWarnings, path, message);
  }

  /** About the files that it names. */
  addWarnings(warnings: readonly string[]): void {
    for (const warning of warnings) this.otherWarnings.add(warning);
  }

  /** Goes on after an `InputError`, of this file or of one that it names, and keeps its problems for the end. */
  attempt<T>(action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      return this.keep(error);
    }
  }

  /** What `attempt` does with an error. */
  keep(error: unknown): undefined {
    if (!(error instanceof InputError)) throw error;
    if (error !== this.lastStop) this.problems.adopt(error.problems);
  }

  /** Throws an `InputError` with everything reported so far, if anything was. */
  stopOnProblems(): void {
    if (!this.isValid) throw this.refusal();
  }

  refusal(): InputError {
    return (this.lastStop = new InputError(this.problems.list()));
  }

  hasProblemAt(path: Path): boolean {
    return this.reported.has(pathText(path));
  }

  /** Reads the list at `path` with decimal commas from now on. Gives the list, if that changed it. */
  takeDecimalCommas(path: Path): unknown[] | undefined {
    const { value: list } = this.follow(path);
    const reading = this.yaml.decimalReadings?.get(list);
    if (!reading) return undefined;
    this.yaml.decimalReadings!.delete(list);
    (list as unknown[]).length = 0;
    for (const item of reading) (list as unknown[]).push(item);
    return reading;
  }

  private note(list: ProblemList, path: Path, message: string | (() => string)): void {
    const text = (): string => (typeof message === 'string' ? message : message());
    list.add('any', this.follow(path).line, () => (path.length ? `${pathText(path)}: ${text()}` : text()));
  }

  /** As far as the file has the path. */
  private follow(path: Path): { value: unknown; line?: number } {
    let { data: value, firstLine: line } = this.yaml;
    for (const step of path) {
      const lines = this.yaml.lines?.get(value);
      // A list may be short for a block that holds it.
      if (Array.isArray(lines) && typeof step === 'string') continue;
      const key = lines instanceof Map ? this.keyIn(lines, `${step}`, value === this.yaml.data) : step;
      const found = lines instanceof Map ? lines.get(key as string) : lines?.[key as number];
      if (found === undefined) break;
      [value, line] = [(value as Record<string | number, unknown>)[key!], found];
    }
    return { value, line };
  }

  /** An outermost key that is misspelt is read as meant. */
  private keyIn(lines: Map<string, number>, key: string, isOutermost: boolean): string | undefined {
    const mayBeMisspelt = isOutermost && lines.size < MOST_PROBLEMS;
    return nameAmong(lines, key) ?? (mayBeMisspelt ? closest(key, lines.keys()) : undefined);
  }
}
