// What a solver takes: a checked deck as plain data, with every default applied and every name resolved to an index.
import type { TriangleMesh } from '../mesh/triangle-mesh.js';
import type { Load } from './curve.js';
import type { Material } from './material.js';
import type { SolverName } from './solvers.js';

export type { SolverName };

export interface Model {
  title: string;
  author: string;
  created: string;
  /** The solver that the deck asks for, if it names one. */
  solver?: SolverName;
  outputPrecision: number;
  consoleOutput: boolean;
  sheet: Sheet;
  tools: Tool[];
  stages: Stage[];
}

/** A mesh that remembers the deck's numbering. It has no unused nodes; GSCALE and INITIAL_SHIFT are applied. */
export interface NumberedMesh extends TriangleMesh {
  nodeIds: Int32Array;
  elementIds: Int32Array;
}

/** Every deformable element set, as one mesh. Parts that share nodes are joined. */
export interface Sheet extends NumberedMesh {
  parts: SheetPart[];
}

export interface SheetPart {
  name: string;
  kind: 'shell' | 'membrane';
  material: Material;
  /** The parts' elements follow each other in the sheet's mesh. */
  firstElement: number;
  elementCount: number;
}

/** The nodes of the part's elements, three for each. */
export const trianglesOf = ({ triangles }: Sheet, { firstElement, elementCount }: SheetPart): Int32Array =>
  triangles.subarray(3 * firstElement, 3 * (firstElement + elementCount));

/** A value for each element. `valueIn` is called once for a part, and what it returns once for each element. */
export function elementField(sheet: Sheet, valueIn: (part: SheetPart) => (element: number) => number): Float64Array {
  const field = new Float64Array(sheet.triangles.length / 3);
  for (const part of sheet.parts) {
    const valueOf = valueIn(part);
    const end = part.firstElement + part.elementCount;
    for (let element = part.firstElement; element < end; element++) field[element] = valueOf(element);
  }
  return field;
}

/** A rigid surface whose normals point out of the tool, at the sheet. */
export interface Tool extends NumberedMesh {
  name: string;
}

export interface Stage {
  name: string;
  start: number;
  end: number;
  /** Where this is a piece of a stage: the times of the whole, which still shape its loads and numerical settings. */
  whole?: { start: number; end: number };
  stepping: Stepping;
  /** `frequency`: that many frames at equal intervals; 0 for none; -1 for one after every step. */
  output: { groups: OutputGroups; frequency: number };
  /** Indices into the sheet. */
  track?: { groups: OutputGroups; nodes: number[]; elements: number[] };
  /** For each sheet node, bit `dof` is set where that degree of freedom is fixed. */
  fixedDofs: Uint8Array;
  nodeVelocities: NodeLoad[];
  nodeForces: NodeLoad[];
  pressures: Pressure[];
  /** For each tool, what moves it along x, y and z. */
  toolDrives: [ToolDrive, ToolDrive, ToolDrive][];
  contact: Contact;
}

export interface Stepping {
  /** TYPE="auto" (Flow). */
  adaptive: boolean;
  /** DTIME. */
  step?: number;
  /** NCDLT (Explicit). */
  stepsBetweenEstimates: number;
  /** DTSCAL (Explicit). */
  stepScale: number;
  /** MITER (Flow). */
  maxIterations: number;
  /** TOLEF (Flow). */
  forceTolerance: number;
  /** TOLEV (Flow). */
  velocityTolerance: number;
  /** ACOEF (Flow). */
  implicitness: number;
}

export type OutputGroups = Record<
  'position' | 'velocity' | 'reaction' | 'contact' | 'stress' | 'strain' | 'strainRate' | 'thickness',
  boolean
>;

export interface NodeLoad extends Load {
  node: number;
  /** 0 to 2 along x, y, z; 3 to 5 about them. */
  dof: number;
}

/** Acts along the normals of the part's elements, as they turn. */
export interface Pressure extends Load {
  part: number;
}

export type ToolDrive = { type: 'fixed' } | { type: 'velocity'; load: Load } | { type: 'force'; loads: Load[] };

export interface Contact {
  /** Flow only. */
  penaltyType: 'standard' | 'relative' | 'adaptive';
  /** Flow only: Explicit always keeps half the thickness between the mid-surface and the tool. */
  withThickness: boolean;
  pairs: ContactPair[];
}

export interface ContactPair {
  name: string;
  tool: number;
  part: number;
  stick: boolean;
  penalty: number;
  /** The penetration that Flow's adaptive penalty aims at. */
  accuracy: number;
  friction?: { coefficient: number; regularization: 'linear' | 'tanh'; penalty: number };
  /** DAMPIN: a fraction of the critical damping of a node on its contact spring (Explicit). */
  damping: number;
  /** DSAFE: a deeper penetration is not seen as contact (Explicit). */
  maxPenetration?: number;
}
