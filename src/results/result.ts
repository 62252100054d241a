// What either solver gives. Responses, writers and reports read these types alone.
import type { Vec3 } from '../mesh/triangle-mesh.js';
import type { Model, SolverName } from '../model/model.js';
import type { SheetShape, SheetState } from '../model/sheet-state.js';

/**
 * The model's state at one time. Node and element arrays follow the sheet's order. In-plane tensors are xx, yy, xy
 * in each element's material axes, which turn with it; shear strains are engineering ones.
 */
export interface Frame extends SheetShape {
  /** Index into the model's stages. */
  stage: number;
  step: number;
  time: number;
  /** x, y, z for each node. */
  velocities: Float64Array;
  /** x, y, z for each node: the force that supports and tools put on it. */
  reactions: Float64Array;
  /** About x, y, z for each node. Only Flow's nodes turn. */
  angularVelocities?: Float64Array;
  reactionMoments?: Float64Array;
  /** For each node, its deepest penetration into a tool; 0 where it touches none. */
  penetrations: Float64Array;
  /** For each element, the equivalent plastic strain averaged through the thickness. */
  plasticStrain: Float64Array;
  /** For each element, the largest equivalent plastic strain of its integration points. */
  peakPlasticStrain: Float64Array;
  /** xx, yy, xy for each element, per unit width. */
  membraneForces: Float64Array;
  bendingMoments: Float64Array;
  tools: ToolState[];
}

export interface ToolState {
  displacement: Vec3;
  velocity: Vec3;
  /** Of the sheet on the tool, free of the chatter of explicit integration. */
  force: Vec3;
}

/** The tools and the energies along the run, at a few hundred times at most for each stage. */
export interface HistoryPoint {
  stage: number;
  time: number;
  tools: ToolState[];
  energy?: EnergyBalance;
}

/** Totals since the start. `external` equals the sum of the other energies, but for `imbalance`. */
export interface EnergyBalance {
  /** Work of the tools, loads, pressures and prescribed velocities. */
  external: number;
  kinetic: number;
  elastic: number;
  plastic: number;
  /** Lost to friction and contact damping, or held in the contact springs. */
  contact: number;
  /** Taken out while settling to equilibrium. */
  damping: number;
  /** What is not accounted for, as a fraction of the largest energy. */
  imbalance: number;
}

export interface SolveResult {
  solver: SolverName;
  model: Model;
  steps: number;
  /** Flow only. */
  factorizations?: number;
  /** For each stage, the shares of it at which its steps ended (Flow). */
  timeSteps?: number[][];
  /** One for each perturbation that was asked for (Flow). */
  sensitivities?: Sensitivity[];
  /** The last frame of each stage. */
  stageEnds: Frame[];
  /** The sheet at the run's end, from which either solver can go on. */
  state: SheetState;
  history: HistoryPoint[];
  energy?: EnergyBalance;
  /** What mass scaling added, as a fraction of the sheet's mass (Explicit). */
  addedMass?: number;
  warnings: string[];
}

/** The result once a parameter has grown by `step`, which is so small that every field changes linearly. */
export interface Sensitivity {
  name: string;
  step: number;
  result: SolveResult;
  /** Its iteration did not converge in every step, or the runs that were differenced took different steps. */
  doubtful?: boolean;
}

/** The derivative of any measure of the result by one of its parameters. */
export function derivativeOf(
  measure: (result: SolveResult) => number,
  result: SolveResult,
  sensitivity: Sensitivity,
): number {
  return (measure(sensitivity.result) - measure(result)) / sensitivity.step;
}

export function finalFrame(result: SolveResult): Frame {
  return result.stageEnds[result.stageEnds.length - 1];
}

/** Semi-analytic derivatives and finite differences agree where they differ by no more than this share. */
export const AGREEMENT = 0.02;
/** A derivative under this share of the largest is compared as if it were that large. */
const NEGLIGIBLE = 0.05;

/** Of each semi-analytic derivative from its finite difference. */
export function relativeDifferences(semi: readonly number[], fdm: readonly number[], least = 0): number[] {
  const floor = Math.max(NEGLIGIBLE * Math.max(...[...semi, ...fdm].map(Math.abs)), least);
  return fdm.map((slope, k) => (floor === 0 ? 0 : Math.abs(semi[k] - slope) / Math.max(Math.abs(slope), floor)));
}
