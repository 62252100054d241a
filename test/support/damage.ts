import { expect } from 'chai';
import fc from 'fast-check';
import { InputError } from '../../src/errors.js';

export const seed = Number(process.env.SEED ?? 1);
export const runs = Number(process.env.RUNS ?? 1000);

export const PIECES = { characters: /([^])/, words: /([\w.-]+)/, lines: /(.+)/ };
const ANY_JUNK = [
  '',
  '',
  ',',
  '\0',
  '\t',
  '\n',
  '0',
  '-1',
  '1e308',
  '1e-300',
  '2.5',
  '0,5',
  '1e9',
  'x',
  'constructor',
  '__proto__',
];

/** Replaces, repeats or drops some of the pieces of the text that match `piece`. */
function damaged(text, piece, hits) {
  const parts = text.split(piece);
  const index = (at) => 1 + 2 * (at % (parts.length >> 1));
  for (const [at, from, how, junk] of hits) parts[index(at)] = { junk, copy: parts[index(from)], drop: '' }[how];
  return parts.join('');
}

/** Whatever happens to the text, `read` must end with a result, or with errors in words at lines that exist. */
export function survivesDamage(text, read, { pieces = Object.values(PIECES), junk = [], share = 1 }) {
  const place = fc.noBias(fc.nat(100_000));
  const hit = fc.tuple(place, place, fc.constantFrom('junk', 'copy', 'drop'), fc.constantFrom(...ANY_JUNK, ...junk));
  const texts = fc
    .tuple(fc.constantFrom(...pieces), fc.array(hit, { minLength: 1, maxLength: 3 }))
    .map(([piece, hits]) => damaged(text, piece, hits));
  const check = async (each) => {
    try {
      await read(each);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.problems).not.to.be.empty;
      for (const { line } of error.problems) expect(line, error.message).to.be.within(1, each.split('\n').length);
      if (!each.includes('.nan')) expect(error.message).not.to.match(/undefined|(?<!gives |is )NaN|\[object/);
    }
  };
  return fc.assert(fc.asyncProperty(texts, check), { seed, numRuns: Math.ceil(share * runs) });
}
