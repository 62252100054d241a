import { expect } from 'chai';
import { symmetryPlanes } from '../../../src/model/symmetry.js';
import { checkMeasure, evaluateMeasure, MEASURES } from '../../../src/results/measures/measures.js';
import { summarize } from '../../../src/report/run/run-report.js';
import { madeUpResult, STEEL, stretch, tumble } from './made-up-result.js';

const still = (point) => point;
const mirroredInX = ([x]) => (x === 0 ? 1 : 0);

describe('result measures', () => {
  const stepped = madeUpResult({ moves: [stretch(0.15, -0.05)], thickness: ([x]) => (x < 5 ? 0.8 : 1.1) });

  it('finds the extremes over the elements', () => {
    const expected = { min_thickness: 0.8, max_thickness: 1.1, max_thinning: 0.2, fld_margin: 0.1 };
    for (const [name, value] of Object.entries({ ...expected, max_thickening: 0.1, max_plastic_strain: 0.9 })) {
      expect(evaluateMeasure(stepped, name), name).to.be.closeTo(value, 1e-12);
      const { sense, field } = MEASURES.get(name).extreme;
      expect(Math[sense === 'least' ? 'min' : 'max'](...field(stepped, {})), name).to.be.closeTo(value, 1e-12);
    }
    for (const [name, value] of Object.entries(expected)) expect(summarize(stepped)[name]).to.be.closeTo(value, 1e-12);
  });

  it('interpolates at the material point, and takes the nearest one for a place off the sheet', () => {
    const result = madeUpResult({ moves: [([x, y]) => [1.1 * x, y, x + y]], thickness: ([x]) => 1 - x / 100 });
    expect(evaluateMeasure(result, 'displacement_x', [3.3, 1.2, 9])).to.be.closeTo(0.33, 1e-12);
    expect(evaluateMeasure(result, 'displacement_z', [50, 1.2, 0])).to.be.closeTo(11.2, 1e-12);
    expect(evaluateMeasure(result, 'displacement_z', [50, 50, 0])).to.be.closeTo(14, 1e-12);
    expect(evaluateMeasure(result, 'thickness_at', [3.3, 1.2, 0])).to.be.closeTo(0.967, 1e-12);
  });

  it('keeps the step of thickness between two parts', () => {
    const result = structuredClone(stepped);
    result.model.sheet.parts = [0, 80].map((firstElement) => ({ material: STEEL, firstElement, elementCount: 80 }));
    expect(evaluateMeasure(result, 'thickness_at', [4.9, 2, 0])).to.be.closeTo(0.8, 1e-12);
    expect(evaluateMeasure(result, 'thickness_at', [5.1, 2, 0])).to.be.closeTo(1.1, 1e-12);
  });

  it('sees no wrinkling in tension, and measures the narrowing beyond it', () => {
    const wrinkling = (major, minor, material) =>
      evaluateMeasure(madeUpResult({ moves: [stretch(major, minor)], material }), 'wrinkling');
    expect(wrinkling(0.2, 0.1)).to.equal(0);
    expect(wrinkling(0.2, -0.1)).to.be.closeTo(0, 1e-12);
    expect(wrinkling(0.2, -0.2)).to.be.closeTo(0.1, 1e-12);
    const drawable = { ...STEEL, criterion: { type: 'hill48', r0: 2, r45: 1.5, r90: 3 } };
    expect(wrinkling(0.2, -0.2, drawable)).to.be.closeTo(0.05, 1e-12);
  });

  it('leaves a large rigid motion out of springback', () => {
    const bent = ([x, y]) => [x, y, x ** 2 / 10];
    expect(evaluateMeasure(madeUpResult({ moves: [bent, (p) => tumble(bent(p))] }), 'springback')).to.be.below(1e-12);
    const grown = madeUpResult({ moves: [still, ([x, y]) => tumble([1.01 * x, 1.01 * y, 0])] });
    expect(evaluateMeasure(grown, 'springback')).to.be.closeTo(0.01 * Math.hypot(5, 2), 1e-12);
  });

  it('gives a half model the springback of the whole part', () => {
    const moves = [still, ([x, y]) => [x, y, Math.abs(x) / 10 + y / 5]];
    const whole = evaluateMeasure(madeUpResult({ moves, xFrom: -10 }), 'springback');
    expect(whole).to.be.closeTo(0.5, 0.02);
    expect(evaluateMeasure(madeUpResult({ moves, fixed: mirroredInX }), 'springback')).to.be.closeTo(whole, 1e-12);
  });

  it('knows the mirror of a half model in plane strain, and of one whose middle is held for its release', () => {
    const moves = [still, ([x, y]) => [x, y, Math.abs(x) / 10]];
    const whole = evaluateMeasure(madeUpResult({ moves, xFrom: -10 }), 'springback');
    const planeStrain = madeUpResult({ moves, fixed: (point) => mirroredInX(point) | 0b010 });
    const held = madeUpResult({ moves, fixed: mirroredInX });
    held.model.stages[1].fixedDofs = held.model.stages[1].fixedDofs.map((fixed) => fixed * 0b111);
    for (const half of [planeStrain, held]) expect(evaluateMeasure(half, 'springback')).to.be.closeTo(whole, 1e-12);
    expect(symmetryPlanes(madeUpResult({ moves, fixed: (point) => mirroredInX(point) * 0b101 }).model)).to.eql([]);
  });

  it('measures springback from the formed part, though a stage of its own withdraws the tools', () => {
    const grown = ([x, y]) => [1.01 * x, 1.01 * y, 0];
    const result = madeUpResult({ moves: [still, grown, grown] });
    [500, 0, 0].forEach((force, k) => (result.stageEnds[k].tools = [{ force: [0, 0, force] }]));
    expect(evaluateMeasure(result, 'springback')).to.be.closeTo(0.01 * Math.hypot(5, 2), 1e-12);
    result.stageEnds[1].tools[0].force[2] = 100;
    expect(evaluateMeasure(result, 'springback')).to.be.below(1e-12);
  });

  it('reads tool forces, without the side force that a mirrored half cancels in the peak', () => {
    const forces = [
      [30, 0, 40],
      [3, 0, 4],
    ];
    const whole = madeUpResult({ moves: [still], forces });
    const half = madeUpResult({ moves: [still], forces, fixed: mirroredInX });
    expect(evaluateMeasure(whole, 'force_z', ['PUNCH'])).to.equal(4);
    expect(evaluateMeasure(whole, 'peak_force', ['punch'])).to.equal(50);
    expect(evaluateMeasure(half, 'peak_force', ['punch'])).to.equal(40);
    expect(evaluateMeasure(half, 'force_z', ['punch'], { forceFactors: [0, 2, 2] })).to.equal(8);
  });

  it('refuses a wrong call before any run', () => {
    const check = (name, ...args) => checkMeasure(stepped, name, args);
    expect(check('force_z', 'punch')).to.equal(undefined);
    expect(check('force_z', 'die')).to.contain("no tool 'die'; use one of 'Punch'");
    expect(check('force_z', 1)).to.contain("write force_z('tool')");
    expect(check('thickness_at', 1, 2)).to.contain('write thickness_at(x, y, z)');
    expect(check('springback')).to.contain("one stage; write 'springback: true'");
    const flowed = { ...madeUpResult({ moves: [still, still] }), solver: 'flow' };
    expect(checkMeasure(flowed, 'springback', [])).to.contain('needs the explicit solver');
    expect(() => evaluateMeasure(stepped, 'thickness_at', [NaN, 0, 0])).to.throw('not a finite number');
  });
});
