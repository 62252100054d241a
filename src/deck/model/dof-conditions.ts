import type { Load } from '../../model/curve.js';
import { onLine } from '../../text/problem-list.js';
import type { View } from './view.js';

export type Condition = { view: View } & ({ type: 'fixed' } | { type: 'velocity' | 'force'; load: Load });

const DOF_COUNT = 6;
export const TRANSLATIONS = 3;

const STATE = { fixed: 'fixed', velocity: 'given a velocity', force: 'loaded' };

/** The conditions on the degrees of freedom of nodes, or of tools. It reports those that conflict. */
export class DofConditions {
  private readonly conditions = new Map<number, Condition[]>();

  constructor(private readonly nameOf: (owner: number) => string) {}

  add(owner: number, dof: number, condition: Condition): void {
    const earlier = this.conditions.get(DOF_COUNT * owner + dof);
    if (!earlier) this.conditions.set(DOF_COUNT * owner + dof, [condition]);
    else if (earlier[0].type === 'force' && condition.type === 'force') earlier.push(condition);
    else if (!sameMotion(earlier[0], condition)) {
      const { type, view } = earlier[0];
      const clash = `is ${STATE[condition.type]} here, but ${type === condition.type ? 'another' : STATE[type]}`;
      const subject = `DOF ${dof + 1} of ${this.nameOf(owner)}`;
      condition.view.error('conflict', `${subject} ${clash}${onLine(view.block.line)}; keep one of the two`);
    }
  }

  at(owner: number, dof: number): readonly Condition[] {
    return this.conditions.get(DOF_COUNT * owner + dof) ?? [];
  }

  forEach(visit: (owner: number, dof: number, condition: Condition) => void): void {
    for (const [key, conditions] of this.conditions) {
      for (const condition of conditions) visit(Math.floor(key / DOF_COUNT), key % DOF_COUNT, condition);
    }
  }
}

function sameMotion(a: Condition, b: Condition): boolean {
  if (a.type === 'fixed' || b.type === 'fixed') return a.type === b.type;
  return a.type === b.type && a.load.scale === b.load.scale && a.load.curve === b.load.curve;
}
