import { choice, keysOf, readWith, section, tagOf } from '../src/text/yaml-schema.js';
import type { YamlSource } from '../src/text/yaml-source.js';
import type { StudyContext } from './methods/method.js';
import { evaluateStudy } from './types/evaluate/evaluate.js';
import { influenceStudy } from './types/influence/influence.js';
import { optimizeStudy } from './types/optimize/optimize.js';
import { reliabilityStudy } from './types/reliability/reliability.js';
import { sampleStudy } from './types/sample/sample.js';
import {
  COMMON_SHAPE,
  type BaseFindings,
  type PreparedStudy,
  type Settings,
  type StudyType,
} from './types/study-type.js';
import { windowStudy } from './types/window/window.js';

export const STUDY_TYPES = {
  evaluate: evaluateStudy,
  sample: sampleStudy,
  influence: influenceStudy,
  optimize: optimizeStudy,
  'process-window': windowStudy,
  reliability: reliabilityStudy,
};

type Types = typeof STUDY_TYPES;
type AnyType = StudyType<Record<never, never>, BaseFindings>;

/** What a study of any type finds, told apart by `type`. */
export type Findings = { [Name in keyof Types]: { type: Name } & Parameters<Types[Name]['summarize']>[0] }[keyof Types];

/** Hours of work, even for formulas alone. */
const MOST_EVALUATIONS = 1e11;

const typeKey = choice(keysOf(STUDY_TYPES));
const typeSchema = tagOf('type', keysOf(STUDY_TYPES));

/** Checks the keys of the plan's `study` block. Gives nothing only after reporting a mistake. */
export function readStudySettings(
  block: unknown,
  source: YamlSource,
): (Settings<Record<never, never>> & { type: keyof Types }) | undefined {
  const type = readWith(typeSchema, block, ['study'], source);
  const studyType: AnyType | undefined = type && STUDY_TYPES[type];
  return (
    studyType && readWith(section({ type: typeKey, ...studyType.shape, ...COMMON_SHAPE }), block, ['study'], source)
  );
}

/** Reads the plan's `study` block. Gives nothing only after reporting a mistake. */
export async function prepareStudy(
  block: unknown,
  context: StudyContext,
  readGuide: () => Promise<StudyContext['guide']>,
): Promise<PreparedStudy<Findings> | undefined> {
  const settings = readStudySettings(block, context.source);
  if (!settings) return undefined;
  const { type } = settings;
  const studyType: AnyType = STUDY_TYPES[type];
  const study = studyType.prepare(settings, {
    ...context,
    guide: studyType.takesGuide ? await readGuide() : undefined,
  });
  if (!study) return undefined;
  if (study.evaluations.exact && study.evaluations.count > MOST_EVALUATIONS) {
    const size = `this takes ${study.evaluations.count.toExponential(1)} evaluations`;
    context.source.report(
      ['study', 'samples'],
      `${size}, and the limit is ${MOST_EVALUATIONS.toExponential(0)}; lower it`,
    );
  }
  return {
    ...study,
    type,
    seed: settings.seed,
    budget: settings.max_evaluations,
    run: async (session) => ({ type, ...(await study.run(session)) }) as Findings,
  };
}

export function summarizeFindings(findings: Findings): string[] {
  return (STUDY_TYPES[findings.type] as AnyType).summarize(findings);
}
