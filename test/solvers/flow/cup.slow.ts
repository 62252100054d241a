import { expect } from 'chai';
import { derivativeOf, solve } from '../../../index.js';
import { expectWithin } from '../../support/assertions.js';
import { stampingFigures } from '../../support/figures.js';
import { CUP, EXPONENT, FRICTION, HOLDER_FORCE, THICKNESS, figuresOf, modelOf, remeshedCup } from './cup.js';

function cupWith(change) {
  const model = structuredClone(modelOf(CUP));
  change(model, model.stages[0]);
  return model;
}

describe("Flow's aluminium cup", function () {
  this.timeout(1200000);

  it('draws in alike with 20 and 100 steps', async () => {
    const inSteps = (count) =>
      figuresOf(cupWith((_, stage) => Object.assign(stage.stepping, { adaptive: false, step: stage.end / count })));
    const [coarse, fine] = [await inSteps(20), await inSteps(100)];
    expect([coarse.steps, fine.steps]).to.deep.equal([20, 100]);
    expectWithin(coarse.drawX, fine.drawX, 0.005);
  });

  it('converges for any MIN_STRAIN_RATE from 3e-4 to 3e-7', async () => {
    for (const rate of [3e-4, 3e-6, 3e-7]) {
      const { drawX } = await figuresOf(modelOf(CUP, { '//MATERIAL/@MIN_STRAIN_RATE': rate }));
      expectWithin(drawX, 5.56, 0.02);
    }
  });

  it('draws in with 5,000 elements as a separate explicit solver does on that mesh', async () => {
    const { drawX, drawDiagonal, thinning, punchForce, warnings } = await figuresOf(remeshedCup(50));
    expectWithin(drawX, 5.59, 0.02);
    expectWithin(drawDiagonal, 3.44, 0.02);
    expectWithin(thinning, 1 - 0.682 / 0.81, 0.05);
    expectWithin(punchForce, 11300, 0.05);
    expect(warnings).to.deep.equal([]);
  });

  it('keeps its deepest penetration near ACCURACY with the adaptive penalty', async () => {
    for (const accuracy of [0.05, 0.01, 0.001]) {
      const model = cupWith((_, { contact, output }) => {
        contact.penaltyType = 'adaptive';
        contact.pairs.forEach((pair) => (pair.accuracy = accuracy));
        output.frequency = 10;
      });
      const depths = [];
      await solve(model, { onFrame: ({ penetrations }) => depths.push(Math.max(...penetrations)) });
      for (const depth of depths) expectWithin(depth, accuracy, 0.5);
    }
  });

  it("has that solver's derivatives by friction, on its mesh of 1,250 elements", async () => {
    const perturbations = [{ name: 'friction', step: 1e-3, model: remeshedCup(25, { [FRICTION]: 0.163 }) }];
    const result = await solve(remeshedCup(25), { perturbations });
    const semi = (figure) => derivativeOf((each) => stampingFigures(each)[figure], result, result.sensitivities[0]);
    expectWithin(semi('leastThickness'), -0.135, 0.15);
    expectWithin(semi('drawX'), -5.3, 0.15);
  });

  it('has derivatives that agree with central differences of ordinary runs', async () => {
    const widenDie = (by) =>
      cupWith(({ tools }) => {
        const { coordinates } = tools.find(({ name }) => name === 'die');
        coordinates.forEach((value, k) => k % 3 < 2 && (coordinates[k] = value * (1 + by / 37)));
      });
    const parameters = {
      friction: [1e-3, (by) => modelOf(CUP, { [FRICTION]: 0.162 + by })],
      thickness: [1e-3, (by) => modelOf(CUP, { [THICKNESS]: 0.81 + by })],
      exponent: [1e-3, (by) => modelOf(CUP, { [EXPONENT]: 0.3593 + by })],
      'holder force': [50, (by) => modelOf(CUP, { [HOLDER_FORCE]: -4900 - by })],
      'die opening': [0.01, widenDie],
    };
    const perturbations = Object.entries(parameters).map(([name, [step, modelAt]]) => ({
      name,
      step,
      model: modelAt(step),
    }));
    const result = await solve(modelOf(CUP), { perturbations });
    const semi = (figure, k) => derivativeOf((each) => stampingFigures(each)[figure], result, result.sensitivities[k]);
    for (const [k, [name, [step, modelAt]]] of Object.entries(parameters).entries()) {
      const [below, above] = [await figuresOf(modelAt(-step)), await figuresOf(modelAt(step))];
      for (const figure of ['leastThickness', 'drawX', 'punchForce']) {
        expectWithin(semi(figure, k), (above[figure] - below[figure]) / (2 * step), 0.02, `${figure} by ${name}`);
      }
    }
  });
});
