// The variables of the eight OUTPUT and TRACK groups: one table that every writer reads.
import { subtract, vectorAt, type TriangleMesh, type Vec3 } from '../../mesh/triangle-mesh.js';
import type { OutputGroups, Sheet } from '../../model/model.js';
import { blankThickness } from '../../model/sheet-state.js';
import { Kinematics } from '../kinematics.js';
import type { Frame } from '../result.js';

/** The sheet before the run, or a patch of it. */
export class Blank {
  readonly kinematics: Kinematics;

  constructor(
    readonly mesh: TriangleMesh,
    readonly thickness: Float64Array,
  ) {
    this.kinematics = new Kinematics(mesh);
  }

  static of(sheet: Sheet): Blank {
    return new Blank(sheet, blankThickness(sheet));
  }
}

export interface Quantity {
  name: string;
  group: keyof OutputGroups;
  on: 'nodes' | 'elements';
  components: readonly string[];
  /** Three components are a vector's, unless they are xx, yy, xy. Then xy is `shear` times the tensor's. */
  shear?: 1 | 2;
  /** Whether the frame has it. */
  isIn?: (frame: Frame) => boolean;
  at(index: number, frame: Frame, blank: Blank): readonly number[];
}

type NodeArray = 'positions' | 'velocities' | 'angularVelocities' | 'reactions' | 'reactionMoments';

const vector = (prefix: string, key: NodeArray): Omit<Quantity, 'name' | 'group'> => ({
  on: 'nodes',
  components: ['x', 'y', 'z'].map((axis) => prefix + axis),
  isIn: (frame) => frame[key] !== undefined,
  at: (k, frame) => vectorAt(frame[key]!, k),
});
const tensor = (prefix: string, shear: 1 | 2): Pick<Quantity, 'on' | 'components' | 'shear'> => ({
  on: 'elements',
  components: [`${prefix}xx`, `${prefix}yy`, `${shear === 2 ? 2 : ''}${prefix}xy`],
  shear,
});
const scalar = (symbol: string): Pick<Quantity, 'on' | 'components'> => ({ on: 'elements', components: [symbol] });

const huberMises = ([xx, yy, xy]: Vec3): number => Math.sqrt(xx * xx - xx * yy + yy * yy + 3 * xy * xy);
/** Of a flow that keeps the volume. */
const effectiveRate = ([xx, yy, xy]: Vec3): number => Math.sqrt((4 * (xx * xx + xx * yy + yy * yy) + xy * xy) / 3);

function principal([xx, yy, xy]: Vec3): number[] {
  const radius = Math.hypot(xx - yy, xy) / 2;
  return [(xx + yy) / 2 + radius, (xx + yy) / 2 - radius];
}

const strain = (k: number, frame: Frame, blank: Blank): Vec3 => blank.kinematics.strain(k, frame.positions);
const strainRate = (k: number, frame: Frame, blank: Blank): Vec3 =>
  blank.kinematics.strainRate(k, frame.positions, frame.velocities);

const QUANTITIES: readonly Quantity[] = [
  { name: 'Position', group: 'position', ...vector('', 'positions') },
  {
    name: 'Displacement',
    group: 'position',
    ...vector('u', 'positions'),
    at: (k, frame, { mesh }) => subtract(vectorAt(frame.positions, k), vectorAt(mesh.coordinates, k)),
  },
  { name: 'Velocity', group: 'velocity', ...vector('v', 'velocities') },
  { name: 'AngularVelocity', group: 'velocity', ...vector('w', 'angularVelocities') },
  { name: 'Reaction', group: 'reaction', ...vector('R', 'reactions') },
  { name: 'ReactionMoment', group: 'reaction', ...vector('RM', 'reactionMoments') },
  {
    name: 'Penetration',
    group: 'contact',
    on: 'nodes',
    components: ['penetration'],
    at: (k, frame) => [frame.penetrations[k]],
  },
  { name: 'MembraneForce', group: 'stress', ...tensor('N', 1), at: (k, frame) => vectorAt(frame.membraneForces, k) },
  { name: 'BendingMoment', group: 'stress', ...tensor('M', 1), at: (k, frame) => vectorAt(frame.bendingMoments, k) },
  {
    name: 'EffectiveStress',
    group: 'stress',
    ...scalar('s_eff'),
    at: (k, frame) => [huberMises(vectorAt(frame.membraneForces, k)) / frame.thickness[k]],
  },
  { name: 'MembraneStrain', group: 'strain', ...tensor('e', 2), at: strain },
  {
    name: 'Curvature',
    group: 'strain',
    ...tensor('k', 2),
    at: (k, frame, blank) => blank.kinematics.curvature(k, frame.positions),
  },
  { name: 'PlasticStrain', group: 'strain', ...scalar('e_pl'), at: (k, frame) => [frame.plasticStrain[k]] },
  { name: 'MajorStrain', group: 'strain', ...scalar('e1'), at: (...place) => [principal(strain(...place))[0]] },
  { name: 'MinorStrain', group: 'strain', ...scalar('e2'), at: (...place) => [principal(strain(...place))[1]] },
  { name: 'MembraneStrainRate', group: 'strainRate', ...tensor('d', 2), at: strainRate },
  {
    name: 'CurvatureRate',
    group: 'strainRate',
    ...tensor('dk', 2),
    at: (k, frame, blank) => blank.kinematics.curvatureRate(k, frame.positions, frame.velocities),
  },
  {
    name: 'EffectiveStrainRate',
    group: 'strainRate',
    ...scalar('d_eff'),
    at: (...place) => [effectiveRate(strainRate(...place))],
  },
  { name: 'Thickness', group: 'thickness', ...scalar('t'), at: (k, frame) => [frame.thickness[k]] },
  {
    name: 'TransverseStrain',
    group: 'thickness',
    ...scalar('e3'),
    at: (k, frame, blank) => [Math.log(frame.thickness[k] / blank.thickness[k])],
  },
  {
    name: 'Thinning',
    group: 'thickness',
    ...scalar('thinning'),
    at: (k, frame, blank) => [1 - frame.thickness[k] / blank.thickness[k]],
  },
];

export function quantitiesOf(groups: OutputGroups, frame: Frame, also: readonly string[] = []): Quantity[] {
  return QUANTITIES.filter(
    ({ name, group, isIn }) => (groups[group] || also.includes(name)) && (isIn?.(frame) ?? true),
  );
}
