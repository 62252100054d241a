// What the writers get: the values of the chosen quantities at one time, or their derivatives by a parameter.
import { scale, subtract } from '../../mesh/triangle-mesh.js';
import type { OutputGroups } from '../../model/model.js';
import type { Frame, ToolState } from '../result.js';
import { quantitiesOf, type Blank, type Quantity } from './quantities.js';

export interface Field extends Quantity {
  /** The components of one node or element after another. */
  values: Float64Array;
}

export interface Printout {
  frame: Frame;
  groups: OutputGroups;
  fields: Field[];
  tools: ToolState[];
  /** Present where the fields and the tools hold derivatives by this parameter. */
  parameter?: string;
}

/** ParaView and the file of principal strains get these, whatever the groups. */
const ALWAYS = [
  'Displacement',
  'PlasticStrain',
  'MajorStrain',
  'MinorStrain',
  'Thickness',
  'TransverseStrain',
  'Thinning',
];

export function valuesAt({ values, components: { length } }: Field, index: number): Float64Array {
  return values.subarray(length * index, length * (index + 1));
}

function fieldOf(quantity: Quantity, frame: Frame, blank: Blank): Field {
  const count = quantity.on === 'nodes' ? frame.penetrations.length : frame.thickness.length;
  const width = quantity.components.length;
  const values = new Float64Array(width * count);
  for (let index = 0; index < count; index++) values.set(quantity.at(index, frame, blank), width * index);
  return { ...quantity, values };
}

export function printoutOf(frame: Frame, groups: OutputGroups, blank: Blank): Printout {
  const fields = quantitiesOf(groups, frame, ALWAYS).map((quantity) => fieldOf(quantity, frame, blank));
  return { frame, groups, fields, tools: frame.tools };
}

/** `moved` is the same printout once the parameter has grown by `step`. */
export function derivativeOfPrintout(base: Printout, moved: Printout, parameter: string, step: number): Printout {
  const fields = base.fields.map((field, k) => ({
    ...field,
    values: field.values.map((value, index) => (moved.fields[k].values[index] - value) / step),
  }));
  const tools = base.tools.map((tool, k) => {
    const [displacement, velocity, force] = TOOL_QUANTITIES.map(({ key }) =>
      scale(subtract(moved.tools[k][key], tool[key]), 1 / step),
    );
    return { displacement, velocity, force };
  });
  return { ...base, fields, tools, parameter };
}

/** With the fields of its groups alone. */
export function narrowed(printout: Printout): Printout {
  return { ...printout, fields: printout.fields.filter(({ group }) => printout.groups[group]) };
}

/** What a rigid tool has of each group. */
export const TOOL_QUANTITIES = [
  { key: 'displacement', name: 'Displacement', group: 'position', components: ['ux', 'uy', 'uz'] },
  { key: 'velocity', name: 'Velocity', group: 'velocity', components: ['vx', 'vy', 'vz'] },
  { key: 'force', name: 'ToolForce', group: 'reaction', components: ['Fx', 'Fy', 'Fz'] },
] as const;
