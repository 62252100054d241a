import { derivativeOf, solve, type SolveResult } from '../../index.js';
import { evaluateMeasure } from '../../src/results/measures/measures.js';
import { gradientCup } from './gradient-cup.js';

const RESPONSES: Record<string, (result: SolveResult) => number> = {
  thinning: (result) => evaluateMeasure(result, 'max_thinning', []),
  margin: (result) => evaluateMeasure(result, 'fld_margin', []),
  drawIn: (result) => evaluateMeasure(result, 'displacement_x', [70, 0, 0]),
  force: (result) => evaluateMeasure(result, 'force_z', ['punch']),
};
const SECANT = 0.05;

/** Relative change for relative change, by each method. */
export type Elasticities = Record<'parameter' | 'response', string> & Record<'semi' | 'fdm' | 'secant', number>;

/** Of the gradient cup, by its sheet, its process and its radii. */
export async function elasticitiesOn(size: number): Promise<Elasticities[]> {
  const { model, perturbations: all, changed } = gradientCup(size);
  const perturbations = all.filter(({ name }) => name !== 'cut' && name !== 'width');
  const semi = await solve(model, { threads: 1, perturbations });
  const fdm = await solve(model, { threads: 1, perturbations, sensitivityMethod: 'fdm' });
  const rows: Elasticities[] = [];
  for (const [k, { name }] of perturbations.entries()) {
    const below = await solve(changed(name, -SECANT / 2), { threads: 1 });
    const above = await solve(changed(name, SECANT / 2), { threads: 1 });
    for (const [response, read] of Object.entries(RESPONSES)) {
      const by = (result: SolveResult): number => derivativeOf(read, result, result.sensitivities![k]) / read(result);
      const secant = (read(above) - read(below)) / SECANT / read(semi);
      rows.push({ parameter: name, response, semi: by(semi), fdm: by(fdm), secant });
    }
  }
  return rows;
}
