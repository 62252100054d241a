// Today's answers, to far more digits than any outside reference has. They notice a change; they do not say who is right.
// After a change that is meant to move them, check the references first, and then copy the new values from the failure.
import { expect } from 'chai';
import { buildModel, derivativeOf, readDeck, solve } from '../../index.js';
import { evaluateMeasure } from '../../src/results/measures/measures.js';
import { BOX, build, changed } from '../src/tooling/toolings.js';
import { projectPath } from '../support/cli.js';
import { stampingFigures } from '../support/figures.js';

/** Another Node may round a power differently, and Explicit's single precision magnifies that. */
const TOLERANCES = { explicit: 1e-4, flow: 1e-6 };
const BARLAT = { type: 'barlat-lian', a: 1.17, b: 0.95, h: 1.05, m: 8 };

const deck = (name) => buildModel(readDeck(projectPath(`test/decks/${name}.xml`))).model;
const box = (solver, changes = {}) => build(changed(BOX, changes), { solver }).model;

function withBarlat(model) {
  model.sheet.parts[0].material.criterion = BARLAT;
  return model;
}

async function drawn(model, options) {
  const result = await solve(model, options);
  const { thinning, drawX, drawY } = stampingFigures(result);
  return { result, values: [thinning, drawX, drawY, evaluateMeasure(result, 'max_plastic_strain', [])] };
}

const CASES = {
  'explicit: the aluminium cup': async () => (await drawn(deck('cup-aluminium-explicit'))).values,
  'explicit: a box of Barlat-Lian, and its springback': async () => {
    const { result, values } = await drawn(withBarlat(box('explicit', { 'process.springback': true })));
    return [...values, evaluateMeasure(result, 'springback', [])];
  },
  'flow: the aluminium cup': async () => (await drawn(deck('cup-aluminium-flow'))).values,
  'flow: a box of Barlat-Lian': async () => (await drawn(withBarlat(box('flow', { 'process.depth': 8 })))).values,
  'flow: a box of Hill48, and its derivative by friction': async () => {
    const perturbations = [{ name: 'friction', step: 0.01, model: box('flow', { 'process.friction': 0.17 }) }];
    const { result, values } = await drawn(box('flow'), { perturbations });
    return [...values, derivativeOf((each) => stampingFigures(each).drawX, result, result.sensitivities[0])];
  },
};

const PINNED = {
  'explicit: the aluminium cup': [0.182068875, 5.0878289, 5.08834188, 0.295663387],
  'explicit: a box of Barlat-Lian, and its springback': [0.11610553, 6.27081895, 4.93162609, 0.246572807, 0.367895515],
  'flow: the aluminium cup': [0.138648862, 5.61227017, 5.61227017, 0.323778112],
  'flow: a box of Barlat-Lian': [0.0526009155, 1.81849171, 1.34760849, 0.107078716],
  'flow: a box of Hill48, and its derivative by friction': [
    0.136340203, 6.44374089, 5.12236787, 0.265952169, -4.28700897,
  ],
};

describe('the pinned answers', () => {
  for (const [name, run] of Object.entries(CASES)) {
    it(`hold for ${name}`, async () => {
      const values = await run();
      const misses = values.map((value, k) => Math.abs(value / PINNED[name][k] - 1));
      const now = `now [${values.map((value) => value.toPrecision(9)).join(', ')}]`;
      expect(Math.max(...misses), now).to.be.below(TOLERANCES[name.split(':')[0]]);
    });
  }
});
