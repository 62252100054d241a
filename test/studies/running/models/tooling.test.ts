import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { stringify } from 'yaml';
import { writeDeck } from '../../../../src/deck/write.js';
import { buildToolingDeck } from '../../../../src/tooling/set-up.js';
import { readPlan } from '../../../../studies/read-plan.js';
import { runStudy } from '../../../../studies/run-study.js';
import { scratchFolder } from '../../../support/cli.js';
import { frictionParameter, smallCup } from '../../../support/small-cup.js';
import { expectRelative, rejection, writePlan } from '../../support.js';
import { RADIUS_AND_FRICTION, smallTooling } from './small-tooling.js';

const variables = {
  radius: { lower: 8, upper: 12, initial: 9 },
  friction: { distribution: 'normal', mean: 0.12, std: 0.01 },
};
const responses = { draw_in: '-displacement_x(56, 0, 0)', least: 'min_thickness()', holder: "force_z('holder')" };
const planWith = (model, study = {}) => ({
  model: { solver: 'flow', mesh: 'fixed', ...model },
  variables,
  responses,
  study: { type: 'evaluate', ...study },
});

describe('a tooling in a plan', () => {
  it('gives forces for the whole part, and semi gradients that agree with differences', async () => {
    const plan = planWith({ tooling: RADIUS_AND_FRICTION }, { check_gradients: true });
    // The place that this reads moves with a variable.
    plan.responses = { ...responses, moving: 'displacement_z(25 + radius, 3, 0)^2 / friction' };
    const out = scratchFolder();
    const result = await runStudy(plan, { out, jobs: 2 });
    expectRelative(result.responses.holder, 20000, 0.01);
    expect(result.gradients.draw_in.friction).to.be.below(0);
    for (const name of ['draw_in', 'least', 'moving']) {
      for (const by of ['radius', 'friction'])
        expectRelative(result.gradients[name][by], result.gradient_check.fdm[name][by], 0.02);
    }
    expect(result.evaluations).to.equal(5);
    const semi = await runStudy({ ...plan, study: { type: 'evaluate', gradients: 'semi' } }, { out });
    expect(semi).to.deep.include({ evaluations: 1, reused_evaluations: 1, gradients: result.gradients });
  });

  it('keeps the mesh of the nominal point, and names an impossible dimension', async () => {
    const tooling = smallTooling({
      blank: { width: 'width', length: 112, element_size: 8 },
      die: { clearance: 'gap', radius: 8 },
    });
    const ranges = { width: { lower: 100, upper: 160, initial: 112 }, gap: { lower: 0, upper: 4 } };
    const { model } = await readPlan({ ...planWith({ tooling }), variables: ranges });
    const nodes = (inputs) => model.deckText(inputs).match(/<NODE ID/g).length;
    expect(nodes([2, 160])).to.equal(nodes([2, 112]));
    expect(() => model.deckText([0.5, 112])).to.throw(/die.clearance/);
    expect(() => model.deckText([2, -1])).to.throw(/blank.width: found -1/);
  });

  it('is refused at the line of its mistake, in the plan or in its own file', async () => {
    const folder = scratchFolder();
    const refusal = async (tooling) =>
      (await rejection(readPlan(writePlan(stringify(planWith({ tooling })), folder)))).message;
    const narrow = smallTooling({ die: { clearance: 'radius / 20', radius: 8 } });
    expect(await refusal(narrow)).to.match(/plan.yaml:13: model.tooling.die.clearance/);
    expect(await refusal(smallTooling({ die: { clearance: 2, radius: 'radus' } }))).to.include(
      'nothing is named radus',
    );
    expect(await refusal(smallTooling({ symetry: 'half' }))).to.include('did you mean symmetry');
    writeFileSync(join(folder, 'tools.yaml'), stringify(narrow));
    expect(await refusal('tools.yaml')).to.match(/tools.yaml:9: die.clearance/);
    expect(await refusal('absent.yaml')).to.include('there is no file');
  });

  it('keeps its files, and goes stale when a mesh changes', async () => {
    const [directory, out] = [scratchFolder(), scratchFolder()];
    const facet = (corners) =>
      `facet normal 0 0 1\nouter loop\n${corners.map(([x, y]) => `vertex ${8 * x} ${8 * y} 0\n`).join('')}endloop\nendfacet\n`;
    const square = (k, x = k % 7, y = Math.floor(k / 7)) =>
      facet([
        [x, y],
        [x + 1, y],
        [x + 1, y + 1],
      ]) +
      facet([
        [x, y],
        [x + 1, y + 1],
        [x, y + 1],
      ]);
    const writeBlank = (count) =>
      writeFileSync(
        join(directory, 'blank.stl'),
        `solid b\n${Array.from({ length: count }, (_, k) => square(k)).join('')}endsolid b\n`,
      );
    writeBlank(49);
    writeFileSync(join(directory, 'tools.yaml'), stringify({ ...RADIUS_AND_FRICTION, blank: { file: 'blank.stl' } }));
    const plan = planWith({ tooling: 'tools.yaml' });
    expect((await runStudy(plan, { directory, out })).model).to.include('98 sheet elements');
    expect(readdirSync(join(out, 'inputs')).map((name) => name.split('-')[1])).to.have.members([
      'blank.stl',
      'tools.yaml',
    ]);
    writeBlank(48);
    expect((await readPlan(plan, directory)).model.fingerprint).to.not.equal(
      JSON.parse(readFileSync(join(out, 'study.json'), 'utf8')).model,
    );
  });
});

describe('the changes to a deck', () => {
  const evaluate = (model, directory, initial) =>
    runStudy(
      {
        model: { ...model, mesh: 'fixed' },
        variables: { v: { lower: -0.05, upper: 1, initial } },
        responses: { draw_in: responses.draw_in },
        study: { type: 'evaluate', gradients: 'semi' },
      },
      { directory },
    );

  it('blend towards a second deck, with the gradient of that shape', async () => {
    const folder = scratchFolder();
    const withWidth = (width) => smallTooling({ blank: { width, length: 112, element_size: 8 } });
    const write = (name, width, nominal = withWidth(112)) =>
      writeFileSync(join(folder, name), writeDeck(buildToolingDeck(withWidth(width), 'flow', { nominal }).deck));
    write('a.xml', 112);
    write('b.xml', 116);
    write('other.xml', 140, withWidth(140));
    const blended = await evaluate({ deck: 'a.xml', blend: { 'b.xml': 'v' } }, folder, 0);
    const built = await evaluate({ solver: 'flow', tooling: withWidth('112 + 4 * v') }, folder, 0);
    expectRelative(blended.gradients.draw_in.v, built.gradients.draw_in.v, 0.02);
    expect((await rejection(evaluate({ deck: 'a.xml', blend: { 'other.xml': 'v' } }, folder, 0))).message).to.include(
      'needs the same mesh',
    );
  });

  it("grow a deck's own PARAMETER", async () => {
    const deck = smallCup('flow', [frictionParameter('mu')]);
    const plan = (parameters) => readPlan({ model: { deck, parameters }, responses, study: { type: 'evaluate' } });
    const text = (await plan({ MU: 0.03 })).model.deckText([0.03]);
    const coefficients = [...text.matchAll(/COEFF="([^"]+)"/g)].map(([, value]) => Number(Number(value).toFixed(9)));
    expect(coefficients).to.have.members([0.144, 0.174, 0.144, 0.175]);
    expect((await rejection(plan({ nu: 1 }))).message).to.include('no such PARAMETER');
  });
});
