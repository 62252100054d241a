import { expect } from 'chai';
import { failureOf } from '../../support/assertions.js';
import { flipped } from '../../support/meshes.js';
import { Z } from '../../support/models.js';
import { flow, stretchedStrip, stripDrawing } from './problems.js';

describe('Flow doubts a run', () => {
  it('whose driven tool never reaches the sheet', async () => {
    const { warnings } = await flow(stretchedStrip().moveTool('punch', Z, -12));
    expect(warnings.join()).to.contain('The driven tool "punch" never reached the sheet');
  });

  it('whose tool faces away from the sheet', async () => {
    const { model } = stripDrawing();
    Object.assign(model.tools[1], flipped(model.tools[1]));
    expect((await failureOf(flow(model))).message).to.contain('tool "holder" faces the wrong way');
  });

  it("whose friction's penalty is too low for the sheet's speed", async () => {
    const warningsWith = async (penalty) => {
      const builder = stripDrawing({ friction: 0.2 }, { speed: 1e-4 });
      builder.current.contact.pairs[0].friction.penalty = penalty;
      return (await flow(builder)).warnings;
    };
    expect((await warningsWith(1)).join()).to.contain("less than Coulomb's friction");
    expect(await warningsWith(1e7)).to.deep.equal([]);
  });
});
