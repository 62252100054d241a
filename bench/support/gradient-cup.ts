// An anisotropic steel cup of a die search, with ten parameters of all kinds.
import type { Model, Perturbation } from '../../index.js';
import { buildModel } from '../../src/deck/build-model.js';
import { toolingSchema, type Tooling } from '../../src/tooling/input/schema.js';
import { buildToolingDeck } from '../../src/tooling/set-up.js';

const NOMINAL = {
  ...{ r0: 1.79, r45: 1.51, r90: 2.27, thickness: 0.78, friction: 0.14 },
  ...{ die: 6, nose: 8, force: 60000, cut: 20, width: 140 },
};

function toolingOf(values: typeof NOMINAL, size: number): Tooling {
  const { r0, r45, r90, thickness, friction, die, nose, force, cut, width } = values;
  return toolingSchema.parse({
    shape: 'box',
    symmetry: 'quarter',
    punch: { width: 70, length: 70, corner_radius: 12, nose_radius: nose },
    die: { clearance: 2, radius: die },
    blank: { width, length: 140, corner_cut: cut, element_size: size },
    material: { base: 'numisheet93-steel', thickness, r: [r0, r45, r90] },
    process: { depth: 25, holder_force: force, friction },
  });
}

interface GradientCup {
  model: Model;
  /** Each step is a share of its parameter. */
  perturbations: Perturbation[];
  /** With one parameter changed by that share. */
  changed: (name: string, share: number) => Model;
}

export function gradientCup(size: number): GradientCup {
  const nominal = toolingOf(NOMINAL, size);
  const modelOf = (values: typeof NOMINAL): Model =>
    buildModel(buildToolingDeck(toolingOf(values, size), 'flow', { nominal }).deck).model;
  const changed = (name: string, share: number): Model =>
    modelOf({ ...NOMINAL, [name]: NOMINAL[name as keyof typeof NOMINAL] * (1 + share) });
  const perturbations = Object.keys(NOMINAL).map((name) => ({ name, step: 1e-4, model: changed(name, 1e-4) }));
  return { model: modelOf(NOMINAL), perturbations, changed };
}
