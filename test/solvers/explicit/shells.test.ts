// The usual obstacle course. The references are those of MacNeal and Harder, and of Sze, Liu and Lo.
import { expect } from 'chai';
import { solve } from '../../../solvers/solve.js';
import { expectWithin } from '../../support/assertions.js';
import { near, nodesWhere, rectangle } from '../../support/meshes.js';
import { ModelBuilder, RY, X, Y, Z, displacementOf, elastic } from '../../support/models.js';
import { scordelisLoRoof } from './shell-problems.js';

describe('Explicit shell benchmarks', () => {
  it('bends a cantilever through large rotations under end shear', async () => {
    const mesh = rectangle(10, 1, 20, 2);
    const builder = new ModelBuilder({ mesh, material: elastic({ young: 1.2e6, poisson: 0, thickness: 0.1 }) }).stage(
      1,
    );
    builder
      .fix((x) => x === 0, X, Y, Z, RY)
      .force(
        (x) => near(x, 10),
        Z,
        (x, y) => (near(y, 0.5) ? 2 : 1),
      );
    const result = await solve(builder.model);
    const [tip] = nodesWhere(mesh, (x, y) => near(x, 10) && near(y, 0.5));
    expectWithin(displacementOf(result, tip, X), -3.286, 0.005);
    expectWithin(displacementOf(result, tip, Z), 6.698, 0.005);
    expect(result.warnings).to.deep.equal([]);
  });

  it('converges on the Scordelis-Lo roof', async () => {
    const [coarse, fine] = [await scordelisLoRoof(8), await scordelisLoRoof(16)];
    expect(Math.abs(fine - 1)).to.be.below(Math.abs(coarse - 1) / 2.5);
    expectWithin(fine, 1, 0.05);
  });
});
