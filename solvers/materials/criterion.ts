// Lays a yield criterion out for kernel/criteria.ts. It serves any kernel that includes that file.
import type { Exports, Structs } from '#kernels/explicit';
import { constantsOf, CRITERIA, type YieldCriterion } from '../../src/model/criteria.js';
import type { KernelInstance } from '../backend/kernel-instance.js';

type Unhyphenated<Name> = Name extends `${infer First}-${infer Rest}` ? `${First}${Unhyphenated<Rest>}` : Name;
type ClassName = Unhyphenated<keyof typeof CRITERIA>;
type Kernel = Pick<
  KernelInstance<Pick<Exports, 'prepareCriterion'>, Pick<Structs, ClassName | 'Criterion'>>,
  'table' | 'exports'
>;

/** Returns its address. */
export function writeCriterion(kernel: Kernel, criterion: YieldCriterion): number {
  const { name, values } = constantsOf(criterion);
  const constants = kernel.table(name.replaceAll('-', '') as ClassName).set(0, values).address;
  const { address } = kernel.table('Criterion').set(0, { kind: Object.keys(CRITERIA).indexOf(name), constants });
  kernel.exports.prepareCriterion(address);
  return address;
}
