import { dirname, resolve } from 'node:path';
import { isAlias, isMap, isScalar, isSeq, LineCounter, parseDocument, type Document, type YAMLError } from 'yaml';
import { formatProblem, InputError, type Problem } from '../errors.js';
import { readText } from './decode.js';

/** The keys and list indices that lead to a place in a YAML file. */
export type Path = readonly (string | number)[];

const MAX_BYTES = 10_000_000;
const QUOTE_FORMULA = "put a formula that holds ': ' in quotes, and start all keys of a block in the same column";
const YAML_ADVICE: Partial<Record<YAMLError['code'], string>> = {
  BLOCK_AS_IMPLICIT_KEY: QUOTE_FORMULA,
  BLOCK_IN_FLOW: "separate the entries inside { } with commas, and put a formula that holds ': ' in quotes",
  BAD_INDENT: 'close every { and [, and start all keys of a block in the same column',
  MULTILINE_IMPLICIT_KEY: "write each entry as 'key: value', with a space after the colon",
  DUPLICATE_KEY: 'remove or rename one of them',
  TAB_AS_INDENT: 'indent with spaces',
  MULTIPLE_DOCS: "keep one document in a file, without a further '---'",
};
const GENERAL_ADVICE = 'check the brackets and the indentation, and put text that holds [ ] { } or : in quotes';

function yamlProblem(error: YAMLError): string {
  const cause = error.message.split(/[;\n]/)[0];
  return `this is not valid YAML (${cause}); ${YAML_ADVICE[error.code] ?? GENERAL_ADVICE}`;
}

function offsetOf(document: Document, path: Path): number {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const step of path) {
    if (isAlias(node)) node = node.resolve(document);
    const pair = isMap(node) && node.items.find(({ key }) => isScalar(key) && `${key.value}` === `${step}`);
    const found = pair ? pair.key : isSeq(node) && node.items[Number(step)];
    if (!found) break;
    offset = (found as { range?: number[] }).range?.[0] ?? offset;
    node = pair ? pair.value : found;
  }
  return offset;
}

function pathText(path: Path): string {
  return path
    .map((step, depth) => (typeof step === 'number' ? `[${step + 1}]` : `${depth ? '.' : ''}${step}`))
    .join('');
}

/** A plan or a tooling as the user wrote it. It gathers what is wrong, by line, so that one run shows many mistakes. */
export class YamlSource {
  readonly warnings: string[] = [];
  private readonly problems: Problem[] = [];

  private constructor(
    readonly file: string,
    /** Where its relative paths start. */
    readonly directory: string,
    readonly text: string,
    readonly data: unknown,
    private readonly lineOf: (path: Path) => number | undefined,
  ) {}

  static fromFile(file: string): YamlSource {
    const text = readText(file, MAX_BYTES);
    const lineCounter = new LineCounter();
    const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
    const document = parseDocument(text, { lineCounter, merge: true, prettyErrors: false, logLevel: 'error' });
    // Later errors mostly follow from the first.
    const [error] = document.errors;
    if (error) throw new InputError([{ file, line: lineAt(error.pos[0]), message: yamlProblem(error) }]);
    let data: unknown;
    try {
      data = document.toJS();
    } catch (cause) {
      const message = `${(cause as Error).message}; check the anchors (&) and aliases (*)`;
      throw new InputError([{ file, line: 1, message }]);
    }
    return new YamlSource(file, dirname(file), text, data, (path) => lineAt(offsetOf(document, path)));
  }

  static fromObject(data: object, directory = '.'): YamlSource {
    return new YamlSource('plan', resolve(directory), JSON.stringify(data, null, 2), data, () => undefined);
  }

  report(path: Path, message: string): void {
    this.problems.push(this.locate(path, message));
  }

  warn(path: Path, message: string): void {
    this.warnings.push(formatProblem(this.locate(path, message)));
  }

  /** Throws an `InputError` with everything reported so far, if anything was. */
  stopOnProblems(): void {
    if (this.problems.length > 0) throw new InputError(this.problems.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0)));
  }

  private locate(path: Path, message: string): Problem {
    return {
      file: this.file,
      line: this.lineOf(path),
      message: path.length ? `${pathText(path)}: ${message}` : message,
    };
  }
}
