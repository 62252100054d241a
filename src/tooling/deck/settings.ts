// The numerical settings that the user is spared. Each is a smooth function of the physical ones.
import { boundsOf, type TriangleMesh } from '../../mesh/triangle-mesh.js';
import type { SolverName } from '../../model/model.js';
import { CAPABILITIES } from '../../model/solvers.js';
import { densityInDeck, type SheetMaterial } from '../input/materials.js';
import { mirroredAxes, type Tooling } from '../input/schema.js';
import { Stroke } from './stroke.js';

export interface Settings {
  solver: SolverName;
  stroke: Stroke;
  /** Of every contact pair, in N/mm. Flow raises that of friction to what sticking needs. */
  penalty: number;
  layers: number;
  flow?: { fluidity: number; minStrainRate: number; forceTolerance: number };
}

const LEAST_WAVE_RATIO = 12;
/** In ms. Flow has no inertia, so the time only sets the scale of its strain rates. */
const FLOW_TIME = 100;
/** Viscosity helps Flow to converge, but Explicit's sheet has none. This adds 1 % at a strain rate of 3 a stroke, as on a radius. */
const FLUIDITY_TIMES_TIME = 300;
/** Flow aims far below this. A flange that buckles in the holder's gap can keep it from that, long after the flow has settled. */
const FORCE_TOLERANCE = 0.05;

export function chooseSettings(
  tooling: Tooling,
  material: SheetMaterial,
  blank: TriangleMesh,
  solver: SolverName,
): Settings {
  const { depth, springback = false } = tooling.process;
  // Explicit's time step bears a spring of about E t, whatever the size of the elements. Flow's holder must ride as high.
  const penalty = (material.young * material.thickness) / 2;
  if (!CAPABILITIES[solver].inertia) {
    const flow = {
      fluidity: FLUIDITY_TIMES_TIME / FLOW_TIME,
      minStrainRate: 0.003 / FLOW_TIME,
      forceTolerance: FORCE_TOLERANCE,
    };
    const stroke = new Stroke(depth, depth / FLOW_TIME, false);
    return { solver, stroke, penalty, layers: 4, flow };
  }
  const speed = tooling.numerics?.punch_speed ?? punchSpeed(tooling, material, blank);
  return {
    solver,
    stroke: new Stroke(depth, speed, springback),
    penalty,
    // Springback is the small difference of large bending stresses, and needs them finer through the thickness.
    layers: springback ? 7 : 4,
  };
}

/** The fastest stroke, in mm/ms, at which the sheet's inertia stays small beside the forces that form it. */
function punchSpeed(tooling: Tooling, material: SheetMaterial, blank: TriangleMesh): number {
  const { depth } = tooling.process;
  const { low, high } = boundsOf(blank.coordinates);
  const spans = [0, 1].map((axis) => (high[axis] - low[axis]) / (mirroredAxes(tooling).includes(axis) ? 1 : 2));
  const reach = Math.hypot(...spans);
  // The speed of a transverse wave in a sheet that is stretched to a usual yield stress, Young's modulus over 625.
  const waveSpeed = Math.sqrt(material.young / densityInDeck(material)) / 25;
  // The wave must be this many times faster than the punch for the kinetic energy to stay near 5 % of the work done,
  const forEnergy = 9 * Math.sqrt(reach / (depth * wallLoading(tooling, material)));
  // and for it to cross the blank a few times even in a shallow stroke.
  const forCrossings = (3 * reach) / depth;
  return waveSpeed / Math.hypot(forEnergy, forCrossings, LEAST_WAVE_RATIO);
}

/** A rough share of the yield stress that the wall carries. A channel only bends, and meshes may do no more. */
function wallLoading(tooling: Tooling, { thickness }: SheetMaterial): number {
  if (tooling.shape === 'channel') return thickness / tooling.die.radius;
  return tooling.shape === 'meshes' ? 0.2 : 0.8;
}
