import { trianglesOf, type ContactPair, type Stage } from '../../src/model/model.js';
import type { ContactCount } from '../../src/results/step.js';
import { MAX_PENETRATION } from '../common/warnings.js';
import type { TableOf } from './explicit-kernel.js';
import type { Simulation } from './simulation.js';
import type { ToolContact } from './tools.js';

/** A sheet that starts inside a tool is eased out over this share of the stage. */
const EASING_TIME = 0.05;
/** Friction so high that nothing slips. */
const STICKING_FRICTION = 1e9;
/** A few light nodes, as on the rim, are capped on any mesh. */
const NOTABLE_SOFTENING = 0.2;
/** A ball that no node leaves, whose square still fits single precision. */
const EVERYWHERE = 1e18;

interface NodeStates {
  planes: TableOf<'ContactPlane'>;
  neighbourhoods: number;
}

/** What has been seen of one pair during the stage. */
export interface PairRecord {
  pair: ContactPair;
  /** The nodes' mean spring, where the time step does not bear the deck's. */
  cappedPenalty?: number;
  startingOverlap: number;
  deepest: number;
  metFromBehind: boolean;
  sankTooDeep: boolean;
}

/**
 * In units of a node's mass over the squared step. Equation (69) lets a lone spring use up the whole stability limit.
 * Here the elements take their share of it first, and the rest must bear the springs and dashpots of two tools.
 */
export function stiffestSpring(shareOfBound: number, damping: number): number {
  const remainder = 4 * Math.max(1 - shareOfBound ** 2, 0.1);
  // 2 x^2 + 8 damping x = remainder, for x = step * sqrt(stiffness / mass).
  return (Math.sqrt(4 * damping ** 2 + remainder / 2) - 2 * damping) ** 2;
}

/** One stage's contact pairs. Making it puts them in force. */
export class ContactPairs {
  private readonly table: TableOf<'Pair'>;
  private readonly pairs: ContactPair[];
  private readonly states = new Map<string, NodeStates>();
  private readonly planes: TableOf<'ContactPlane'>[] = [];
  private readonly deepest: number[];
  private readonly overlaps: number[];
  private readonly stiffnessPerMass: number[];
  /** Of all of a pair's springs, as the stage starts. */
  private readonly fullStiffness: number[] = [];

  /** A pair that goes on from the previous stage keeps its friction forces. */
  constructor(
    private readonly simulation: Simulation,
    private readonly stage: Stage,
    previous?: ContactPairs,
  ) {
    const { kernel, tools } = simulation;
    this.pairs = stage.contact.pairs;
    this.table = kernel.table('Pair', this.pairs.length);
    this.deepest = this.pairs.map(() => 0);
    this.overlaps = this.pairs.map(() => 0);
    this.stiffnessPerMass = this.pairs.map(() => Infinity);
    this.pairs.forEach((pair, k) => {
      const key = `${pair.tool} ${pair.part}`;
      const inherited = this.states.has(key) ? undefined : previous?.states.get(key);
      const states = inherited ?? this.createStates(pair);
      this.states.set(key, states);
      this.planes.push(states.planes);
      this.table.set(k, {
        planes: states.planes.address,
        neighbourhoods: states.neighbourhoods,
        surface: tools.surfaceOf(pair.tool),
        axes: tools.axes.addressOf(3 * pair.tool),
        forces: kernel.table('PairForce', simulation.table.get(0, 'groupCount')).address,
        normalPenalty: pair.penalty,
        tangentPenalty: pair.stick ? pair.penalty : (pair.friction?.penalty ?? 0),
        friction: pair.stick ? STICKING_FRICTION : (pair.friction?.coefficient ?? 0),
        damping: 2 * pair.damping,
        maxPenetration: pair.maxPenetration ?? Infinity,
      });
      if (inherited) return;
      const overlap = kernel.exports.findOverlap(
        this.table.addressOf(k),
        simulation.table.address,
        simulation.threads.first,
      );
      // A press that goes on from another run already presses on the sheet, and must not let go.
      const { thickness } = simulation.model.sheet.parts[pair.part].material;
      if (simulation.start.press && !previous && overlap < MAX_PENETRATION * thickness) return;
      this.overlaps[k] = overlap;
      this.table.set(k, { overlapShare: 1 });
    });
    simulation.table.set(0, { pairs: this.table.address, pairCount: this.pairs.length });
  }

  /** A spring never stiffens again. */
  fitToStep(step: number, bound: number): void {
    this.pairs.forEach(({ damping }, k) => {
      this.stiffnessPerMass[k] = Math.min(this.stiffnessPerMass[k], stiffestSpring(step / bound, damping) / step ** 2);
      const easingPerStep = step / (EASING_TIME * (this.stage.end - this.stage.start));
      this.table.set(k, { stiffnessPerMass: this.stiffnessPerMass[k], easingPerStep });
    });
  }

  survey(): void {
    this.measurePenetrations(0);
    this.deepest.forEach((depth, k) => (this.deepest[k] = Math.max(depth, this.table.get(k, 'deepest'))));
  }

  /** `depths` is the address of one vector for each node block. */
  measurePenetrations(depths: number): void {
    const { kernel, table, threads } = this.simulation;
    this.pairs.forEach((_, k) =>
      kernel.exports.surveyPair(this.table.addressOf(k), table.address, threads.first, depths),
    );
  }

  addressOf(pair: number): number {
    return this.table.addressOf(pair);
  }

  contactOf(tool: number): ToolContact {
    const contact = { stiffness: 0, fullStiffness: 0, gap: Infinity };
    this.pairs.forEach((pair, k) => {
      if (pair.tool !== tool) return;
      contact.stiffness += this.table.get(k, 'stiffness');
      contact.fullStiffness += this.fullStiffness[k] ??= this.sumOfSprings(k, this.stiffnessPerMass[k]);
      contact.gap = Math.min(contact.gap, -this.table.get(k, 'deepest'));
    });
    return contact;
  }

  counts(): ContactCount[] {
    const { kernel, sheet } = this.simulation;
    return this.planes.map((planes, k) => {
      const count = { slip: 0, stick: 0 };
      const hasFriction = this.table.get(k, 'friction') > 0;
      for (const lane of sheet.nodes.laneOf) {
        if (!planes.get(Math.floor(lane / kernel.lanes), 'touching')) continue;
        const sticking = planes.getLane(lane, 'sticking');
        if (sticking !== 0) count[sticking === 1 && hasFriction ? 'stick' : 'slip']++;
      }
      return count;
    });
  }

  records(): PairRecord[] {
    return this.pairs.map((pair, k) => ({
      pair,
      cappedPenalty: this.cappedSpring(k),
      startingOverlap: this.overlaps[k],
      deepest: this.deepest[k],
      metFromBehind: this.table.get(k, 'metFromBehind') === 1,
      sankTooDeep: this.table.get(k, 'sankTooDeep') === 1,
    }));
  }

  private sumOfSprings(k: number, stiffnessPerMass: number): number {
    const { nodes, thicknessStiffnesses } = this.simulation.sheet;
    return thicknessStiffnesses.reduce(
      (sum, stiffness, node) => sum + Math.min(this.pairs[k].penalty, stiffness, stiffnessPerMass * nodes.masses[node]),
      0,
    );
  }

  private cappedSpring(k: number): number | undefined {
    const capped = this.sumOfSprings(k, this.stiffnessPerMass[k]);
    const isSoftened = capped < (1 - NOTABLE_SOFTENING) * this.sumOfSprings(k, Infinity);
    return isSoftened ? capped / this.simulation.sheet.nodes.count : undefined;
  }

  private createStates({ part }: ContactPair): NodeStates {
    const { kernel, sheet } = this.simulation;
    const { blocks, laneOf } = sheet.nodes;
    const planes = kernel.table('ContactPlane', blocks.length);
    for (let block = 0; block < blocks.length; block++) planes.set(block, { radius: EVERYWHERE });
    for (const node of trianglesOf(sheet.mesh, sheet.mesh.parts[part])) {
      planes.setLaneField(laneOf[node], 'radius', 0);
    }
    const neighbourhoods = kernel.table('Neighbourhood', blocks.length * kernel.lanes);
    return { planes, neighbourhoods: neighbourhoods.address };
  }
}
