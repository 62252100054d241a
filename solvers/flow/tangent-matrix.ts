import type { Vec3 } from '../../src/mesh/triangle-mesh.js';
import { trianglesOf, type Model, type Stage } from '../../src/model/model.js';
import { patternOf, type Pattern } from '../sparse/pattern.js';
import { SparseMatrix, type Symmetry } from '../sparse/sparse-matrix.js';
import { Team } from '../sparse/team.js';
import { DOFS, type FlowKernel } from './kernel.js';

/** On the diagonal, this takes an unknown out of the system. */
const PRESCRIBED = 1e100;
/** Raises the diagonal by this share, so that a motion that nothing resists or drives stays as it is. */
const DAMPING = 1e-14;

export const isForceDriven = (stage: Stage, tool: number): boolean =>
  stage.toolDrives[tool].some(({ type }) => type === 'force');

/** A tool that a force drives in any stage neighbours every node that it can touch. */
function graphOf({ sheet, tools, stages }: Model): number[][] {
  const { coordinates, triangles, parts } = sheet;
  const nodeCount = coordinates.length / 3;
  const graph = Array.from({ length: nodeCount + tools.length }, () => new Set<number>());
  const join = (a: number, b: number): void => {
    graph[a].add(b);
    graph[b].add(a);
  };
  triangles.forEach((node, k) => join(node, triangles[k % 3 === 2 ? k - 2 : k + 1]));
  for (const stage of stages) {
    for (const { tool, part } of stage.contact.pairs.filter((pair) => isForceDriven(stage, pair.tool))) {
      for (const node of trianglesOf(sheet, parts[part])) join(node, nodeCount + tool);
    }
  }
  return graph.map((neighbours) => [...neighbours]);
}

export class NodalMatrix extends SparseMatrix {
  private readonly diagonals: Float64Array[];

  constructor(team: Team, pattern: Pattern, symmetry: Symmetry) {
    super(team, pattern, symmetry);
    const { buffer } = team.single.memory;
    this.diagonals = Array.from(
      this.ranks,
      (_, node) => new Float64Array(buffer, this.blockAddress(node, node), DOFS ** 2),
    );
  }

  addSpring(node: number, direction: Vec3, stiffness: number): void {
    for (let i = 0; i < 3; i++)
      for (let j = 0; j < 3; j++) this.diagonals[node][DOFS * j + i] += stiffness * direction[i] * direction[j];
  }

  /** `weights` is zero for each prescribed unknown. No diagonal entry of a node stays below `leastOf` it. */
  constrain(weights: Float64Array, leastOf: (node: number) => number): void {
    for (let node = 0; node < this.diagonals.length; node++) {
      const block = this.diagonals[node];
      const least = leastOf(node);
      for (let dof = 0, k = 0; dof < DOFS; dof++, k += DOFS + 1) {
        block[k] = weights[DOFS * node + dof] === 0 ? PRESCRIBED : Math.max(block[k] * (1 + DAMPING), least);
      }
    }
  }

  /** Of the assembled matrix, nearly the node's diagonal term in its softest direction, which is across the sheet. */
  softestTerm(node: number): number {
    const [xx, xy, xz, , , , , yy, yz, , , , , , zz] = this.diagonals[node];
    const determinant = xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz);
    return determinant / (yy * zz - yz * yz + xx * zz - xz * xz + xx * yy - xy * xy);
  }
}

/** Of Newton's iteration. One pattern serves every stage of a run. */
export class TangentMatrix extends NodalMatrix {
  constructor(kernel: FlowKernel, model: Model, threads = 1) {
    super(new Team(kernel, threads), patternOf(graphOf(model), model.sheet.coordinates), 'symmetric');
  }
}

/** For kernel/jacobian.ts, which finds its blocks by those of the tangent. */
export class Jacobian extends NodalMatrix {
  readonly address: number;

  constructor(kernel: FlowKernel, tangent: TangentMatrix) {
    super(tangent.team, tangent.pattern, 'unsymmetric');
    this.address = kernel
      .table('Jacobian')
      .set(0, { shift: this.blocks - tangent.blocks, across: this.across }).address;
  }
}
