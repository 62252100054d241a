import type { Patch } from '../../src/mesh/patch.js';
import { areaVector, norm, type TriangleMesh } from '../../src/mesh/triangle-mesh.js';
import type { Frame } from '../../src/results/result.js';
import type { ContactPairs } from './contact-pairs.js';
import { STRESSES } from './kernel-part.js';
import { CONTACT_FORCE, FORCE, VELOCITY, isSet } from './nodes.js';
import type { ElementPlace } from './kernel-sheet.js';
import type { Simulation } from './simulation.js';

type ElementFields = Pick<
  Frame,
  'thickness' | 'plasticStrain' | 'peakPlasticStrain' | 'membraneForces' | 'bendingMoments'
>;
export type SheetFields = ElementFields & Pick<Frame, 'positions' | 'velocities' | 'reactions' | 'penetrations'>;

function readElements(places: ElementPlace[], mesh: TriangleMesh): ElementFields {
  const count = places.length;
  const [thickness, plasticStrain, peakPlasticStrain] = [0, 1, 2].map(() => new Float64Array(count));
  const [membraneForces, bendingMoments] = [0, 1].map(() => new Float64Array(3 * count));
  for (const [element, { owner, lane }] of places.entries()) {
    const { young, poisson } = owner.part.material;
    const mean = [0, 0, 0];
    const moment = [0, 0, 0];
    owner.gaussPoints.forEach(({ depth, weight }, layer) => {
      const strain = owner.layerValue(lane, layer, 'plasticStrain');
      plasticStrain[element] += weight * strain;
      peakPlasticStrain[element] = Math.max(peakPlasticStrain[element], strain);
      STRESSES.forEach((field, k) => {
        const share = weight * owner.layerValue(lane, layer, field);
        mean[k] += share;
        moment[k] += depth * share;
      });
    });
    // The kernel works with the blank's volume. Only elastic strain changes it.
    const unstressed = owner.volumes[lane] / norm(areaVector(mesh, element));
    thickness[element] = unstressed * Math.exp((1 - 2 * poisson) * (mean[0] + mean[1]));
    membraneForces.set(
      mean.map((stress) => young * unstressed * stress),
      3 * element,
    );
    bendingMoments.set(
      moment.map((stress) => young * unstressed ** 2 * stress),
      3 * element,
    );
  }
  return { thickness, plasticStrain, peakPlasticStrain, membraneForces, bendingMoments };
}

/** Copies the sheet's state out of the kernel. */
export class FrameReader {
  private readonly depths: Float32Array | Float64Array;

  constructor(private readonly simulation: Simulation) {
    const { kernel, sheet } = simulation;
    const { buffer, byteOffset, length } = kernel.float64s(2 * sheet.nodes.blocks.length);
    this.depths =
      kernel.lanes === 2
        ? new Float64Array(buffer, byteOffset, length)
        : new Float32Array(buffer, byteOffset, 2 * length);
  }

  read(contact: ContactPairs, patch?: Patch): SheetFields {
    const { sheet } = this.simulation;
    const { nodes } = sheet;
    const lanes = patch?.nodes.map((node) => nodes.laneOf[node]) ?? nodes.laneOf;
    const held = patch ? Uint8Array.from(patch.nodes, (node) => nodes.held[node]) : nodes.held;
    const places = patch ? Array.from(patch.elements, (element) => sheet.places[element]) : sheet.places;
    const positions = nodes.positions(lanes);
    const forces = nodes.read(FORCE, lanes);
    this.depths.fill(0);
    contact.measurePenetrations(this.depths.byteOffset);
    return {
      positions,
      velocities: nodes.read(VELOCITY, lanes),
      reactions: nodes.read(CONTACT_FORCE, lanes).map((force, k) => (isSet(held, k) ? force - forces[k] : force)),
      penetrations: Float64Array.from(lanes, (lane) => this.depths[lane]),
      ...readElements(places, { coordinates: positions, triangles: (patch ?? sheet.mesh).triangles }),
    };
  }
}
