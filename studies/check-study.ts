import { RunError } from '../src/errors.js';
import { meshBudget, PILOTS_TO_CONVERGE } from '../src/refinement/converge.js';
import { counted, duration } from '../src/text/wording.js';
import { requestAt } from './plan/plan-model.js';
import { describeModel, type Plan } from './plan/plan.js';
import { nominalPoint } from './plan/variables/variables.js';
import { readPlan } from './read-plan.js';
import { titled } from './result.js';
import type { StudyOptions } from './run-study.js';
import { jobsOf } from './running/evaluation/executors.js';

export interface StudyCheck {
  title?: string;
  type: string;
  method?: string;
  /** Absent in a study of formulas alone, like the times. */
  model?: string;
  variables: { random: string[]; design: string[]; constant: string[] };
  responses: string[];
  evaluations: number;
  /** False where the study may stop sooner. */
  evaluations_exact: boolean;
  jobs: number;
  seconds_per_evaluation?: number;
  estimated_seconds?: number;
  /** With `mesh: auto` or `check`, and what its pilots and finer runs roughly add to `estimated_seconds`. */
  mesh?: 'auto' | 'check';
  mesh_seconds?: number;
  /** Why the trial run at the nominal point failed, if it did. */
  trial_failure?: string;
  warnings: string[];
}

async function costOf({ model, study, quantities, variables }: Plan, jobs: number): Promise<Partial<StudyCheck>> {
  if (!model) return {};
  try {
    const nominal = nominalPoint(variables);
    const seconds = await model.estimateSeconds(quantities.outputCalls.map((call) => requestAt(call, nominal)));
    if (seconds === undefined) return {};
    const { count } = study.evaluations;
    const mesh = model.mesh?.mode === 'fixed' ? undefined : model.mesh?.mode;
    const varying = count > 1 ? variables.design.length + variables.random.length : 0;
    const converging = seconds * PILOTS_TO_CONVERGE * (model.mesh?.overDefault ?? 1) ** 3 * (1 + varying / jobs);
    const mesh_seconds =
      mesh && Math.min(converging, meshBudget(model.mesh!, mesh === 'check' ? count * seconds : seconds));
    return {
      seconds_per_evaluation: seconds,
      estimated_seconds: seconds * Math.ceil(count / jobs),
      mesh,
      mesh_seconds,
    };
  } catch (error) {
    if (error instanceof RunError) return { trial_failure: error.message };
    throw error;
  }
}

/** Checks a plan and its model, and times a short trial run. Writes nothing. Throws an `InputError`. */
export async function checkStudy(fileOrObject: string | object, options: StudyOptions = {}): Promise<StudyCheck> {
  const plan = await readPlan(fileOrObject, options.directory);
  const { study, variables } = plan;
  const jobs = jobsOf(options);
  return {
    title: plan.title,
    type: study.type,
    method: study.method,
    model: describeModel(plan),
    variables: {
      random: variables.random.map(({ name }) => name),
      design: variables.design.map(({ name }) => name),
      constant: [...variables.constants.keys()],
    },
    responses: [...plan.responses],
    evaluations: study.evaluations.count,
    evaluations_exact: study.evaluations.exact,
    jobs,
    ...(await costOf(plan, jobs)),
    warnings: [...plan.source.warnings, ...(plan.model?.warnings ?? [])],
  };
}

function costInWords(check: StudyCheck): string {
  const { evaluations_exact, seconds_per_evaluation: each, estimated_seconds: total, jobs } = check;
  const count = `${evaluations_exact ? '' : 'up to '}${counted(check.evaluations, 'evaluation')}`;
  if (check.trial_failure) return `${count}, but a trial at the nominal values failed: ${check.trial_failure}`;
  if (!check.model) return `${count} of formulas alone`;
  if (each === undefined || total === undefined) return `${count}, each longer than a short trial run`;
  return `${count} of about ${duration(each)} each; about ${duration(total)} with ${counted(jobs, 'job')}`;
}

export function summarizeCheck(check: StudyCheck): string {
  const { random, design, constant } = check.variables;
  const rows = {
    Study: `${check.type}${check.method ? `, by ${check.method}` : ''}`,
    Model: check.model,
    Random: random.join(', '),
    Design: design.join(', '),
    Constant: constant.join(', '),
    Responses: check.responses.join(', '),
    Cost: costInWords(check),
    Mesh: check.mesh && `${check.mesh}: pilots and finer runs add roughly ${duration(check.mesh_seconds!)}`,
  };
  const lines = Object.entries(rows).flatMap(([label, text]) => (text ? `  ${label.padEnd(10)} ${text}` : []));
  return titled(check.title, ['The plan is valid.', ...lines]);
}
