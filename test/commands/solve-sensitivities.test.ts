import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { expectWithin } from '../support/assertions.js';
import { numpress, projectPath, scratchFolder } from '../support/cli.js';

/** The bulge in four steps, with its thickness as a parameter. */
function bulge(method = 'semi') {
  const file = join(scratchFolder(), 'bulge.xml');
  const parameters = `<SENSITIVITY METHOD="${method}">
    <PARAMETER ID="thickness" PERTURBATION="0.5"> <MATERIALS> <MATERIAL ID="metal">
      <GEOMETRICAL_PROPERTY> <THICKNESS> 1.5 </THICKNESS> </GEOMETRICAL_PROPERTY>
    </MATERIAL> </MATERIALS> </PARAMETER>
  </SENSITIVITY> </STAGE>`;
  const text = readFileSync(projectPath('test/decks/bulge.xml'), 'utf8')
    .replace('TYPE="auto">', 'TYPE="const"> <DTIME> 2 </DTIME>')
    .replace('</STAGE>', parameters);
  writeFileSync(file, text);
  return file;
}

describe("numpress solve, with a deck's SENSITIVITY blocks", () => {
  it('gives the derivatives of the summary, and checks one method against the other', () => {
    const { status, stdout } = numpress(['solve', bulge('fdm'), '--solver', 'flow', '--check-sensitivities', '--json']);
    expect(status).to.equal(0);
    const { summary, sensitivities, sensitivity_check: check } = JSON.parse(stdout);
    expect(sensitivities.thickness).to.have.keys(Object.keys(summary));
    expect(sensitivities).to.deep.equal(check.fdm).and.not.deep.equal(check.semi);
    expect(check.agrees).to.equal(true);
    // Thinning is 1 - least thickness / thickness, at a thickness of 1.
    const { min_thickness, max_thinning } = check.semi.thickness;
    expectWithin(max_thinning, summary.min_thickness - min_thickness, 1e-4);
  });

  it('prints them as a table', () => {
    expect(numpress(['solve', bulge(), '--solver', 'flow']).stdout).to.match(
      /Derivative by +min_thickness.*\nthickness +1\.\d/,
    );
  });

  it('refuses to check a deck without parameters, or for Explicit', () => {
    for (const [deck, advice] of [
      [projectPath('test/decks/bulge.xml'), 'add a SENSITIVITY block'],
      [bulge(), '--solver flow'],
    ]) {
      const { status, stderr } = numpress(['solve', deck, '--check-sensitivities']);
      expect(status).to.equal(2);
      expect(stderr).to.contain(advice);
    }
  });
});
