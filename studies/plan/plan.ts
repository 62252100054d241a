import type { YamlSource } from '../../src/text/yaml-source.js';
import type { PlanModel } from './plan-model.js';
import type { Quantities } from './quantities.js';
import type { RunSettings } from './run-settings.js';
import type { Variables } from './variables/variables.js';

/** A plan that has passed every check. */
export interface Plan {
  source: YamlSource;
  title?: string;
  variables: Variables;
  /** Absent in a study of formulas alone. */
  model?: PlanModel;
  /** Present where the study asks for one. */
  secondModel?: PlanModel;
  /** Their names, in the plan's order. */
  responses: readonly string[];
  quantities: Quantities;
  study: { type: string; seed: number; budget: number; evaluations: { count: number }; guide?: PlanModel };
  run: RunSettings;
}

/** The files that the plan and its models name, by their paths from the plan. */
export function inputFiles({ source, model, secondModel }: Plan): Map<string, Uint8Array> {
  return new Map([...source.files.contents, ...(model?.files ?? []), ...(secondModel?.files ?? [])]);
}

export function describeModel({ model, quantities }: Plan): string | undefined {
  return model?.describe(quantities.outputCalls.map(({ name }) => name));
}
