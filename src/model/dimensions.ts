// What each number in a model is, and so what a change of it is measured against. A field that is added to the model
// and not declared here fails the type check.
import type { Load } from './curve.js';
import type { Model, NumberedMesh } from './model.js';

export type Dimension =
  /** Has no natural zero, so it is measured against the size of an element. */
  | 'position'
  /** Likewise, against the length of the run. */
  | 'time'
  /** A size, stress, force, speed or ratio: against itself. */
  | 'magnitude'
  /** Pairs of numbers: each against the largest of its column. */
  | 'polyline'
  /** An index, a count or a choice, which cannot change by a little. */
  | 'discrete'
  /** Says how the model is named, solved or shown, and not what it is. */
  | 'setting';

/** The dimension of every number within a value, or those of its fields. A list has those of its items. */
export type Dimensions = Dimension | { readonly [field: string]: Dimensions | undefined };

type Item<T> = T extends readonly (infer Each)[] ? Item<Each> : NonNullable<T>;
type FieldsOf<T> = T extends object ? keyof T : never;
type FieldOf<T, Name> = T extends object ? T[Name & keyof T] : never;
type Declared<T> = Dimension | { [Name in FieldsOf<Item<T>>]: Declared<FieldOf<Item<T>, Name>> };

const MESH = {
  coordinates: 'position',
  triangles: 'discrete',
  nodeIds: 'setting',
  elementIds: 'setting',
} satisfies Declared<NumberedMesh>;

const LOAD = {
  scale: 'magnitude',
  curve: {
    name: 'setting',
    type: 'discrete',
    amplitude: 'magnitude',
    slope: 'magnitude',
    points: 'polyline',
    start: 'time',
    stop: 'time',
    rise: 'time',
    fall: 'time',
  },
} as const satisfies Declared<Load>;

const NODE_LOAD = { ...LOAD, node: 'discrete', dof: 'discrete' } as const;

const HARDENING = {
  type: 'discrete',
  initialYield: 'magnitude',
  saturatedYield: 'magnitude',
  modulus: 'magnitude',
  strength: 'magnitude',
  exponent: 'magnitude',
  prestrain: 'magnitude',
  relaxationStrain: 'magnitude',
  points: 'polyline',
} as const;

const PAIR = {
  name: 'setting',
  tool: 'discrete',
  part: 'discrete',
  stick: 'discrete',
  penalty: 'magnitude',
  accuracy: 'magnitude',
  friction: 'magnitude',
  damping: 'magnitude',
  maxPenetration: 'magnitude',
} as const;

export const MODEL_DIMENSIONS = {
  title: 'setting',
  author: 'setting',
  created: 'setting',
  solver: 'discrete',
  outputPrecision: 'setting',
  consoleOutput: 'setting',
  sheet: {
    ...MESH,
    parts: {
      name: 'setting',
      kind: 'discrete',
      firstElement: 'discrete',
      elementCount: 'discrete',
      material: {
        name: 'setting',
        thickness: 'magnitude',
        layers: 'setting',
        density: 'magnitude',
        young: 'magnitude',
        poisson: 'magnitude',
        criterion: 'magnitude',
        hardening: HARDENING,
        viscosity: 'magnitude',
        formingLimit: 'polyline',
        minStrainRate: 'magnitude',
        deathTime: 'time',
      },
    },
  },
  tools: { ...MESH, name: 'setting' },
  stages: {
    name: 'setting',
    start: 'time',
    end: 'time',
    whole: 'time',
    stepping: 'setting',
    output: 'setting',
    track: 'setting',
    fixedDofs: 'discrete',
    nodeVelocities: NODE_LOAD,
    nodeForces: NODE_LOAD,
    pressures: { ...LOAD, part: 'discrete' },
    toolDrives: { type: 'discrete', load: LOAD, loads: LOAD },
    contact: { penaltyType: 'discrete', withThickness: 'discrete', pairs: PAIR },
  },
} satisfies Declared<Model>;
