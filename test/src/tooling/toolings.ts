import { buildModel } from '../../../src/deck/build-model.js';
import { buildToolingDeck } from '../../../src/tooling/set-up.js';
import { toolingSchema } from '../../../src/tooling/input/schema.js';

export const BOX = {
  shape: 'box',
  symmetry: 'quarter',
  punch: { width: 70, length: 90, corner_radius: 10, nose_radius: 8 },
  die: { clearance: 2, radius: 5 },
  blank: { width: 150, length: 170, element_size: 5 },
  material: 'numisheet93-aluminium',
  process: { depth: 15, holder_force: 20000, friction: 0.16 },
};

export const SHAPES = {
  box: BOX,
  round: { ...BOX, shape: 'round', punch: { diameter: 70, nose_radius: 6 }, blank: { diameter: 130, element_size: 5 } },
  cross: {
    ...BOX,
    shape: 'cross',
    punch: { width: 120, length: 100, arm_width: 40, corner_radius: 10, inner_radius: 9, nose_radius: 6 },
    blank: { width: 180, length: 160, corner_cut: 31, element_size: 5 },
  },
  dome: { ...BOX, shape: 'dome', punch: { diameter: 100 } },
  channel: { ...BOX, shape: 'channel', punch: { width: 50, nose_radius: 5 }, blank: { width: 200, length: 30 } },
};

/** A copy with the values at these dotted paths replaced, or removed where undefined. */
export function changed(tooling, values) {
  const copy = structuredClone(tooling);
  for (const [path, value] of Object.entries(values)) {
    const keys = path.split('.');
    const parent = keys.slice(0, -1).reduce((block, key) => block[key], copy);
    if (value === undefined) delete parent[keys.at(-1)];
    else parent[keys.at(-1)] = value;
  }
  return copy;
}

export function build(tooling, { solver = 'explicit', nominal = tooling } = {}) {
  const built = buildToolingDeck(toolingSchema.parse(tooling), solver, { nominal: toolingSchema.parse(nominal) });
  const { model, warnings } = buildModel(built.deck);
  return { deck: built.deck, model, warnings: [...built.warnings, ...warnings] };
}
