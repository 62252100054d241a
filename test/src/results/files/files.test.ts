import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { solve } from '../../../../solvers/solve.js';
import { buildModel } from '../../../../src/deck/build-model.js';
import { readDeck } from '../../../../src/deck/read.js';
import { principalStrains } from '../../../../src/results/fields.js';
import { reportRun } from '../../../../src/report/run/run-report.js';
import { solveDeck } from '../../../../solvers/single-run/solve-deck.js';
import { expectWithin } from '../../../support/assertions.js';
import { scratchFolder } from '../../../support/cli.js';
import { pointOf } from '../../../support/meshes.js';
import { needs, pythonWith } from '../../../support/programs.js';
import { frictionParameter, ODD_XML, outputBlock, projectWith, smallCup } from '../../../support/small-cup.js';
import { changed } from '../../deck/small-deck.js';
import { writeAtomically } from '../../../../src/files.js';
import { readGidMesh, readGidResults } from './gid-reader.js';

const GROUPS = {
  POSITION: ['Displacement'],
  VELOCITY: ['Velocity'],
  REACTION: ['Reaction', 'ToolForce'],
  CONTACT: ['Penetration'],
  STRESS: ['MembraneForce', 'BendingMoment', 'EffectiveStress'],
  STRAIN: ['MembraneStrain', 'Curvature', 'PlasticStrain', 'MajorStrain', 'MinorStrain'],
  STRAINRATE: ['MembraneStrainRate', 'CurvatureRate', 'EffectiveStrainRate'],
  THICKNESS: ['Thickness', 'TransverseStrain', 'Thinning'],
};
const groups = (isOn) =>
  Object.keys(GROUPS)
    .map((group) => `${group}="${isOn(group) ? 'yes' : 'no'}"`)
    .join(' ');
const ALL = groups(() => true);
const TRACK = `<TRACK ${ALL}><NODE>40</NODE><ELEMENT>90</ELEMENT><ELEMENT>7</ELEMENT></TRACK>`;

async function run(deck, options = {}, out = join(dirname(deck), 'out')) {
  const frames = [];
  const report = await solveDeck(deck, { out, onFrame: (frame) => frames.push(frame), ...options });
  const path = (ending) => join(out, `cup${ending}`);
  const { model } = buildModel(readDeck(deck));
  return { report, frames, model, out, path, text: (ending) => readFileSync(path(ending), 'utf8') };
}

function twoTriangles(...changes) {
  const deck = join(scratchFolder(), 'cup.xml');
  writeAtomically(deck, changed(['<ENDTM> 2', '<ENDTM> 0.05'], ...changes));
  return deck;
}

const toDigits = (values, digits) => [...values].map((value) => Number(value.toPrecision(digits)) + 0);

const READ_SERIES = `
import json, meshio, os, sys, xml.etree.ElementTree as xml
def read(entry):
    mesh = meshio.read(os.path.join(os.path.dirname(sys.argv[1]), entry.get('file')))
    arrays = {'points': mesh.points, 'triangles': mesh.cells_dict['triangle'], **mesh.point_data}
    arrays.update({name: blocks[0] for name, blocks in mesh.cell_data.items()})
    return {'time': float(entry.get('timestep')), **{name: array.ravel().tolist() for name, array in arrays.items()}}
print(json.dumps([read(entry) for entry in xml.parse(sys.argv[1]).iter('DataSet')]))`;

function readSeries(context, path) {
  const python = needs(context, pythonWith('meshio'), 'python3-meshio');
  return JSON.parse(execFileSync(python, ['-c', READ_SERIES, path], { maxBuffer: 1 << 28 }));
}

for (const solver of ['explicit', 'flow']) {
  describe(`the result files of ${solver}`, () => {
    let cup, results;
    const final = (name) => results.findLast((result) => result.name === name).values;
    before(async () => {
      const changes = [
        outputBlock(ALL, 2, TRACK),
        projectWith(`TITLE="${ODD_XML}&#10;STEP 0" PTYPE="${solver}" OUTPUT_PRECISION="9"`),
      ];
      cup = await run(smallCup(solver, solver === 'flow' ? [...changes, frictionParameter()] : changes));
      results = readGidResults(cup.path('.flavia.res'));
    });

    it('change no result, even with a look at every step', async () => {
      const { summary, tools, steps, energy } = reportRun(await solve(cup.model));
      expect(cup.report).to.deep.include({ summary, tools, steps, energy });
    });

    it('hold a GiD mesh that reads back equal', () => {
      const { sheet, tools } = cup.model;
      const meshes = readGidMesh(cup.path('.flavia.msh'));
      expect(meshes.map(({ name }) => name)).to.deep.equal(['sheet', 'punch', 'die', 'holder']);
      [sheet, ...tools].forEach((mesh, k) => {
        const corners = [...mesh.elementIds].flatMap((id) => meshes[k].elements.get(id).slice(0, 3));
        expect(corners).to.deep.equal([...mesh.triangles].map((node) => mesh.nodeIds[node]));
        expect([...mesh.nodeIds].flatMap((id) => meshes[0].nodes.get(id))).to.deep.equal(
          [...mesh.coordinates].map((x) => x + 0),
        );
      });
    });

    it('hold GiD results that read back equal, to OUTPUT_PRECISION', () => {
      const [{ sheet, tools }, frame] = [cup.model, cup.frames.at(-1)];
      const expected = {
        Thickness: frame.thickness,
        Displacement: frame.positions.map((x, k) => x - sheet.coordinates[k]),
        Velocity: frame.velocities,
        Reaction: frame.reactions,
        Penetration: frame.penetrations,
        MembraneForce: frame.membraneForces,
        BendingMoment: frame.bendingMoments,
        PlasticStrain: frame.plasticStrain,
        ...(solver === 'flow' && { AngularVelocity: frame.angularVelocities, ReactionMoment: frame.reactionMoments }),
      };
      for (const [name, values] of Object.entries(expected)) {
        const { onNodes, time } = results.findLast((result) => result.name === name);
        const read = [...(onNodes ? sheet.nodeIds : sheet.elementIds)].flatMap((id) => final(name).get(id));
        expect(read, name).to.deep.equal(toDigits(values, 9));
        expectWithin(time, frame.time, 1e-11);
      }
      expect(final('Displacement').get(tools[0].nodeIds[5])[2]).to.be.closeTo(-8, 1e-3);
      expect(final('ToolForce').get(tools[0].nodeIds[0])).to.deep.equal(toDigits(cup.report.tools.punch.force, 9));
    });

    it("give GiD the tensor's own shear, from which it finds the same principal strains", () => {
      for (const [id, [xx, yy, xy]] of final('MembraneStrain')) {
        expect((xx + yy) / 2 + Math.hypot((xx - yy) / 2, xy)).to.be.closeTo(final('MajorStrain').get(id)[0], 1e-8);
      }
    });

    it('give curvatures the sign of the moments that made them', () => {
      const work = [...final('Curvature')].map(([id, [xx, yy, xy]]) => {
        const moment = final('BendingMoment').get(id);
        return xx * moment[0] + yy * moment[1] + 2 * xy * moment[2];
      });
      expect(work.reduce((a, b) => a + b)).to.be.above(0.6 * work.reduce((a, b) => a + Math.abs(b), 0));
    });

    it("hold VTU files that meshio reads, with the solver's values", function () {
      const series = readSeries(this, cup.path('.pvd'));
      expect(series).to.have.length(2);
      series.forEach((read, k) => {
        const frame = cup.frames[k];
        expectWithin(read.time, frame.time, 1e-11);
        expect(read.triangles).to.deep.equal([...cup.model.sheet.triangles]);
        const arrays = {
          points: 'positions',
          Thickness: 'thickness',
          Velocity: 'velocities',
          MembraneForce: 'membraneForces',
        };
        for (const [name, key] of Object.entries(arrays)) expect(read[name], name).to.deep.equal([...frame[key]]);
      });
      const tools = readSeries(this, cup.path('.tools.pvd')).at(-1);
      expect(tools.points[2]).to.be.closeTo(cup.model.tools[0].coordinates[2] - 8, 1e-3);
      expect(tools.Tool.filter((tool) => tool === 2)).to.have.length(cup.model.tools[1].elementIds.length);
    });

    it('echo the input and list each group', () => {
      const listing = cup.text('.o');
      const echo = join(cup.out, 'echo.xml');
      writeAtomically(echo, /^INPUT\n([^]*)^END OF INPUT$/m.exec(listing)[1]);
      expect(buildModel(readDeck(echo)).model).to.deep.equal(cup.model);
      const last = listing
        .split(/^RESULTS AT /m)
        .at(-1)
        .split('DERIVATIVES')[0];
      expect(last.match(/^[A-Z]+$/gm)).to.deep.equal(Object.keys(GROUPS));
      const [, thickness] = /^THICKNESS\n.*\n +1 +(\d\.\d{8}e-01) /m.exec(last);
      expectWithin(Number(thickness), cup.frames.at(-1).thickness[0], 1e-8);
    });

    it('list the principal strains', () => {
      const { major, minor } = principalStrains(cup.frames.at(-1));
      const rows = cup
        .text('.fld')
        .split(/^#.*\n/m)
        .at(-1)
        .trimEnd()
        .split('\n');
      expect(rows).to.have.length(major.length);
      rows.forEach((row, k) => {
        const [, first, second] = row.trim().split(/ +/).map(Number);
        expect(Math.hypot(first - major[k], second - minor[k])).to.be.below(1e-8);
      });
    });

    it('track nodes and elements after every step, with the values of the whole frame', () => {
      const messages = cup.text('.msg');
      const steps = messages.match(/^STEP \d+/gm).map((line) => Number(line.slice(5)));
      expect(steps).to.deep.equal(Array.from({ length: cup.report.steps }, (_, k) => k + 1));
      const valuesOf = (label) => {
        const lines = messages.match(new RegExp(`(?<=TRACK ${label} ).*`, 'g'));
        expect(lines).to.have.length(cup.report.steps);
        return Object.fromEntries(
          [...lines.at(-1).matchAll(/(\S+) (\S+)/g)].map(([, key, value]) => [key, Number(value)]),
        );
      };
      const node = valuesOf('NODE 40');
      const position = pointOf(cup.frames.at(-1).positions, cup.model.sheet.nodeIds.indexOf(40));
      expect([node.x, node.y, node.z]).to.deep.equal(toDigits(position, 9));
      expect([node.Rx, node.Ry, node.Rz]).to.deep.equal(final('Reaction').get(40));
      for (const id of [90, 7]) {
        const element = valuesOf(`ELEMENT ${id}`);
        for (const [key, name] of Object.entries({
          t: 'Thickness',
          Mxx: 'BendingMoment',
          kxx: 'Curvature',
          d_eff: 'EffectiveStrainRate',
        })) {
          expectWithin(element[key], final(name).get(id)[0], 1e-7, name);
        }
      }
    });

    it('count the nodes that slip and stick', () => {
      const counts = [...cup.text('.msg').matchAll(/CONTACT die SLIP (\d+) STICK (\d+)/g)].map((match) =>
        match.slice(1).map(Number),
      );
      // The flange lies still at first, and is then drawn over the die.
      expect(counts[0][1]).to.be.above(counts[0][0]);
      expect(counts.at(-1)[0]).to.be.above(Math.max(10, counts.at(-1)[1]));
    });

    it('tabulate force against stroke', () => {
      const [head, ...rows] = cup
        .text('.forces.csv')
        .trimEnd()
        .split('\n')
        .map((line) => line.split(','));
      const last = (column) => Number(rows.at(-1)[head.indexOf(column)]);
      expect(last('stroke')).to.be.closeTo(8, 1e-3);
      expect(last('punch.force_z')).to.equal(cup.report.tools.punch.force[2]);
    });

    if (solver === 'explicit') return;

    it('report the convergence of each step', () => {
      const lines = [...cup.text('.msg').matchAll(/CONVERGED ITERATIONS (\d+) RESIDUAL (\S+)/g)];
      expect(lines).to.have.length(cup.report.steps);
      for (const [, iterations, residual] of lines)
        expect(iterations >= 1 && residual > 0 && residual < 0.005).to.be.true;
    });

    it('hold the fields of sensitivities', function () {
      const { thickness } = cup.frames.at(-1);
      const thinnest = thickness.indexOf(Math.min(...thickness));
      const expected = cup.report.sensitivities.friction.min_thickness;
      expectWithin(final('dThickness/dfriction').get(cup.model.sheet.elementIds[thinnest])[0], expected, 0.01);
      expect(cup.text('.o')).to.match(/^DERIVATIVES BY friction AT STAGE forming/m);
      expectWithin(
        readSeries(this, cup.path('.sensitivities.pvd'))[0]['dThickness/dfriction'][thinnest],
        expected,
        0.01,
      );
    });
  });
}

describe('the OUTPUT block', () => {
  const FEW_STEPS = ['<TIME_INTEGRATION/>', '<TIME_INTEGRATION TYPE="const"><DTIME>0.005</DTIME></TIME_INTEGRATION>'];
  const output = (text) => ['<OUTPUT/>', text];

  it('chooses the groups', async () => {
    for (const [group, names] of Object.entries(GROUPS)) {
      const { path, text } = await run(twoTriangles(output(`<OUTPUT ${groups((each) => each === group)}/>`)));
      expect(readGidResults(path('.flavia.res')).map(({ name }) => name)).to.deep.equal(names);
      expect(
        text('.o')
          .split('END OF INPUT')[1]
          .match(/^[A-Z]+$/gm),
      ).to.deep.equal([group]);
    }
  });

  for (const solver of ['explicit', 'flow']) {
    it(`has ${solver} print as often as FREQ says, and leaves nothing of an earlier run`, async () => {
      const out = scratchFolder();
      for (const frequency of [-1, 3, undefined, 0]) {
        const block = output(`<OUTPUT >${frequency === undefined ? '' : `<FREQ>${frequency}</FREQ>`}</OUTPUT>`);
        const { report, path, text } = await run(
          twoTriangles(block, ...(solver === 'flow' ? [FEW_STEPS] : [])),
          { solver },
          out,
        );
        const count = frequency === -1 ? report.steps : (frequency ?? 1);
        expect(readGidResults(path('.flavia.res')).filter(({ name }) => name === 'Thickness')).to.have.length(count);
        expect(text('.o').match(/^RESULTS AT/gm) ?? []).to.have.length(count);
        expect(readdirSync(out).filter((name) => /^cup_\d+\.vtu$/.test(name))).to.have.length(count);
      }
    });
  }

  it('is written while the run goes', async () => {
    const [deck, sizes] = [twoTriangles(output('<OUTPUT><FREQ>3</FREQ></OUTPUT>'), FEW_STEPS), []];
    const count = (ending, pattern) =>
      readFileSync(join(dirname(deck), `out/cup${ending}`), 'utf8').match(pattern).length;
    await run(deck, {
      solver: 'flow',
      onFrame: ({ step }) => sizes.push([count('.flavia.res', /Result "Thickness"/g), count('.msg', /^STEP/gm) - step]),
    });
    expect(sizes).to.deep.equal([
      [1, 0],
      [2, 0],
      [3, 0],
    ]);
  });
});

describe("users' names in result files", () => {
  it('break no grammar, and become no formula', async () => {
    const { path, text } = await run(twoTriangles([/"punch"/g, `"${ODD_XML}"`], ['ID="press"', 'ID="@SUM(A1)"']));
    expect(readGidMesh(path('.flavia.msh'))).to.have.length(2);
    const [head, row] = text('.forces.csv').split('\n');
    expect(head)
      .to.include(`,"'=1+1 `)
      .and.not.match(/(^|,)"?=/);
    expect(row).to.match(/^'@SUM\(A1\),/);
  });
});
