import { readdirSync } from 'node:fs';
import { expect } from 'chai';
import { buildModel } from '../../../src/deck/build-model.js';
import { readDeck } from '../../../src/deck/read.js';
import { projectPath } from '../../support/cli.js';
import {
  after,
  before,
  condition,
  criterion,
  curve,
  deckWith,
  hardening,
  modelWith,
  secondStage,
} from './small-deck.js';

const materialWith = (...changes) => modelWith(...changes).sheet.parts[0].material;
const stageWith = (...changes) => modelWith(...changes).stages[0];

describe('the model of a deck', () => {
  for (const name of readdirSync(projectPath('test/decks')).filter((file) => file.endsWith('.xml'))) {
    it(`comes from ${name} without a warning`, () => {
      expect(buildModel(readDeck(projectPath(`test/decks/${name}`))).warnings).to.eql([]);
    });
  }

  it("has the manual's defaults", () => {
    const { stages, sheet, solver, outputPrecision, consoleOutput } = modelWith();
    const [{ stepping, output, contact }] = stages;
    expect([solver, outputPrecision, consoleOutput, output.frequency]).to.eql([undefined, 4, true, 1]);
    expect(stepping).to.eql({
      adaptive: false,
      step: undefined,
      stepsBetweenEstimates: 100,
      stepScale: 0.25,
      maxIterations: 15,
      forceTolerance: 0.005,
      velocityTolerance: 0.005,
      implicitness: 1,
    });
    expect(Object.keys(output.groups).filter((group) => output.groups[group])).to.eql([
      'position',
      'velocity',
      'reaction',
      'thickness',
    ]);
    expect(contact).to.include({ penaltyType: 'standard', withThickness: true });
    expect(contact.pairs[0]).to.include({ stick: false, penalty: 1e5, accuracy: 0.01, damping: 0.1 });
    expect(contact.pairs[0].friction).to.eql({ coefficient: 0.15, regularization: 'linear', penalty: 1e4 });
    expect(sheet.parts[0].material).to.deep.include({
      layers: 4,
      criterion: { type: 'huber-mises' },
      viscosity: { type: 'off' },
    });
    expect(stageWith(['<CONTACT_PAIRS', '$& PENALTY_TYPE="relative"']).contact.pairs[0].penalty).to.equal(100);
  });

  it('shifts nodes, then scales them, and drops the unused', () => {
    const { sheet, tools } = modelWith(
      ['<NODES>', '<NODES GSCALE="2">'],
      ['<NODES_SET ID="punch"', '$& INITIAL_SHIFT="1 0 0.595"'],
      before('<NODE ID="2">', '<NODE ID="2000000000">7 7 7</NODE>'),
    );
    expect([...sheet.nodeIds]).to.eql([1, 2, 3, 4]);
    expect([...sheet.coordinates.slice(3, 6)]).to.eql([21, 0, 0]);
    expect([...tools[0].coordinates.slice(0, 3)]).to.eql([0, -2, 2]);
    expect([...tools[0].triangles, ...tools[0].elementIds]).to.eql([0, 1, 2, 21]);
  });

  it('finds sparse node numbers', () => {
    const { sheet } = modelWith(['<NODE ID="4">', '<NODE ID="2000000000">'], ['1 3 4', '1 3 2000000000']);
    expect([...sheet.triangles]).to.eql([0, 1, 2, 0, 2, 3]);
  });

  it('joins the parts of a sheet', () => {
    const { sheet } = modelWith(
      before('<ELEMENT ID="2">', '</ELEMENTS_SET><ELEMENTS_SET ID="b" TYPE="membrane" MATERIAL_ID="steel">'),
    );
    expect(sheet.nodeIds).to.have.length(4);
    expect(sheet.parts[1]).to.include({ name: 'b', kind: 'membrane', firstElement: 1, elementCount: 1 });
  });

  it('reads every yield criterion', () => {
    const hill = (r0, r45, r90) => ({ type: 'hill48', r0, r45, r90 });
    const cases = {
      'TYPE="Hill48" RM="1.5"': hill(1.5, 1.5, 1.5),
      'TYPE="Hill48" R_0="1" R_45="2" R_90="4"': hill(2.25, 2.25, 2.25),
      'TYPE="Hill48" ANISOTROPY="planar" R_0="1" R_45="2" R_90="4"': hill(1, 2, 4),
      'TYPE="Barlat-Lian" A="1.1" B="1.2" H="1.3" M="8"': { type: 'barlat-lian', a: 1.1, b: 1.2, h: 1.3, m: 8 },
      'TYPE="Burzynski" K1="1.1" K2="1.05"': { type: 'burzynski', k1: 1.1, k2: 1.05 },
    };
    for (const [attributes, expected] of Object.entries(cases))
      expect(materialWith(criterion(attributes)).criterion).to.eql(expected);
  });

  it('reads every hardening law, and viscosity', () => {
    const cases = {
      'TYPE="linear" YLD="200" HARD="0">': { type: 'linear', initialYield: 200, modulus: 0 },
      'TYPE="exponential" YLD="200" YLDM="300" RELAX=".1">': {
        type: 'exponential',
        initialYield: 200,
        saturatedYield: 300,
        relaxationStrain: 0.1,
      },
      'TYPE="power-1" YLD="200" HARD="50" EXP=".5">': {
        type: 'power-1',
        initialYield: 200,
        modulus: 50,
        exponent: 0.5,
      },
      'TYPE="power-2" C="500" EPS0=".01" EXP=".2">': { type: 'power-2', strength: 500, prestrain: 0.01, exponent: 0.2 },
      'TYPE="discrete"><POINT>0 200</POINT><POINT>1 300</POINT>': {
        type: 'discrete',
        points: [
          [0, 200],
          [1, 300],
        ],
      },
    };
    for (const [text, expected] of Object.entries(cases)) {
      expect(materialWith(hardening(`<YIELD_FUNCTION ${text}</YIELD_FUNCTION>`)).hardening).to.eql(expected);
    }
    const extras = before('<ELASTIC', '<VISCOSITY TYPE="onate" GAMMA="2" EXP="3"/><DEATHT>4</DEATHT>');
    expect(materialWith(extras)).to.deep.include({
      viscosity: { type: 'onate', fluidity: 2, exponent: 3 },
      deathTime: 4,
    });
  });

  it('gives STAMPING its end time and its curve', () => {
    const { end, toolDrives } = stageWith([/<ENDTM.*/, '<STAMPING DEPTH="15" SPEED="5"/>'], [' CURVE_ID="stroke"', '']);
    const speed = { name: 'default', type: 'constant', amplitude: 5, start: 0, stop: 3, rise: 0, fall: 0 };
    expect(end).to.equal(3);
    expect(toolDrives).to.eql([
      [{ type: 'fixed' }, { type: 'fixed' }, { type: 'velocity', load: { scale: -1, curve: speed } }],
    ]);
  });

  it("applies conditions on a tool's nodes to the tool, and adds the forces", () => {
    const load = (node, dof, scale) => `<NODE NODE_ID="${node}" DOF="${dof}" CURVE_ID="stroke">${scale}</NODE>`;
    const stage = stageWith(
      after('<VELOCITY_CONDITION>', load(11, 3, -1) + load(1, 2, 0) + load(2, 1, 4)),
      condition('FORCE', load(11, 1, 2) + load(12, 1, 3) + load(4, 3, 5)),
    );
    expect(stage.toolDrives[0].map(({ type }) => type)).to.eql(['force', 'fixed', 'velocity']);
    expect(stage.toolDrives[0][0].loads.map(({ scale }) => scale)).to.eql([2, 3]);
    expect([...stage.fixedDofs]).to.eql([2, 0, 4, 0]);
    expect(stage.nodeVelocities[0]).to.include({ node: 1, dof: 0, scale: 4 });
    expect(stage.nodeForces[0]).to.include({ node: 3, dof: 2, scale: 5 });
  });

  it('tracks any number of items', () => {
    const { track } = stageWith(after('<OUTPUT/>', `<TRACK>${'<NODE>4</NODE>'.repeat(5)}<ELEMENT>2</ELEMENT></TRACK>`));
    expect(track).to.deep.include({ nodes: [3, 3, 3, 3, 3], elements: [1] });
    expect(track.groups).to.include({ position: true, velocity: false });
  });

  it('moves a stage that restarts the clock, with its curves', () => {
    const rest =
      '<CONDITIONS><PRESSURE><SET ELEMENTS_SET_ID="blank" CURVE_ID="p">1</SET></PRESSURE></CONDITIONS>' +
      '<CURVE_DEFINITIONS><CURVE ID="p" TYPE="linear" SLOPE="3" TSTART="0.5"/></CURVE_DEFINITIONS>';
    const { model, warnings } = buildModel(deckWith(secondStage(0, 1, rest)));
    expect(model.stages[1]).to.include({ start: 2, end: 3 });
    expect(model.stages[1].pressures[0].curve).to.include({ start: 2.5, stop: 3, slope: 3 });
    expect(model.stages[1].contact.pairs).to.eql([]);
    expect(warnings.join()).to.contain('results add 2 to its times');
    expect(buildModel(deckWith(secondStage(2, 3))).warnings).to.eql([]);
  });
});

describe('the warnings of a deck', () => {
  const moment = condition('FORCE', '<NODE NODE_ID="1" DOF="4" CURVE_ID="stroke">1</NODE>');
  const cases = {
    'a density in other units': [[['0.00785', '7850']], /:40: the units of DENSITY 7850 and YOUNG 206000/, 'explicit'],
    'a modulus in GPa': [[['206000', '206']], /:41: the units of YOUNG 206 and of the yield stress/],
    'a thickness in metres': [[['0.81', '0.0004']], /:38: the units of THICKNESS/],
    'a moment that Explicit ignores': [[moment], /Explicit has no rotations/, 'explicit'],
    'a curve that ends early': [[['2 1.5', '1 1.5']], /:60: .*end values hold/],
    'a curve that misses its stage': [[curve('TYPE="constant" AMPLI="1" TSTART="5" TSTOP="6"')], /zero all through/],
    'an attribute of another TYPE': [[['EPS0', 'HARD="3" EPS0']], /:42: .*does not use HARD/],
    'friction on a pair that sticks': [[['SLAVE', 'MODEL="stick" SLAVE']], /:56: .*FRICTION is ignored/],
    'a tool that faces away': [[['11 12 13', '11 13 12']], /:55: .*point away from the sheet/],
    'a tool force of 0': [
      [condition('FORCE', '<SET ELEMENTS_SET_ID="punch" DOF="1" CURVE_ID="stroke">0</SET>')],
      /stays fixed/,
    ],
  };
  for (const [name, [changes, pattern, only]] of Object.entries(cases)) {
    it(`name ${name}`, () => {
      for (const solver of ['explicit', 'flow']) {
        const { warnings } = buildModel(deckWith(...changes), solver);
        expect(warnings, solver).to.have.length(only && only !== solver ? 0 : 1);
        for (const warning of warnings) expect(warning).to.match(pattern);
      }
    });
  }

  it('spare other consistent units', () => {
    const si = [
      ['0.00785', '7850'],
      ['206000', '2.06e11'],
      ['565.125', '5.65e8'],
      ['0.81', '0.00081'],
      ['<NODES>', '<NODES GSCALE="0.001">'],
    ];
    const inches = [
      ['0.00785', '7.3e-4'],
      ['206000', '3e7'],
      ['565.125', '82000'],
    ];
    for (const changes of [si, inches, [['0.00785', '7.85e-9']]])
      expect(buildModel(deckWith(...changes)).warnings).to.eql([]);
  });
});
