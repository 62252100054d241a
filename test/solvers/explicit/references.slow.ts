// docs/validation.md gives the source of each reference value.
import { expect } from 'chai';
import { buildModel, readDeck, solve, withValues } from '../../../index.js';
import { expectWithin } from '../../support/assertions.js';
import { projectPath } from '../../support/cli.js';
import { stampingFigures } from '../../support/figures.js';
import { pinchedCylinder, scordelisLoRoof } from './shell-problems.js';

async function run(name, settings = [], options = {}) {
  const deck = withValues(readDeck(projectPath(`test/decks/${name}.xml`)), settings);
  const result = await solve(buildModel(deck, 'explicit').model, { solver: 'explicit', ...options });
  expect(Math.abs(result.energy.imbalance)).to.be.below(1e-3);
  return { ...stampingFigures(result), warnings: result.warnings };
}

describe('Explicit against the reference results', () => {
  it('bulges a clamped disc', async () => {
    const { poleHeight, poleThinning, warnings } = await run('bulge');
    expectWithin(poleHeight, 20.39, 0.02);
    expectWithin(poleThinning, 1 - 0.759, 0.01);
    expect(warnings).to.deep.equal([]);
  });

  it('stretches the Nakazima blank, whose thinnest point moves outward as friction grows', async () => {
    const figures = await run('nakazima');
    expectWithin(figures.punchForce, 12620, 0.03);
    expectWithin(figures.thinning, 1 - 0.679, 0.03);
    expect(figures.thinnestRadius).to.be.closeTo(17, 3);
    expect(figures.warnings).to.deep.equal([]);
    const radiusAt = async (value) => (await run('nakazima', [{ path: '//FRICTION/@COEFF', value }])).thinnestRadius;
    expect(await radiusAt(0.02)).to.be.below(figures.thinnestRadius - 3);
    expect(await radiusAt(0.4)).to.be.above(figures.thinnestRadius + 1);
  });

  it("stretches Wagoner's hemisphere", async () => {
    expectWithin((await run('hemisphere')).punchForce, 12500, 0.08);
  });

  it('draws the steel cup', async () => {
    const { drawX, drawY, drawDiagonal, thinning, punchForce, warnings } = await run('cup-steel-explicit');
    expectWithin(drawX, 28.8, 0.05);
    expectWithin(drawY, 28.0, 0.05);
    expectWithin(drawDiagonal, 17.9, 0.12);
    // The reference's plain BST is too stiff on this mesh.
    expectWithin(thinning, 1 - 0.699 / 0.78, 0.12);
    expectWithin(punchForce, 13630, 0.06);
    expect(warnings).to.deep.equal([]);
  });

  it('gives the same aluminium cup in both precisions', async () => {
    const [single, double] = [
      await run('cup-aluminium-explicit'),
      await run('cup-aluminium-explicit', [], { precision: 'double' }),
    ];
    for (const figure of ['drawX', 'drawDiagonal', 'thinning', 'punchForce'])
      expectWithin(single[figure], double[figure], 1e-3, figure);
  });

  it('reaches the Scordelis-Lo roof', async () => expectWithin(await scordelisLoRoof(32), 1, 0.02));

  it('converges on the pinched cylinder', async () => {
    const [coarse, fine] = [await pinchedCylinder(32), await pinchedCylinder(64)];
    expect(fine - 1).to.be.within(0, (coarse - 1) / 2.5);
    expectWithin(fine, 1, 0.03);
  });
});
