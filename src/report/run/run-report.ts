import type { Vec3 } from '../../mesh/triangle-mesh.js';
import type { SolverName } from '../../model/model.js';
import type { MeshFindings } from '../../refinement/findings.js';
import { formability, type Zone, type ZoneThresholds } from '../../results/formability.js';
import { formingLimitCurve, type FormingLimit } from '../../results/forming-limit.js';
import { EXTREMES } from '../../results/measures/extremes.js';
import { finalFrame, type EnergyBalance, type SolveResult } from '../../results/result.js';
import { meshWarnings } from '../mesh-summary.js';

type Derivatives = Record<string, Summary>;

interface SensitivityCheck {
  semi: Derivatives;
  fdm: Derivatives;
  /** For each parameter, the largest relative difference between the two. */
  differences: Record<string, number>;
  agrees: boolean;
}

/** What `solve --json` prints. */
export interface RunReport {
  title: string;
  solver: SolverName;
  steps: number;
  factorizations?: number;
  summary: Summary;
  /** Which curve `fld_margin` and `zones` rest on. */
  forming_limit: string;
  /** Each formability zone's share of the area. */
  zones: Record<Zone, number>;
  /** At the end. `force` is of the sheet on the tool. */
  tools: Record<string, { force: Vec3; displacement: Vec3 }>;
  /** For each of the deck's parameters, the derivatives of `summary`. */
  sensitivities?: Record<string, Summary>;
  sensitivity_check?: SensitivityCheck;
  energy?: EnergyBalance;
  added_mass?: number;
  /** With `--mesh auto` or `check`. With `auto`, `summary` is for a converged mesh, and all else for the finest. */
  mesh?: MeshFindings;
  warnings: string[];
}

export function summaryDerivatives(result: SolveResult, formingLimit?: FormingLimit): Derivatives | undefined {
  if (!result.sensitivities) return undefined;
  const base = summarize(result, formingLimit);
  const entries = result.sensitivities.map(({ name, step, result: moved }) => {
    const derivatives = summarize(moved, formingLimit);
    for (const key of SUMMARY_KEYS) derivatives[key] = (derivatives[key] - base[key]) / step;
    return [name, derivatives] as const;
  });
  return Object.fromEntries(entries);
}

export function reportRun(result: SolveResult, formingLimit?: FormingLimit, thresholds?: ZoneThresholds): RunReport {
  const { model } = result;
  const frame = finalFrame(result);
  const curves = model.sheet.parts.map(({ material }) => formingLimitCurve(material, formingLimit).description);
  const tools = frame.tools.map(
    ({ force, displacement }, k) => [model.tools[k].name, { force, displacement }] as const,
  );
  return {
    title: model.title,
    solver: result.solver,
    steps: result.steps,
    factorizations: result.factorizations,
    summary: summarize(result, formingLimit),
    forming_limit: [...new Set(curves)].join('; '),
    zones: formability(frame, { formingLimit, thresholds }).shares,
    tools: Object.fromEntries(tools),
    sensitivities: summaryDerivatives(result, formingLimit),
    energy: result.energy,
    added_mass: result.addedMass,
    warnings: result.warnings,
  };
}

export function withMeshError(report: RunReport, mesh: MeshFindings | undefined): RunReport {
  if (!mesh) return report;
  const summary = { ...report.summary };
  if (mesh.mode === 'auto' && !mesh.failure) {
    for (const key of SUMMARY_KEYS) summary[key] = mesh.responses[key].converged;
  }
  const warnings = [...meshWarnings(mesh, 'Add --mesh auto for a converged answer.'), ...report.warnings];
  return { ...report, summary, mesh, warnings };
}

export const SUMMARY_KEYS = ['min_thickness', 'max_thickness', 'max_thinning', 'fld_margin'] as const;

/** The sheet at the end of the last stage. The keys are those of `solve --json`. */
export type Summary = Record<(typeof SUMMARY_KEYS)[number], number>;

export function summarize(result: SolveResult, formingLimit?: FormingLimit): Summary {
  const valueOf = (name: keyof Summary): number => EXTREMES[name].evaluate(result, [], { formingLimit });
  return Object.fromEntries(SUMMARY_KEYS.map((name) => [name, valueOf(name)])) as Summary;
}
