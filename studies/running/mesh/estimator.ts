// Measures how far a study's mesh is from a converged one at a point, and how that changes with the variables. Each
// output is taken as linear about the point, on the study's mesh and on a converged one. The value of the second comes
// from extrapolation over refined meshes, and the slopes of both from secants. Their difference is an additive correction.
import {
  converge,
  PILOTS_TO_CONVERGE,
  studyRefinement,
  type Convergence,
  type MeshRun,
} from '../../../src/refinement/converge.js';
import type { Limit } from '../../../src/refinement/extrapolate.js';
import type { MeshChoice } from '../../../src/refinement/grading.js';
import type { Expression } from '../../plan/formulas/expression.js';
import type { MeshSettings } from '../../plan/plan-model.js';
import type { Quantities } from '../../plan/quantities.js';
import type { Point } from '../../plan/variables/variables.js';
import { LinearOutputs, MeshEstimate, type EstimateParts, type Secant } from './estimate.js';
import type { MeshRuns } from './mesh-runs.js';
import type { Steps } from './steps.js';

interface EstimatorParts {
  runs: MeshRuns;
  settings: MeshSettings;
  quantities: Quantities;
  /** The formulas that must be within the tolerance. */
  controlled: readonly Expression[];
}

export interface EstimateRequest {
  point: Point;
  /** The variables whose slopes matter. */
  steps?: Steps;
  /** The mesh of the study's runs: the one in use, one graded for this point, or the estimate's first fine or finest. */
  mesh: { inUse?: MeshChoice } | 'graded' | 'fine' | 'finest';
  /** What the runs may cost, given the cost of one on the mesh before refinement. */
  budget(run: number): number;
}

/** Takes an estimate at the last guess at where the answer is decided. Gives the next, if any, and the best so far. */
export type DecidingPoints = (estimate: MeshEstimate) => { next?: Point; best?: Point };

/** Of a slope that was measured on a fine mesh; and of a coarse mesh's, which may be off by a factor of two. */
const SLOPE_ERROR = { fine: 0.15, coarse: 0.5 };

const MOST_GUESSES = 5;

const valuesOf = ({ readings }: MeshRun): number[] => readings.map(({ value }) => value);
const isRun = (outcome: MeshRun | string | undefined): outcome is MeshRun => typeof outcome === 'object';

export class Estimator {
  constructor(private readonly parts: EstimatorParts) {}

  /** Gives the reason where there is no estimate. */
  async estimate(request: EstimateRequest): Promise<MeshEstimate | string> {
    const { runs, settings } = this.parts;
    const { point } = request;
    const start = runs.spent;
    const [given] = await runs.run([{ point }]);
    if (!isRun(given)) return `the pilot run failed: ${given}`;
    const left = (): number => request.budget(given.cost) - (runs.spent - start);
    const steps = [...(request.steps ?? [])].filter(([name, step]) => runs.differ(point, movedBy(point, name, step)));
    const spare = (): number => Math.max(left() - steps.length * given.cost, left() / 2);

    // Bisection keeps a blank's outline as its mesh has it, so a tooling's own mesh is the better start.
    const { overDefault } = settings;
    const fromDefault = (overDefault && PILOTS_TO_CONVERGE * given.cost * overDefault ** 3 <= spare()) || undefined;
    const [pilot] = fromDefault ? await runs.run([{ point, mesh: { fromDefault } }]) : [given];
    if (!isRun(pilot)) return `the pilot run failed: ${pilot}`;
    const found = await converge(pilot, {
      run: (refinements) => runs.run(refinements.map((refinement) => ({ point, mesh: { fromDefault, refinement } }))),
      budget: spare(),
      tolerance: settings.tolerance,
      isAccurate: (limits) => this.isAccurate(point, limits),
    });
    if (typeof found === 'string') return found;

    const study = await this.studyRun(request, pilot, found, given);
    const limits = this.shared(point, found.limits);
    const proxy = {
      mesh: { fromDefault, refinement: found.proxy.refinement },
      offsets: valuesOf(found.proxy).map((value, k) => limits[k].converged - value),
    };
    // A study that is corrected makes many more runs than these, so only a check must go without them.
    const affordable = (): number => (settings.mode === 'auto' ? Infinity : left() / (found.proxy.cost + given.cost));
    const [coarse, fine] = await this.secants(point, [
      { mesh: study.mesh, values: study.values, steps },
      { mesh: proxy.mesh, values: valuesOf(found.proxy), steps: steps.length <= affordable() ? steps : [] },
    ]);
    const measured = coarse.map((secant) => fine.find(({ variable }) => variable === secant.variable));
    return new MeshEstimate({
      quantities: this.parts.quantities,
      seen: new LinearOutputs(point, study.values, coarse),
      converged: new LinearOutputs(
        point,
        limits.map(({ converged }) => converged),
        coarse.map((secant, axis) => measured[axis] ?? secant),
      ),
      limits,
      slopeError: fine.length === steps.length ? SLOPE_ERROR.fine : SLOPE_ERROR.coarse,
      study,
      finestElements: found.finest.survey.elements,
      proxy: { ...proxy, runs: affordable() },
    });
  }

  /**
   * Centres an estimate on the point that decides the answer, which depends on the estimate. Each guess takes a fine
   * run. The result is exact both at the best guess and where the estimate was made.
   */
  async centred(estimate: MeshEstimate | string, search?: DecidingPoints): Promise<MeshEstimate | string> {
    if (typeof estimate === 'string' || !search) return estimate;
    const moves = Math.min(MOST_GUESSES, Math.floor(estimate.parts.proxy?.runs ?? 0));
    let [latest, guesses] = [estimate, search(estimate)];
    for (let move = 0; move < moves && guesses.next; move++) {
      const next = await this.moved(latest, guesses.next);
      if (next === latest) break;
      [latest, guesses] = [next, search(next)];
    }
    return guesses.best ? this.moved(estimate, guesses.best) : estimate;
  }

  private async moved(estimate: MeshEstimate, point: Point): Promise<MeshEstimate> {
    const { seen, converged, limits, study, proxy } = estimate.parts;
    if (!proxy) return estimate;
    const [coarse, fine] = await this.parts.runs.run([study.mesh, proxy.mesh].map((mesh) => ({ point, mesh })));
    if (!isRun(coarse) || !isRun(fine)) return estimate;
    const values = valuesOf(fine).map((value, k) => value + proxy.offsets[k]);
    const widened = limits.map((limit, k) => ({
      ...limit,
      converged: values[k],
      error: Math.hypot(limit.error, (SLOPE_ERROR.fine * (values[k] - limit.converged)) / 2),
    }));
    return new MeshEstimate({
      ...estimate.parts,
      seen: seen.through(point, valuesOf(coarse)),
      converged: converged.through(point, values),
      limits: this.shared(point, widened),
      study: { ...study, values: valuesOf(coarse) },
    });
  }

  private shared(point: Point, limits: Limit[]): Limit[] {
    const keys = this.parts.runs.outputKeys(point);
    return keys.map((key) => limits[keys.indexOf(key)]);
  }

  private isAccurate(point: Point, limits: Limit[]): boolean {
    const { quantities, controlled, settings } = this.parts;
    const values = limits.map(({ converged }) => converged);
    const outputs = new LinearOutputs(point, values);
    const estimate = new MeshEstimate({
      quantities,
      seen: outputs,
      converged: outputs,
      limits: this.shared(point, limits),
      slopeError: 0,
      study: { elements: 0, values },
      finestElements: 0,
    });
    return controlled
      .map((formula) => estimate.limitOf(formula))
      .every(({ error, scale, converges }) => !converges || !(error > settings.tolerance * scale));
  }

  /** Where the wanted mesh fails, the study keeps to the given one. */
  private async studyRun(
    request: EstimateRequest,
    pilot: MeshRun,
    found: Convergence,
    given: MeshRun,
  ): Promise<EstimateParts['study']> {
    const { point, mesh: kind } = request;
    const refinement =
      kind === 'graded' ? studyRefinement(pilot) : found[kind === 'fine' ? 'proxy' : 'finest'].refinement;
    const mesh = typeof kind === 'string' ? { refinement } : kind.inUse;
    const [run] = await this.parts.runs.run([{ point, mesh }]);
    const kept = isRun(run) ? run : given;
    return { mesh: isRun(run) ? mesh : undefined, elements: kept.survey.elements, values: valuesOf(kept) };
  }

  /** For each mesh, in one batch. A step whose run fails gives no secant. */
  private async secants(
    point: Point,
    meshes: { mesh?: MeshChoice; values: readonly number[]; steps: [string, number][] }[],
  ): Promise<Secant[][]> {
    const requests = meshes.flatMap(({ mesh, steps }) =>
      steps.map(([name, step]) => ({ point: movedBy(point, name, step), mesh })),
    );
    const outcomes = await this.parts.runs.run(requests);
    return meshes.map(({ values, steps }) =>
      outcomes.splice(0, steps.length).flatMap((run, axis) => {
        const [variable, step] = steps[axis];
        return isRun(run)
          ? { variable, step, slopes: valuesOf(run).map((value, k) => (value - values[k]) / step) }
          : [];
      }),
    );
  }
}

const movedBy = (point: Point, name: string, step: number): Point => new Map(point).set(name, point.get(name)! + step);
