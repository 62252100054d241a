import { expect } from 'chai';
import { RunError, buildModel, readDeck, solve, withValues } from '../../../index.js';
import { expectWithin, failureOf } from '../../support/assertions.js';
import { projectPath } from '../../support/cli.js';
import { gridMesh, near, rectangle } from '../../support/meshes.js';
import {
  ModelBuilder,
  X,
  Y,
  Z,
  curve,
  displacementOf,
  elastic,
  everywhere,
  lastFrame,
  steel,
  sumOver,
} from '../../support/models.js';
import { stampingFigures } from '../../support/figures.js';

const cupDeck = readDeck(projectPath('test/decks/cup-aluminium-explicit.xml'));
const cup = (values = {}) =>
  buildModel(
    withValues(
      cupDeck,
      Object.entries(values).map(([path, value]) => ({ path, value })),
    ),
  ).model;
const shortCup = (values) => cup({ '//ENDTM': 0.6, ...values });
const warningsOf = async (model, options) => (await solve(model, options)).warnings.join('\n');

/** A strip of unit cells, pulled by a tenth of its length. */
function pulledStrip(
  stepping,
  { material = steel(), duration = 0.5, mesh = rectangle(10, 1, 10, 1), frequency = 1 } = {},
) {
  const builder = new ModelBuilder({ mesh, material })
    .stage(duration, stepping, frequency)
    .fix(everywhere, Z)
    .fix((x) => x === 0, X)
    .fix([0], Y);
  return builder.velocity((x) => near(x, 10), X, 1 / duration).model;
}

describe('Explicit on the aluminium cup', () => {
  it('meets the reference results, with balanced energies and no warning', async () => {
    const result = await solve(cup());
    const { drawX, drawDiagonal, thinning, punchForce } = stampingFigures(result);
    expectWithin(drawX, 5.04, 0.07);
    expectWithin(drawDiagonal, 3.27, 0.08);
    expectWithin(thinning, 1 - 0.656 / 0.81, 0.05);
    expectWithin(punchForce, 11200, 0.05);
    expectWithin(lastFrame(result).tools[2].force[Z], 4900, 0.01);
    expectWithin(lastFrame(result).tools[0].displacement[Z], -15, 1e-4);
    expect(Math.abs(result.energy.imbalance)).to.be.below(1e-3);
    expect(result.warnings).to.deep.equal([]);
  });

  it('gives the same bits for any number of threads, with frames or without', async () => {
    const alone = await solve(shortCup());
    for (const options of [{ threads: 2 }, { threads: 3 }, { onFrame: () => {} }]) {
      const { stageEnds, history } = await solve(shortCup(), options);
      expect(stageEnds).to.deep.equal(alone.stageEnds);
      expect(history).to.deep.equal(alone.history);
    }
  });

  it('gives the same result in SI units, far from the origin', async () => {
    const model = shortCup();
    for (const mesh of [model.sheet, ...model.tools]) mesh.coordinates = mesh.coordinates.map((x) => x / 1e3 + 30);
    const [{ material }, [stage]] = [model.sheet.parts[0], model.stages];
    Object.assign(material, {
      thickness: 0.81e-3,
      density: 2800,
      young: 71e9,
      hardening: { ...material.hardening, strength: 576.79e6 },
    });
    stage.end /= 1e3;
    for (const { curve } of [stage.toolDrives[0][Z].load, ...stage.toolDrives[2][Z].loads])
      curve.points = curve.points.map(([t, f]) => [t / 1e3, f]);
    for (const pair of stage.contact.pairs)
      Object.assign(pair, { penalty: 1e7, maxPenetration: 1e-3, friction: { ...pair.friction, penalty: 1e7 } });
    const [si, mm] = [lastFrame(await solve(model)), lastFrame(await solve(shortCup()))];
    expectWithin(si.tools[0].force[Z], mm.tools[0].force[Z], 2e-3);
    expectWithin(1e3 * Math.min(...si.thickness), Math.min(...mm.thickness), 1e-4);
  });

  it('caps a penalty that is too stiff, and stays stable', async () => {
    const result = await solve(shortCup({ '//CONTACT_PAIR/PENALTY': 1e10, '//FRICTION/@PENALTY': 1e10 }));
    expect(result.warnings.join()).to.match(/PENALTY 10000000000 of tool "die" .* capped/);
    expect(Math.abs(result.energy.imbalance)).to.be.below(0.01);
    expectWithin(lastFrame(result).tools[2].force[Z], 4900, 0.03);
  });

  it('warns of deep penetration, and of nodes lost to DSAFE', async () => {
    expect(await warningsOf(shortCup({ '//CONTACT_PAIR/PENALTY': 50 }))).to.match(/penetrates tool "punch" by \d+ %/);
    expect(await warningsOf(shortCup({ '//DSAFE': 0.002 }))).to.include('deeper than DSAFE');
  });

  it('warns of a tool that faces the wrong way', async () => {
    for (const tool of [0, 1, 2]) {
      const model = shortCup();
      model.tools[tool].triangles = model.tools[tool].triangles.toReversed();
      expect(await warningsOf(model)).to.match(
        new RegExp(`"${model.tools[tool].name}" (faces the wrong way|never reached)`),
      );
    }
  });

  it('warns of a punch that is too fast', async () => {
    expect(await warningsOf(cup({ '//ENDTM': 0.4, '//VELOCITY_CONDITION/SET': -12 }))).to.include('kinetic energy');
  });

  for (const factor of [1.5, 20]) {
    it(`stops a run at ${factor} times the stable step, and names the element and the time`, async () => {
      const model = cup();
      model.stages[0].stepping.step = factor * 4.6e-4;
      const error = await failureOf(solve(model));
      expect(error).to.be.instanceOf(RunError);
      const [, time] = error.message.match(/blew up in element \d+ at time ([\d.]+) of stage "draw".* DTIME/);
      expect(Number(time)).to.be.below(0.3);
    });
  }
});

describe('Explicit time stepping', () => {
  const soundSpeed = Math.sqrt(200000 / (0.00785 * (1 - 0.3 ** 2)));

  it('takes DTIME as it is, and ends on time', async () => {
    const result = await solve(pulledStrip({ step: 7e-5 }));
    expect(result.steps).to.equal(Math.ceil(0.5 / 7e-5));
    expectWithin(displacementOf(result, 10, X), 1, 1e-6);
  });

  it('scales the crossing time of the least altitude by DTSCAL, and estimates it again every NCDLT steps', async () => {
    const once = await solve(pulledStrip({ stepScale: 0.4, stepsBetweenEstimates: 1e9 }));
    expect(once.steps).to.equal(Math.ceil(0.5 / ((0.4 * Math.SQRT1_2) / soundSpeed)));
    expect((await solve(pulledStrip({ stepScale: 0.4, stepsBetweenEstimates: 7 }))).steps).not.to.equal(once.steps);
  });

  it('is stable at any DTSCAL, also where bending sets the limit', async () => {
    for (const thickness of [0.1, 4]) {
      const mesh = gridMesh(6, 6, (u, v) => [6 * u - 3 * v, 5.2 * v, 0]);
      const builder = new ModelBuilder({ mesh, material: elastic({ thickness, poisson: 0.45 }) }).stage(0.3, {
        stepScale: 0.99,
      });
      builder
        .fix((x, y) => y === 0, X, Y, Z)
        .velocity([24], Z, 0.01)
        .velocity([24], X, 0.01);
      expect(Math.abs((await solve(builder.model)).energy.imbalance)).to.be.below(0.01);
    }
  });

  it('adds mass only to the small elements, and reports it', async () => {
    const mesh = gridMesh(11, 1, (u, v) => [u === 0 ? 0 : Math.max(Math.round(11 * u) - 1, 0.1), v, 0]);
    const model = pulledStrip({ stepScale: 0.5 }, { mesh, material: steel({ thickness: 0.01 }) });
    const [plain, scaled] = [await solve(model), await solve(model, { minTimeStep: 4e-5 })];
    const ownStep = (0.5 * (0.1 / Math.hypot(0.1, 1))) / soundSpeed;
    expectWithin(scaled.addedMass, 0.01 * ((4e-5 / ownStep) ** 2 - 1), 0.06);
    expect(plain.addedMass).to.equal(0);
    expect(scaled.steps)
      .to.be.at.most(0.5 / 4e-5)
      .and.below(plain.steps / 3);
    expectWithin(scaled.energy.plastic, plain.energy.plastic, 0.002);
    expect(scaled.warnings.join()).to.include('Mass scaling added');
  });

  it('hands out the frames that FREQ asks for', async () => {
    const timesAt = async (frequency) => {
      const times = [];
      await solve(pulledStrip({ step: 1e-4 }, { frequency, duration: 0.1 }), {
        onFrame: ({ time }) => times.push(time),
      });
      return times;
    };
    expect(await timesAt(0)).to.deep.equal([]);
    expect(await timesAt(-1)).to.have.length(1000);
    expect((await timesAt(4)).map((time) => Math.round(time / 1e-3))).to.deep.equal([25, 50, 75, 100]);
  });

  it('judges the speed of each stage by its own work', async () => {
    const builder = new ModelBuilder({ mesh: rectangle(10, 1, 10, 1) });
    for (const [duration, travel] of [
      [0.01, 0.002],
      [1, 2],
      [0.004, 0.3],
    ]) {
      builder
        .stage(duration)
        .fix(everywhere, Z)
        .fix((x) => x === 0, X)
        .fix([0], Y)
        .velocity((x) => near(x, 10), X, travel / duration);
    }
    expect((await warningsOf(builder.model)).match(/stage \d(?=", the kinetic)/g)).to.deep.equal(['stage 3']);
  });

  it('refuses a stage that would never end', async () => {
    expect((await failureOf(solve(pulledStrip({}, { duration: 1e7 })))).message).to.include('check the units');
  });

  it('runs several sheets, materials and kinds in one model as it runs each alone', async () => {
    const mesh = rectangle(10, 1, 5, 1);
    const sheets = [
      { mesh, material: steel({ layers: 3, criterion: { type: 'barlat-lian', a: 1.1, b: 1, h: 1, m: 6 } }) },
      { mesh, material: steel({ thickness: 0.5, young: 70000 }), kind: 'membrane' },
    ];
    const forcesOf = async (parts) => {
      const builder = new ModelBuilder(parts)
        .stage(0.5, { step: 1e-4 })
        .fix(everywhere, Z)
        .fix((x) => x === 0, X, Y);
      return [...lastFrame(await solve(builder.velocity((x) => near(x, 10), X, 1).model)).membraneForces];
    };
    expect(await forcesOf(sheets)).to.deep.equal([...(await forcesOf([sheets[0]])), ...(await forcesOf([sheets[1]]))]);
  });

  it('turns pressure with the sheet: a tube carries p R', async () => {
    const mesh = gridMesh(16, 1, (u, v) => [10 * Math.sin((u * Math.PI) / 2), v, 10 * Math.cos((u * Math.PI) / 2)]);
    const builder = new ModelBuilder({
      mesh,
      kind: 'membrane',
      material: elastic({ young: 100, poisson: 0, density: 1e-5 }),
    }).stage(1);
    builder
      .fix(everywhere, Y)
      .fix([0, 17], X)
      .fix([16, 33], Z)
      .pressure(1, curve([0, 0], [0.5, 1]));
    const frame = lastFrame(await solve(builder.model));
    expect(frame.positions[Z]).to.be.above(11);
    expectWithin(-sumOver(frame.reactions, [0, 17], X), (frame.positions[Z] + frame.positions[3 * 17 + Z]) / 2, 1e-3);
  });

  it('warns when the strain passes the last point of a hardening curve', async () => {
    const material = steel({
      hardening: {
        type: 'discrete',
        points: [
          [0, 200],
          [0.05, 400],
        ],
      },
    });
    expect(await warningsOf(pulledStrip({}, { material }))).to.include("past its hardening curve's last point");
  });
});
