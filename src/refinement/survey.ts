// What a run shows of where its mesh should be finer.
import {
  areaVector,
  cross,
  dot,
  norm,
  triangleAreas,
  unit,
  vectorAt,
  type TriangleMesh,
} from '../mesh/triangle-mesh.js';
import { apexesOf } from '../mesh/bisect.js';
import { twinEdges } from '../mesh/edges.js';
import type { Model, Sheet } from '../model/model.js';
import { largest, median, principalStrains } from '../results/fields.js';
import type { MeasureOptions } from '../results/measures/measure.js';
import { evaluateMeasure, MEASURES } from '../results/measures/measures.js';
import { finalFrame, type SolveResult } from '../results/result.js';
import type { Step } from '../results/step.js';
import { GRADES, gradingOf, type Grading } from './grading.js';
import type { RefinedModel } from './refine-model.js';

/** Of an Explicit run. */
export interface Inertia {
  steps: number;
  addedMass: number;
  /** The most kinetic energy that the true mass would have, over the work done. */
  kineticShare: number;
  /** Of a pilot: each grade's part in that. */
  byGrade: number[];
}

export interface Survey {
  elements: number;
  /** Of the mesh before refinement, as is the next. */
  grading: Grading;
  /** The mean size of its elements over their thickness. */
  slenderness: number;
  inertia?: Inertia;
  /** Whether the strain passes the forming limit. */
  necks: boolean;
}

const LOOKS_IN_A_STAGE = 10;
/** Shares of the sharpest fold and of the largest strain, under which material counts as flat. */
const FLAT = { fold: 0.15, narrowing: 0.02 };
/** Of the way from a field's median to its extreme; and the most that may be critical, as a share of the elements. */
const CRITICAL = { nearness: 0.8, share: 0.25 };
/** These grade every mesh, so that a plan keeps its mesh, and its runs, when it gains a usual response. */
const USUAL_EXTREMES = ['max_thinning', 'fld_margin'];

/** For each edge, the angle between its two elements. */
function foldsOf(mesh: TriangleMesh, twins: Int32Array): Float64Array {
  const normals = Array.from({ length: twins.length / 3 }, (_, element) => unit(areaVector(mesh, element)));
  return Float64Array.from(twins, (twin, edge) => {
    const [own, other] = [edge, twin < 0 ? edge : twin].map((each) => normals[Math.floor(each / 3)]);
    return Math.atan2(norm(cross(own, other)), dot(own, other));
  });
}

/** Each element takes the largest value of those that share a node with it. */
function widened({ triangles, nodeIds }: Sheet, field: Float64Array): Float64Array {
  const atNodes = new Float64Array(nodeIds.length).fill(-Infinity);
  triangles.forEach((node, corner) => (atNodes[node] = Math.max(atNodes[node], field[Math.floor(corner / 3)])));
  return field.map((_, element) => Math.max(...[0, 1, 2].map((k) => atNodes[triangles[3 * element + k]])));
}

/** Pass it each step of a run on the refined model. */
export class Surveyor {
  private readonly twins: Int32Array;
  private readonly initialFolds: Float64Array;
  /** For each element, the most that it has been folded against a neighbour. */
  private readonly bending: Float64Array;
  /** For each element, its nodes' squared speeds, summed over the looks. */
  private readonly motion: Float64Array;
  private lastLook = 0;

  constructor(
    private readonly given: Model,
    private readonly refined: RefinedModel,
  ) {
    const { sheet } = refined.model;
    this.twins = twinEdges(sheet.triangles, sheet.nodeIds.length);
    this.initialFolds = foldsOf(sheet, this.twins);
    this.bending = new Float64Array(sheet.elementIds.length);
    this.motion = this.bending.slice();
  }

  readonly addStep = ({ stage, time, frame }: Step): void => {
    const { stages, sheet } = this.refined.model;
    const { start, end } = stages[stage];
    const look = Math.floor(LOOKS_IN_A_STAGE * (stage + (time - start) / (end - start)) + 1e-9);
    // The pilot has shown where the sheet bends.
    if (look <= this.lastLook || this.refined.model !== this.given) return;
    this.lastLook = look;
    const { positions, velocities } = frame();
    foldsOf({ triangles: sheet.triangles, coordinates: positions }, this.twins).forEach((fold, edge) => {
      const element = Math.floor(edge / 3);
      this.bending[element] = Math.max(this.bending[element], Math.abs(fold - this.initialFolds[edge]));
      this.motion[element] += norm(vectorAt(velocities, sheet.triangles[edge])) ** 2;
    });
  };

  /** `measures` are the names of those that the answer rests on. */
  finish(result: SolveResult, measures: readonly string[], options: MeasureOptions): Survey {
    const { sheet } = this.given;
    const nearness = this.onGivenMesh(nearnessToExtremes(result, [...USUAL_EXTREMES, ...measures], options));
    const threshold = Math.max(
      CRITICAL.nearness,
      nearness.toSorted()[Math.floor((1 - CRITICAL.share) * nearness.length)],
    );
    const forming = this.onGivenMesh(this.forming(result));
    const grades = nearness.map((near, element) =>
      near >= threshold ? GRADES.critical : forming[element] >= 1 ? GRADES.formed : GRADES.flat,
    );
    const areas = triangleAreas(sheet);
    const area = areas.reduce((a, b) => a + b);
    const energies = [0, 0, 0];
    this.refined.ancestors.forEach((element, k) => (energies[grades[element]] += areas[element] * this.motion[k]));
    const thickness = Math.max(...sheet.parts.map(({ material }) => material.thickness));
    return {
      elements: this.bending.length,
      grading: gradingOf(grades, apexesOf(sheet)),
      slenderness: Math.sqrt((2 * area) / grades.length) / thickness,
      inertia: inertiaOf(result, energies),
      necks: evaluateMeasure(result, 'fld_margin', [], options) < 0,
    };
  }

  /** 1 or more where an element is not flat. */
  private forming(result: SolveResult): Float64Array {
    const { major, minor } = principalStrains(finalFrame(result));
    const fold = FLAT.fold * largest(this.bending);
    const narrowing = FLAT.narrowing * Math.max(largest(major), largest(minor.map(Math.abs)));
    return this.bending.map((bend, element) => Math.max(bend / fold || 0, -minor[element] / narrowing || 0));
  }

  /** The largest value in and next to each element, which keeps a change of size away from what is measured. */
  private onGivenMesh(field: Float64Array): Float64Array {
    const { sheet } = this.given;
    const most = new Float64Array(sheet.elementIds.length).fill(-Infinity);
    this.refined.ancestors.forEach((ancestor, element) => (most[ancestor] = Math.max(most[ancestor], field[element])));
    return widened(sheet, most);
  }
}

/** 1 at an extreme of any of the measures, and 0 at its field's median. */
function nearnessToExtremes(result: SolveResult, measures: readonly string[], options: MeasureOptions): Float64Array {
  const nearness = new Float64Array(result.model.sheet.elementIds.length);
  for (const name of new Set(measures)) {
    const { extreme } = MEASURES.get(name)!;
    if (!extreme || extreme.onNodes) continue;
    const field = extreme.field(result, options).map((value) => (extreme.sense === 'largest' ? value : -value));
    const [middle, peak] = [median(field), largest(field)];
    field.forEach((value, k) => (nearness[k] = Math.max(nearness[k], (value - middle) / (peak - middle) || 0)));
  }
  return nearness;
}

function inertiaOf({ history, energy, steps, addedMass = 0 }: SolveResult, energies: number[]): Inertia | undefined {
  if (!energy) return undefined;
  const most = (kind: 'kinetic' | 'external'): number => Math.max(...history.map((point) => point.energy![kind]));
  const kineticShare = most('external') > 0 ? most('kinetic') / most('external') / (1 + addedMass) : 1;
  const total = energies.reduce((a, b) => a + b);
  return { steps, addedMass, kineticShare, byGrade: energies.map((each) => each / total || 0) };
}
