// Text that is not Unicode does not say which code page it is in. `raw` is its bytes, one character each.

const nextToLetter = (bytes: string): RegExp => new RegExp(`[a-zA-Z][${bytes}]|[${bytes}][a-zA-Z]`);

/** Ą Ś Ź ą ś ź in Latin-2, and signs in Windows-1250. */
const POLISH_LATIN_2 = nextToLetter('\xa1\xa6\xac\xb1\xb6\xbc');
/** Š Ť Ž š ť ž in Latin-2. Windows-1250 has ą among them, so they count only beside č, ě, í, ř or ý. */
const CZECH_LATIN_2 = nextToLetter('\xa9\xab\xae\xb9\xbb\xbe');
const CZECH_LETTER = /[\xe8\xec\xed\xf8\xfd]/;

const UNUSED_BYTE = /[\x81\x83\x88\x90\x98]/;
const LONGEST_SAMPLE = 10_000;

export function declaredCodePage(raw: string): string | undefined {
  const label = /^\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf)([\w-]+)/i.exec(raw.slice(0, 200))?.[1];
  try {
    return label && new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** As when a letter from another editor has strayed into a file of UTF-8. */
export function isMostlyUtf8(raw: string): boolean {
  let [whole, stray] = [0, 0];
  for (const [, sequence] of raw.matchAll(/([\xc2-\xdf][\x80-\xbf]|[\xe0-\xf4][\x80-\xbf]{2,3})|[\x80-\xff]/g)) {
    if (sequence) whole++;
    else stray++;
    if (whole + stray > LONGEST_SAMPLE) break;
  }
  return whole > 2 * stray;
}

/** The two pages differ in a few letters, and Latin-2 has nothing at 80-9F. */
export function guessCodePage(raw: string): 'windows-1250' | 'iso-8859-2' {
  if (/[\x80-\x9f]/.test(raw)) return 'windows-1250';
  const isLatin2 = POLISH_LATIN_2.test(raw) || (CZECH_LATIN_2.test(raw) && CZECH_LETTER.test(raw));
  return isLatin2 ? 'iso-8859-2' : 'windows-1250';
}

/**
 * Where the text first looks like another script, or -1. Accents are a minority of a Latin word's letters, while
 * Cyrillic, Greek and East Asian words have few ASCII bytes or none.
 */
export function foreignScriptAt(raw: string): number {
  let [first, high, all] = [-1, 0, 0];
  const highRun = /[\x80-\xff][a-zA-Z\x80-\xff]{0,80}/g;
  for (let match = highRun.exec(raw); match && all < LONGEST_SAMPLE; match = highRun.exec(raw)) {
    const word = /[a-z]*$/i.exec(raw.slice(Math.max(0, match.index - 20), match.index))![0] + match[0];
    if (UNUSED_BYTE.test(word)) return match.index;
    const count = word.replace(/[a-z]/gi, '').length;
    if (first < 0 && count >= 4) first = match.index;
    [high, all] = [high + count, all + word.length];
  }
  return high > 0.7 * all ? first : -1;
}
