import { flag } from '../../../src/text/yaml-schema.js';
import { GradientService } from '../../methods/gradients/gradient-service.js';
import { GRADIENT_SHAPE, gradientCost, readGradients, type GradientSetup } from '../../methods/gradients/settings.js';
import { spreadsOf } from '../../methods/gradients/steps.js';
import { byName, type StudyContext } from '../../methods/method.js';
import { physicalSpace } from '../../methods/space.js';
import { nominalPoint, repeatedPoint } from '../../plan/variables/variables.js';
import { requireResponses, type Session, type Settings, type StudyType } from '../study-type.js';
import { compareGradients, summarizeEvaluation, type EvaluateFindings, type GradientTable } from './findings.js';

const shape = {
  ...GRADIENT_SHAPE,
  check_gradients: flag.default(false).describe('Works out both kinds of gradient, and compares them.'),
};

function findingsOf({ variables, responses }: StudyContext, valueOf: (name: string) => number): EvaluateFindings {
  return {
    status: 'completed',
    variables: Object.fromEntries(nominalPoint(variables)),
    responses: byName(responses, valueOf),
  };
}

async function valuesAlone({ evaluator }: Session, context: StudyContext): Promise<EvaluateFindings> {
  const { values } = await evaluator.evaluate(repeatedPoint(nominalPoint(context.variables), 1));
  return findingsOf(context, (name) => values.get(name)![0]);
}

/** The first setup gives the answer. A check has a second one, and semi comes before fdm. */
async function withGradients(
  session: Session,
  context: StudyContext,
  setups: GradientSetup[],
): Promise<EvaluateFindings> {
  const space = physicalSpace(context.variables);
  const services = setups.map((setup) => new GradientService(session.evaluator, setup, space));
  const probes = await services[0].probe([space.nominal]);
  const findings = findingsOf(context, (name) => probes[0].values.get(name)!);
  const tables: GradientTable[] = [];
  for (const service of services) {
    const [gradients] = await service.gradients(probes);
    if (!gradients || context.responses.some((name) => !gradients.get(name)!.every(Number.isFinite))) {
      session.warn('There are no gradients, because the responses have no value next to this point.');
      return { ...findings, status: 'no_gradients' };
    }
    tables.push(byName(context.responses, (name) => byName(space.names, (_, axis) => gradients.get(name)![axis] + 0)));
  }
  if (tables.length === 1) return { ...findings, gradients: tables[0] };
  const check = compareGradients(tables[0], tables[1], spreadsOf(context.variables));
  if (!check.agrees) {
    session.warn(
      'The semi and fdm gradients differ. A response may have a kink here, as where two elements are equally thin.',
    );
  }
  const status = check.agrees ? 'completed' : 'gradients_differ';
  return { ...findings, status, gradients: tables[0], gradient_check: check };
}

function readSetups(settings: Settings<typeof shape>, context: StudyContext): GradientSetup[] {
  const { source, model, variables } = context;
  const { gradients, gradient_step, check_gradients: check } = settings;
  if (!gradients && !check) {
    if (gradient_step) source.report(['study', 'gradient_step'], "no gradients are asked for; add 'gradients: fdm'");
    return [];
  }
  if (variables.design.length + variables.random.length === 0) {
    source.report(['variables'], 'gradients need something that varies; give a variable a range or a distribution');
  }
  if (check && !model?.semiAnalytic) {
    source.report(
      ['study', 'check_gradients'],
      "only Flow has semi-analytic gradients to check; write 'solver: flow' in the model",
    );
    return [];
  }
  const methods = check ? (['semi', 'fdm'] as const) : [gradients];
  return methods.map((method) => readGradients({ gradients: method, gradient_step }, context, { precise: true }));
}

/** One evaluation, with every variable at its mean or its initial value, and on request the gradients there. */
export const evaluateStudy: StudyType<typeof shape, EvaluateFindings> = {
  shape,
  summarize: summarizeEvaluation,
  prepare(settings, context) {
    requireResponses(context);
    const setups = readSetups(settings, context);
    const dimension = context.variables.design.length + context.variables.random.length;
    const count = setups.reduce((sum, setup) => sum + gradientCost(setup, dimension), 1);
    if (count > settings.max_evaluations) {
      context.source.report(
        ['study', 'max_evaluations'],
        `the gradients take up to ${count} evaluations; allow that many`,
      );
    }
    return {
      evaluations: { count, exact: count === 1 },
      async run(session) {
        const { mesh } = session;
        const study = (): Promise<EvaluateFindings> =>
          setups.length ? withGradients(session, context, setups) : valuesAlone(session, context);
        if (!mesh) return study();
        const point = nominalPoint(context.variables);
        await mesh.pilotAt(point);
        const [findings, estimate] = await mesh.withEstimate(study, point, undefined, { mesh: 'finest' });
        return { ...findings, mesh: mesh.findings(estimate) };
      },
    };
  },
};
