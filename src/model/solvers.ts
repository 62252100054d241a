// What each solver can do. Decks are checked, and toolings built, before any solver is loaded, so the records stand here.

export interface Capabilities {
  title: string;
  /** It integrates motion in time: density counts, and the size of the elements bounds the step. */
  inertia: boolean;
  /** The sheet springs back, and has a stress at rest. */
  elasticity: boolean;
  /** Nodes turn, and so take moments and angular velocities. */
  rotations: boolean;
  /** It reads PENALTY_TYPE. */
  relativePenalty: boolean;
  /** It gives derivatives within one run. */
  sensitivities: boolean;
}

export const SOLVER_NAMES = ['explicit', 'flow'] as const;
export type SolverName = (typeof SOLVER_NAMES)[number];

export const CAPABILITIES: Record<SolverName, Capabilities> = {
  explicit: {
    title: 'Explicit',
    inertia: true,
    elasticity: true,
    rotations: false,
    relativePenalty: false,
    sensitivities: false,
  },
  flow: {
    title: 'Flow',
    inertia: false,
    elasticity: false,
    rotations: true,
    relativePenalty: true,
    sensitivities: true,
  },
};

/** The solver that was asked for, or else the one that the deck or tooling names, or else Explicit. */
export const chooseSolver = (written: { solver?: SolverName }, asked?: SolverName): SolverName =>
  asked ?? written.solver ?? 'explicit';
