import { double, type Exports, type Structs } from '#kernels/flow';
import { KernelInstance } from '../wasm/kernel-instance.js';
import type { Table } from '../wasm/table.js';

export type FlowKernel = KernelInstance<Exports, Structs>;
export type FlowTable<Name extends keyof Structs> = Table<Structs[Name]>;

/** Unknowns of a node. Nodal arrays hold the sheet's nodes, then one node for each tool. */
export const DOFS = 6;

/** `Tangent` of kernel/step.ts. */
export const Tangent = { none: 0, keep: 1, advance: 2, secant: 3 } as const;
export type TangentMode = (typeof Tangent)[keyof typeof Tangent];

export const createKernel = (): FlowKernel => new KernelInstance(double);
