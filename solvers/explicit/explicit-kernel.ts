import { double, single, type Exports, type Structs } from '#kernels/explicit';
import { KernelInstance } from '../backend/kernel-instance.js';
import type { Table } from '../backend/table.js';

export type Kernel = KernelInstance<Exports, Structs>;
export type TableOf<Name extends keyof Structs> = Table<Structs[Name]>;

/** The kernel runs at most this many steps between two looks at the time step, the tools and the energies. */
export const BATCH_STEPS = 20;

export const AXES = [0, 1, 2] as const;

export function createKernel(precision: 'single' | 'double'): Kernel {
  return new KernelInstance(precision === 'single' ? single : double);
}
