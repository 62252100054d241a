// docs/validation.md gives the source of each reference value.
import { expect } from 'chai';
import { expectWithin } from '../../support/assertions.js';
import { CUP, figuresOf, modelOf } from './cup.js';

describe('Flow against the reference results', () => {
  it('bulges a clamped disc', async () => {
    const { poleHeight, poleThinning, warnings } = await figuresOf(modelOf('bulge'));
    expectWithin(poleHeight, 20.39, 0.02);
    expectWithin(poleThinning, 1 - 0.759, 0.01);
    expect(warnings).to.deep.equal([]);
  });

  it('stretches the Nakazima blank', async () => {
    const { punchForce, thinning, thinnestRadius, warnings } = await figuresOf(modelOf('nakazima'));
    expectWithin(punchForce, 12620, 0.03);
    expectWithin(thinning, 1 - 0.679, 0.03);
    expect(thinnestRadius).to.be.closeTo(17, 3);
    expect(warnings).to.deep.equal([]);
  });

  it("stretches Wagoner's hemisphere", async () => {
    expectWithin((await figuresOf(modelOf('hemisphere'))).punchForce, 12500, 0.08);
  });

  it('draws the aluminium cup, in under 150 factorizations', async () => {
    const { drawX, drawY, drawDiagonal, thinning, punchForce, factorizations, warnings } = await figuresOf(
      modelOf(CUP),
    );
    expectWithin(drawX, 5.56, 0.03);
    expectWithin(drawY, drawX, 1e-3);
    expectWithin(drawDiagonal, 3.31, 0.04);
    expectWithin(thinning, 1 - 0.695 / 0.81, 0.05);
    expectWithin(punchForce, 10960, 0.05);
    expect(factorizations).to.be.at.most(150);
    expect(warnings).to.deep.equal([]);
  });

  it('draws the steel cup', async () => {
    const { drawX, drawDiagonal, thinning, warnings } = await figuresOf(modelOf('cup-steel-flow'));
    expectWithin(drawX, 29.0, 0.05);
    expectWithin(drawDiagonal, 16.1, 0.06);
    expectWithin(thinning, 1 - 0.638 / 0.78, 0.06);
    expect(warnings).to.deep.equal([]);
  });
});
