import { readFileSync, statSync } from 'node:fs';
import { InputError } from '../errors.js';

/** Just under the longest string that Node can hold. */
export const MAX_TEXT_BYTES = 500_000_000;

const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'there is no such file; check the path',
  ENOTDIR: 'there is no such file; check the path',
  EISDIR: 'this is a folder; name a file in it',
  EACCES: 'the file may not be read; check its permissions',
};

/** Reads a user's file as bytes. Throws an `InputError` when it is missing or larger than `maxBytes`. */
export function readBytes(file: string, maxBytes = MAX_TEXT_BYTES): Buffer {
  let message: string;
  try {
    const { size } = statSync(file);
    if (size <= maxBytes) return readFileSync(file);
    message = `the file has ${Math.ceil(size / 1e6)} MB, and the limit is ${maxBytes / 1e6} MB`;
  } catch (error) {
    const { code, message: reason } = error as NodeJS.ErrnoException;
    message = FILE_FAULTS[code ?? ''] ?? `the file cannot be read (${reason})`;
  }
  throw new InputError([{ file, message }]);
}

/** Reads a user's text file in any encoding that `decodeText` knows. Throws an `InputError`. */
export function readText(file: string, maxBytes = MAX_TEXT_BYTES): string {
  const text = decodeText(readBytes(file, maxBytes));
  if (text.includes('\0')) throw new InputError([{ file, message: 'this is not a text file; save it as UTF-8 text' }]);
  return text;
}

/** Decodes UTF-8, UTF-16, the code page that an XML declaration names, Windows-1250 or Latin-2, then `plainLines`. */
export function decodeText(bytes: Uint8Array): string {
  const wide = utf16Order(bytes);
  if (wide) return plainLines(new TextDecoder(wide).decode(bytes));
  try {
    return plainLines(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
  } catch {
    return plainLines(codePageDecoder(bytes).decode(bytes));
  }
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

function codePageDecoder(bytes: Uint8Array): InstanceType<typeof TextDecoder> {
  const raw = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf)([\w-]+)/i.exec(raw.slice(0, 200))?.[1];
  try {
    return new TextDecoder(declared ?? guessCodePage(raw));
  } catch {
    return new TextDecoder(guessCodePage(raw));
  }
}

// The two pages differ in a few letters. Latin-2 has nothing at 80-9F, and has Ą Ś Ź ą ś ź where Windows has signs.
function guessCodePage(raw: string): string {
  if (/[\x80-\x9f]/.test(raw)) return 'windows-1250';
  const latin2Letter = /[a-z][\xa1\xa6\xac\xb1\xb6\xbc]|[\xa1\xa6\xac\xb1\xb6\xbc][a-z]/i;
  return latin2Letter.test(raw) ? 'iso-8859-2' : 'windows-1250';
}
