import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { buildModel } from '../../../src/deck/build-model.js';
import { valueAt } from '../../../src/deck/path/address.js';
import { select } from '../../../src/deck/path/select.js';
import { parseDeck } from '../../../src/deck/read.js';
import { InputError } from '../../../src/errors.js';

export const SMALL = readFileSync(new URL('two-triangles.xml', import.meta.url), 'utf8');

/** The small deck's text, with each `[old, new]` replaced. */
export function changed(...changes) {
  return changes.reduce((text, [old, replacement]) => {
    const result = text.replace(old, replacement);
    expect(result, `the deck holds ${old}`).not.to.equal(text);
    return result;
  }, SMALL);
}

export const deckWith = (...changes) => parseDeck(changed(...changes), 'd.xml');
export const modelWith = (...changes) => buildModel(deckWith(...changes)).model;
export const modelOf = (text) => buildModel(parseDeck(text, 'd.xml')).model;

/** The lines of the `InputError` that `action` throws. */
export function errorsOf(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error.message.split('\n');
    throw error;
  }
  return expect.fail('It was accepted.');
}

/** One test for each `[changes, pattern]`: the changed deck has that error, and no other. */
export function itRefuses(cases) {
  for (const [name, [changes, pattern]] of Object.entries(cases)) {
    it(`refuses ${name}`, () => {
      const errors = errorsOf(() => modelWith(...changes));
      expect(errors, errors.join('\n')).to.have.length(1);
      expect(errors[0]).to.match(pattern);
    });
  }
}

export const after = (tag, text) => [tag, `$&${text}`];
export const before = (tag, text) => [tag, `${text}$&`];
export const condition = (group, entry) => before('</CONDITIONS>', `<${group}>${entry}</${group}>`);
export const hardening = (text) => [/<YIELD_FUNCTION .*/, text];
export const criterion = (attributes) => before('<YIELD_FUNCTION', `<YIELD_CRITERION ${attributes}/>`);
export const curve = (attributes) => [/<CURVE ID[^]*<\/CURVE>/, `<CURVE ID="stroke" ${attributes}/>`];

export const secondStage = (start, end, rest = '<CONDITIONS/>') =>
  before(
    '</PROJECT>',
    `<STAGE ID="next"><CONTROL><TIME><STRTM>${start}</STRTM><ENDTM>${end}</ENDTM></TIME>` +
      `<TIME_INTEGRATION/><OUTPUT/></CONTROL>${rest}</STAGE>`,
  );

/** The values that a path matches, with defaults for attributes left out. */
export const valuesAt = ({ root }, path) =>
  select(root, path)
    .map((address) => valueAt(root, address))
    .filter((value) => value !== undefined);
