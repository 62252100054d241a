// Every YAML block of the manual is a valid plan or tooling, or is valid at some place in one.
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { parse } from 'yaml';
import { InputError } from '../../src/errors.js';
import { toolingSchema } from '../../src/tooling/input/schema.js';
import { readPlan } from '../../studies/read-plan.js';
import { BOX } from '../src/tooling/toolings.js';
import { scratchFolder } from '../support/cli.js';
import { frictionParameter, smallCup } from '../support/small-cup.js';
import { blocksOf, isFile, PAGES } from './markdown.js';

const random = { distribution: 'normal', mean: 0.8, std: 0.01 };
/** The names and the files that a part of a plan may take for granted. */
const GIVEN = {
  variables: {
    thickness: random,
    friction: { ...random, mean: 0.162 },
    holder_force: { lower: 1e4, upper: 4e4 },
    die_radius: { lower: 5, upper: 9 },
    holder_kn: 20,
    shape: 0.5,
  },
  responses: { thinning: 'max_thinning()', wrinkles: 'wrinkling()', split_margin: 'fld_margin()', flange_width: 20 },
};
const DECKS = ['wide-die.xml', 'cup-flow.xml'];

const study = { type: 'reliability', method: 'multi-fidelity', failure: 'thinning > 0.2' };
const SURROUNDINGS = [
  { ...GIVEN, model: { deck: 'cup.xml', solver: 'flow' }, study: { type: 'evaluate' } },
  { ...GIVEN, model: { tooling: BOX }, study },
  { ...GIVEN, model: { command: ['sh'] }, responses: { energy: "output('energy')" }, study: { type: 'evaluate' } },
];

function plansWith(part) {
  if (part.study && part.variables) return [part];
  return SURROUNDINGS.flatMap((plan) => [
    { ...plan, ...part, variables: { ...plan.variables, ...part.variables } },
    { ...plan, model: { ...plan.model, ...part } },
    { ...plan, study: { ...plan.study, ...part } },
  ]);
}

/** Nothing if the part fits somewhere, and else what each place has against it. */
async function objections(part, folder) {
  const asTooling = toolingSchema.safeParse(part.shape ? part : { ...BOX, ...part });
  if (asTooling.success) return [];
  const found = [asTooling.error.issues[0].message];
  for (const plan of plansWith(part)) {
    try {
      await readPlan(plan, folder);
      return [];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      found.push(error.message);
    }
  }
  return found;
}

/** Lines that repeat one key are alternatives. */
function partsOf(code) {
  const lines = code.trim().split('\n');
  const keys = new Set(lines.map((line) => line.split(':')[0]));
  return (keys.size === 1 ? lines : [code]).map((text) => parse(text));
}

describe("the manual's YAML", () => {
  const folder = scratchFolder();
  before(() => {
    const deck = smallCup('explicit', [frictionParameter('par1')], folder);
    for (const name of DECKS) copyFileSync(deck, join(folder, name));
  });

  for (const page of PAGES.filter((each) => blocksOf(each).some(({ language }) => language === 'yaml'))) {
    it(`is valid in ${page}`, async () => {
      for (const { note, code } of blocksOf(page).filter(isFile)) writeFileSync(join(folder, note), code);
      for (const { code, place } of blocksOf(page).filter(({ language }) => language === 'yaml')) {
        for (const part of partsOf(code)) expect((await objections(part, folder)).join('\n'), place).to.equal('');
      }
    });
  }

  it('would be refused with a misspelt key or name', async () => {
    expect(await objections({ run: { timeot: 5 } }, folder)).not.to.be.empty;
    expect(await objections({ study: { type: 'optimize', minimize: 'thining' } }, folder)).not.to.be.empty;
  });
});
