import { meshBudget } from '../../../src/refinement/converge.js';
import { meshResponse, type MeshFindings } from '../../../src/refinement/findings.js';
import { named, type Expression } from '../../plan/formulas/expression.js';
import type { MeshSettings } from '../../plan/plan-model.js';
import type { Plan } from '../../plan/plan.js';
import { nominalPoint, repeatedPoint, type Point } from '../../plan/variables/variables.js';
import type { ModelRuns } from '../evaluation/model-runs.js';
import { LinearOutputs, MeshEstimate } from './estimate.js';
import { Estimator, type EstimateRequest, type DecidingPoints } from './estimator.js';
import { MeshRuns } from './mesh-runs.js';
import type { Steps } from './steps.js';

/** An estimate, or the reason that there is none. */
export type Estimated = MeshEstimate | string;

/** A correction follows its slopes for this many of their steps. */
const REACH = 2.5;

interface EstimateOptions {
  /** Defaults to one that is cheap enough for many runs. */
  mesh?: 'graded' | 'fine' | 'finest';
  decidingPoints?: DecidingPoints;
}

/** The responses, and by their `keys` the outputs that only the study's own formulas read. */
function controlledFormulas(
  { responses, quantities }: Pick<Plan, 'responses' | 'quantities'>,
  keys: readonly string[],
): Map<string, Expression> {
  const nodes = new Set(quantities.partsOf(responses.map(named)));
  const read = new Set(keys.filter((_, k) => nodes.has(quantities.outputCalls[k])));
  const others = quantities.outputCalls.map((call, k) => [keys[k], call] as const).filter(([key]) => !read.has(key));
  return new Map<string, Expression>([...responses.map((name) => [name, named(name)] as const), ...others]);
}

/** What a study type can do about its model's mesh. A plan with `mesh: fixed`, or without a mesh, has none. */
export class MeshControl {
  readonly mode: 'auto' | 'check';
  private readonly runs: MeshRuns;
  private readonly controlled: ReadonlyMap<string, Expression>;
  private readonly estimator: Estimator;

  constructor(
    private readonly modelRuns: ModelRuns,
    private readonly settings: MeshSettings,
    private readonly plan: Pick<Plan, 'quantities' | 'responses' | 'variables'>,
  ) {
    const { quantities } = plan;
    this.mode = settings.mode === 'auto' ? 'auto' : 'check';
    this.runs = new MeshRuns(modelRuns);
    this.controlled = controlledFormulas(plan, this.runs.outputKeys(nominalPoint(plan.variables)));
    this.estimator = new Estimator({
      runs: this.runs,
      settings,
      quantities,
      controlled: [...this.controlled.values()],
    });
  }

  /** Lets the study's own run at this point serve as the pilot. Call it before that run. */
  async pilotAt(point: Point): Promise<void> {
    await this.runs.run([{ point }]);
  }

  /** Compares the study's evaluations, as they now are, with a converged mesh. `share` is of what a check may cost. */
  async estimateAt(point: Point, steps?: Steps, share = 1): Promise<Estimated> {
    const { mesh: inUse, offsets } = this.modelRuns.correction ?? {};
    const estimate = await this.estimate({ point, steps, mesh: { inUse } }, share);
    if (typeof estimate === 'string' || !offsets) return estimate;
    const { values, secants } = estimate.parts.seen;
    const offsetsAt = (at: Point): number[] => offsets(repeatedPoint(at, 1)).map(([offset]) => offset);
    const here = offsetsAt(point);
    const corrected = secants.map(({ variable, step, slopes }) => {
      const there = offsetsAt(new Map(point).set(variable, point.get(variable)! + step));
      return { variable, step, slopes: slopes.map((slope, k) => slope + (there[k] - here[k]) / step) };
    });
    const seen = new LinearOutputs(
      point,
      values.map((value, k) => value + here[k]),
      corrected,
    );
    return new MeshEstimate({ ...estimate.parts, seen });
  }

  /**
   * Grades a mesh for this point, and has all further evaluations run on it and corrected to a converged one.
   * Without an estimate, they go on as they were.
   */
  async correctAt(point: Point, steps?: Steps, options: EstimateOptions = {}): Promise<Estimated> {
    const first = await this.estimate({ point, steps, mesh: options.mesh ?? 'graded' });
    const estimate = await this.estimator.centred(first, options.decidingPoints);
    if (typeof estimate === 'string') return estimate;
    const { seen, converged, study } = estimate.parts;
    const correction = converged.minus(seen);
    this.modelRuns.correction = { mesh: study.mesh, offsets: (points) => correction.at(points, REACH) };
    return new MeshEstimate({ ...estimate.parts, seen: converged });
  }

  /** With `auto`, corrects the study beforehand. With `check`, leaves it alone, and estimates afterwards. */
  async withEstimate<Found>(
    study: () => Promise<Found>,
    point: Point,
    steps?: Steps,
    options: EstimateOptions = {},
  ): Promise<[Found, Estimated]> {
    const before = this.mode === 'auto' ? await this.correctAt(point, steps, options) : undefined;
    const found = await study();
    if (before !== undefined) return [found, before];
    return [found, await this.estimator.centred(await this.estimateAt(point, steps), options.decidingPoints)];
  }

  /** Whatever the action corrects, later evaluations are as those before it. */
  async restoringCorrection<Result>(action: () => Promise<Result>): Promise<Result> {
    const { correction } = this.modelRuns;
    try {
      return await action();
    } finally {
      this.modelRuns.correction = correction;
    }
  }

  findings(estimate: Estimated): MeshFindings {
    const { tolerance, elements } = this.settings;
    const settings = { mode: this.mode, tolerance, elements, runs: this.runs.count };
    if (typeof estimate === 'string') return { ...settings, failure: estimate, responses: {} };
    const { design, random } = this.plan.variables;
    const responses = [...this.controlled]
      .map(([name, formula]) => [name, estimate.limitOf(formula)] as const)
      .filter(([, { converged, error, onMesh }]) => Number.isFinite(converged + error + onMesh));
    return {
      ...settings,
      elements: estimate.parts.study.elements,
      finest_elements: estimate.parts.finestElements,
      at: Object.fromEntries([...design, ...random].map(({ name }) => [name, estimate.point.get(name)!])),
      responses: Object.fromEntries(responses.map(([name, each]) => [name, meshResponse(each, tolerance)])),
    };
  }

  private estimate(request: Omit<EstimateRequest, 'budget'>, share = 1): Promise<Estimated> {
    const { mode, settings, modelRuns } = this;
    const budget = (run: number): number =>
      mode === 'auto' ? meshBudget(settings, run) : share * meshBudget(settings, modelRuns.cost);
    return this.estimator.estimate({ ...request, budget });
  }
}
