// From the text of a YAML file to its syntax tree.
import { Composer, type CST, type Document, Lexer, LineCounter, Parser, type YAMLError } from 'yaml';
import { InputError } from '../errors.js';
import { ProblemList } from './problem-list.js';

export const YAML_LIMITS = {
  bytes: 10_000_000,
  nesting: 100,
  /** Characters that all its aliases stand for. */
  aliased: 10_000_000,
} as const;

export interface Syntax {
  document: Document.Parsed;
  lineAt(offset: number): number;
}

const QUOTE_FORMULA = "put a formula that holds ': ' in quotes, and start all keys of a block in the same column";
const ADVICE: Partial<Record<YAMLError['code'], string>> = {
  BLOCK_AS_IMPLICIT_KEY: QUOTE_FORMULA,
  BLOCK_IN_FLOW: "separate the entries inside { } with commas, and put a formula that holds ': ' in quotes",
  BAD_INDENT: 'close every { and [, and start all keys of a block in the same column',
  BAD_DQ_ESCAPE: "write a path with / or in 'single quotes'",
  MULTILINE_IMPLICIT_KEY: "write each entry as 'key: value', with a space after the colon",
  TAB_AS_INDENT: 'indent with spaces alone or with tabs alone',
};
const GENERAL_ADVICE = 'check the brackets and the indentation, and put text that holds [ ] { } or : in quotes';
/** The parser finds its way again after these. Errors after any other mostly follow from it. */
const LOCAL_ERRORS = new Set<YAMLError['code']>(['BLOCK_AS_IMPLICIT_KEY', 'BAD_DQ_ESCAPE', 'BAD_SCALAR_START']);
/** The parser takes long to describe an error, so a file that is not YAML at all is not read to its end. */
const MOST_ERRORS = 100;

/** Throws an `InputError` for text that is not one YAML document. */
export function parseYaml(text: string, file: string): Syntax {
  const { lineAt, tokens } = tokensOf(text, file);
  const problems = new ProblemList(file);
  const composer = new Composer({ merge: true, uniqueKeys: false, logLevel: 'error' });
  const [document, second] = withoutStacks(() => {
    const [first, next] = composer.compose(tokens, true, text.length);
    return [first, next];
  });
  let lastLine = 0;
  for (const { code, message, pos } of document.errors.slice(0, MOST_ERRORS)) {
    const line = lineAt(pos[0]);
    if (line > lastLine)
      problems.add(
        'syntax',
        line,
        `this is not valid YAML (${message.split(/[;\n]/)[0].slice(0, 200)}); ${ADVICE[code] ?? GENERAL_ADVICE}`,
      );
    if (!LOCAL_ERRORS.has(code)) break;
    lastLine = line;
  }
  if (second && problems.isEmpty) {
    problems.add(
      'syntax',
      lineAt(second.range[0]),
      "this starts a second document; keep one in a file, without a further '---'",
    );
  }
  problems.throwIfAny();
  return { document, lineAt };
}

function tokensOf(text: string, file: string): Omit<Syntax, 'document'> & { tokens: CST.Token[] } {
  const lines = new LineCounter();
  const lineAt = (offset: number): number => lines.linePos(offset).line;
  const parser = new Parser(lines.addNewLine);
  const tokens: CST.Token[] = [];
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) tokens.push(token);
    if (parser.stack.length > YAML_LIMITS.nesting + 2) {
      const message = `blocks and lists are nested more than ${YAML_LIMITS.nesting} deep; is a bracket not closed?`;
      throw new InputError([{ file, line: lineAt(parser.offset), message }]);
    }
    if (tokens.length > MOST_ERRORS && tokens.at(-1)!.type === 'error') break;
  }
  return { lineAt, tokens: [...tokens, ...parser.end()] };
}

/** Each error of the parser records a stack, which costs far more than the parsing. */
function withoutStacks<T>(action: () => T): T {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    return action();
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}
