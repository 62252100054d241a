// `solve --mesh`: the run itself, and the finer ones that show how far it is from a converged mesh.
import { RunError } from '../../src/errors.js';
import type { Model } from '../../src/model/model.js';
import { converge, meshBudget, type MeshRun } from '../../src/refinement/converge.js';
import { costOf } from '../../src/refinement/cost.js';
import { meshResponse, type MeshFindings } from '../../src/refinement/findings.js';
import type { Refinement } from '../../src/refinement/grading.js';
import { readingOf } from '../../src/refinement/reading.js';
import { Surveyor } from '../../src/refinement/survey.js';
import type { SolveResult } from '../../src/results/result.js';
import type { SolveOptions } from '../common/solver.js';
import { Analysis } from './analysis.js';
import type { Destination, RunInput } from './run-output.js';

interface Solved {
  analysis: Analysis;
  result: SolveResult;
}

export interface MeshedSolution extends Solved {
  mesh?: MeshFindings;
  /** Of a check. */
  finest?: SolveResult;
}

type Measure = Parameters<typeof readingOf>[1];

const SUMMARY = ['max_thinning', 'fld_margin', 'min_thickness', 'max_thickness'];
/** Nobody knows how many runs are to come, so each fills this share of what is left of the progress bar. */
const PROGRESS_SHARE = 0.4;

/** The figures of the summary, and the peak force on each tool that is moved. */
function responsesOf({ tools, stages }: Model): [name: string, request: Measure][] {
  const moved = tools.filter((_, tool) =>
    stages.some(({ toolDrives }) => toolDrives[tool].some(({ type }) => type === 'velocity')),
  );
  return [
    ...SUMMARY.map((name): [string, Measure] => [name, { name, args: [] }]),
    ...moved.map(({ name }): [string, Measure] => [`peak_force('${name}')`, { name: 'peak_force', args: [name] }]),
  ];
}

export async function solveWithMeshError(
  destination: Destination | undefined,
  input: RunInput,
  { onProgress, ...options }: SolveOptions,
  { mode, tolerance }: Pick<MeshFindings, 'mode' | 'tolerance'>,
): Promise<MeshedSolution> {
  const responses = responsesOf(input.model);
  const quiet = { ...options, onFrame: undefined, onStep: undefined, perturbations: undefined, timeSteps: undefined };
  const solved = new Map<Refinement | undefined, Solved>();
  let [runs, shown] = [0, undefined as Analysis | undefined];

  async function survey(refinement: Refinement | undefined, isShown: boolean): Promise<MeshRun> {
    const left = (1 - PROGRESS_SHARE) ** runs++;
    const progress = (share: number): void => onProgress?.(1 - left * (1 - PROGRESS_SHARE * share));
    const analysis = new Analysis(input, { ...(isShown ? options : quiet), onProgress: progress }, refinement);
    if (isShown) shown = analysis;
    const surveyor = new Surveyor(input.model, analysis.refined);
    const result = await analysis.solve(isShown ? destination : undefined, surveyor.addStep);
    solved.set(refinement, { analysis, result });
    const readings = responses.map(([, request]) => readingOf(result, request, {}));
    return { readings, survey: surveyor.finish(result, [], {}), cost: costOf(result) };
  }

  async function surveyEach(refinements: Refinement[]): Promise<(MeshRun | string)[]> {
    const outcomes = [];
    try {
      for (const each of refinements) outcomes.push(await survey(each, mode === 'auto' && each === refinements[0]));
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      outcomes.push(error.message);
    }
    return outcomes;
  }

  const pilot = await survey(undefined, mode === 'check').catch(async (error) => {
    // Once more, for the files that show how far it came.
    if (mode === 'auto' && destination && error instanceof RunError) await survey(undefined, true);
    throw error;
  });
  const found = await converge(pilot, {
    run: surveyEach,
    budget: meshBudget({ mode, tolerance }, pilot.cost),
    tolerance,
  });
  const finest = typeof found === 'string' ? undefined : found.finest;
  const own = mode === 'auto' ? finest : undefined;
  // A finer run that failed has written over the files.
  if (solved.get(own?.refinement)!.analysis !== shown) await survey(own?.refinement, true);
  onProgress?.(1);

  const {
    readings,
    survey: { elements },
  } = own ?? pilot;
  const settings = { mode, tolerance, elements, runs: runs - 1 };
  const solution = solved.get(own?.refinement)!;
  if (typeof found === 'string') return { ...solution, mesh: { ...settings, failure: found, responses: {} } };
  const errors = responses.map(([name], k) => [
    name,
    meshResponse({ ...found.limits[k], onMesh: readings[k].value }, tolerance),
  ]);
  return {
    ...solution,
    mesh: { ...settings, finest_elements: finest!.survey.elements, responses: Object.fromEntries(errors) },
    finest: mode === 'check' ? solved.get(finest!.refinement)!.result : undefined,
  };
}
