import { double, type Exports, type Structs } from '#kernels/flow';
import type { Vec3 } from '../../src/mesh/triangle-mesh.js';
import { KernelInstance } from '../backend/kernel-instance.js';
import type { Table } from '../backend/table.js';

export type FlowKernel = KernelInstance<Exports, Structs>;
export type FlowTable<Name extends keyof Structs> = Table<Structs[Name]>;

/** Unknowns of a node. Nodal arrays hold the sheet's nodes, then one node for each tool. */
export const DOFS = 6;

/** The first three of a node's entries in a nodal array. */
export const translationOf = (values: Float64Array, node: number): Vec3 => [
  values[DOFS * node],
  values[DOFS * node + 1],
  values[DOFS * node + 2],
];

/** `Tangent` of kernel/step.ts. */
export const Tangent = { none: 0, keep: 1, advance: 2, secant: 3 } as const;
export type TangentMode = (typeof Tangent)[keyof typeof Tangent];

/** `Touching` of kernel/step.ts. */
export const Touching = { found: 0, held: 1, linear: 2 } as const;
export type TouchingMode = (typeof Touching)[keyof typeof Touching];

export const createKernel = (): FlowKernel => new KernelInstance(double);
