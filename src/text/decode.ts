import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { InputError, type Problem } from '../errors.js';
import { declaredCodePage, foreignScriptAt, guessCodePage, isMostlyUtf8 } from './code-pages.js';
import { quote } from './wording.js';

/** Just under the longest string that Node can hold. */
export const MAX_TEXT_BYTES = 500_000_000;

const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'there is no such file; check the path',
  ENOTDIR: 'there is no such file; check the path',
  EISDIR: 'this is a folder; name a file in it',
  EACCES: 'the file may not be read; check its permissions',
};

export interface FileText {
  text: string;
  /** Of letters that may be garbled. */
  warnings: Problem[];
}

/** Reads a user's file as bytes. Throws an `InputError` when it is missing or larger than `maxBytes`. */
export function readBytes(file: string, maxBytes = MAX_TEXT_BYTES): Buffer {
  let message: string;
  try {
    const stats = statSync(file);
    const bytes = stats.size > maxBytes ? undefined : stats.isFile() ? readFileSync(file) : readPipe(file, maxBytes);
    if (bytes) return bytes;
    const size = stats.isFile() ? `has ${Math.ceil(stats.size / 1e6)} MB` : 'is too long';
    message = `the file ${size}, and the limit is ${maxBytes / 1e6} MB`;
  } catch (error) {
    const { code, message: reason } = error as NodeJS.ErrnoException;
    message = FILE_FAULTS[code ?? ''] ?? `the file cannot be read (${reason})`;
  }
  throw new InputError([{ file, message }]);
}

/** A pipe has no size, and may have no end. */
function readPipe(file: string, maxBytes: number): Buffer | undefined {
  const [descriptor, scratch] = [openSync(file, 'r'), Buffer.alloc(1 << 16)];
  const chunks: Buffer[] = [];
  try {
    for (let total = 0; total <= maxBytes;) {
      const count = readSync(descriptor, scratch);
      if (count === 0) return Buffer.concat(chunks);
      chunks.push(Buffer.from(scratch.subarray(0, count)));
      total += count;
    }
    return undefined;
  } finally {
    closeSync(descriptor);
  }
}

/** Reads a user's text file in any encoding that `decodeText` knows. Throws an `InputError`. */
export const readText = (file: string, maxBytes = MAX_TEXT_BYTES): string =>
  textOf(file, readBytes(file, maxBytes)).text;

/** The text of a file's bytes. Throws an `InputError` if they are not text. */
export function textOf(file: string, bytes: Uint8Array): FileText {
  const { text, garbledAt } = decode(bytes);
  if (text.includes('\0')) {
    const isWorkbook = text.startsWith('PK\x03\x04') || (bytes[0] === 0xd0 && bytes[1] === 0xcf);
    const advice = isWorkbook ? 'save a spreadsheet as CSV, and a document as plain text' : 'save it as UTF-8 text';
    throw new InputError([{ file, line: 1, message: `this is not a text file; ${advice}` }]);
  }
  if (garbledAt < 0) return { text: plainLines(text), warnings: [] };
  const line = plainLines(text.slice(0, garbledAt)).split('\n').length;
  const sample = quote(/^[^\r\n"<]*/.exec(text.slice(garbledAt, garbledAt + 30))![0]);
  const message = `${sample} looks garbled: it is not in the file's encoding, or that is none of UTF-8, Windows-1250 and Latin-2; save the file as UTF-8`;
  return { text: plainLines(text), warnings: [{ file, line, message }] };
}

/** Decodes UTF-8, UTF-16, the code page that an XML declaration names, Windows-1250 or Latin-2, then `plainLines`. */
export const decodeText = (bytes: Uint8Array): string => plainLines(decode(bytes).text);

/** `garbledAt` is where the text first looks garbled, or -1. */
function decode(bytes: Uint8Array): { text: string; garbledAt: number } {
  const unicode = utf16Order(bytes) ?? (isUtf8(bytes) ? 'utf-8' : undefined);
  if (unicode) return { text: new TextDecoder(unicode).decode(bytes), garbledAt: -1 };
  const raw = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
  if (raw.startsWith('\xef\xbb\xbf') || isMostlyUtf8(raw)) {
    const text = new TextDecoder().decode(bytes);
    return { text, garbledAt: text.indexOf('\uFFFD') };
  }
  const declared = declaredCodePage(raw);
  const text = new TextDecoder(declared ?? guessCodePage(raw)).decode(bytes);
  return { text, garbledAt: declared ? -1 : foreignScriptAt(raw) };
}

/** Drops a byte-order mark and the end-of-file mark of DOS, and ends every line with a line feed alone. */
export function plainLines(text: string): string {
  const body = text.slice(text.startsWith('\uFEFF') ? 1 : 0, text.endsWith('\x1A') ? -1 : undefined);
  return body.includes('\r') ? body.replace(/\r\n?/g, '\n') : body;
}

// Without a mark, UTF-16 shows in the zero byte of its first characters, which are ASCII in every format we read.
function utf16Order([a, b, c, d]: Uint8Array): string | undefined {
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return 'utf-16be';
  return undefined;
}
