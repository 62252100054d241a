import { expect } from 'chai';
import { createKernel } from '../../../solvers/flow/kernel.js';
import { BLOCK } from '../../../solvers/sparse/factor.js';
import { patternOf } from '../../../solvers/sparse/pattern.js';
import { SparseMatrix } from '../../../solvers/sparse/sparse-matrix.js';
import { Team } from '../../../solvers/sparse/team.js';
import { gridMesh, joined, rectangle, seededRandom } from '../../support/meshes.js';

/** `hubs` more nodes neighbour all of the mesh's. */
function graphOf({ coordinates, triangles }, hubs = 0) {
  const count = coordinates.length / 3;
  const sets = Array.from({ length: count + hubs }, () => new Set());
  const join = (a, b) => sets[a].add(b) && sets[b].add(a);
  triangles.forEach((node, k) => join(node, triangles[k - (k % 3) + ((k + 1) % 3)]));
  for (let hub = count; hub < count + hubs; hub++) for (let node = 0; node < count; node++) join(hub, node);
  return sets.map((set) => [...set]);
}

/** Fills the matrix at random, with a diagonal of `dominance` times the row sums, and returns its product with x. */
function fill(kernel, matrix, graph, x, dominance) {
  const random = seededRandom(7);
  const [product, sums] = [new Float64Array(x.length), new Float64Array(x.length)];
  const blockOf = (row, column) => new Float64Array(kernel.memory.buffer, matrix.blockAddress(row, column), BLOCK ** 2);
  matrix.clear();
  graph.forEach((neighbours, row) => {
    for (const column of [row, ...neighbours].filter((node) => matrix.ranks[node] <= matrix.ranks[row])) {
      blockOf(row, column).forEach((_, k, block) => {
        const [i, j] = [BLOCK * row + (k % BLOCK), BLOCK * column + Math.floor(k / BLOCK)];
        if (row === column && i <= j) return;
        block[k] = 2 * random() - 1;
        product[i] += block[k] * x[j];
        product[j] += block[k] * x[i];
        for (const end of [i, j]) sums[end] += Math.abs(block[k]);
      });
    }
  });
  sums.forEach((sum, i) => {
    const node = Math.floor(i / BLOCK);
    blockOf(node, node)[(i % BLOCK) * (BLOCK + 1)] = dominance * sum;
    product[i] += dominance * sum * x[i];
  });
  return product;
}

/** The same with no symmetry, and with diagonal entries of both signs. */
function fillUnsymmetric(kernel, matrix, graph, x) {
  const random = seededRandom(11);
  const product = new Float64Array(x.length);
  matrix.clear();
  graph.forEach((neighbours, row) => {
    for (const column of [row, ...neighbours]) {
      const isBelow = matrix.ranks[column] <= matrix.ranks[row];
      const address = isBelow ? matrix.blockAddress(row, column) : matrix.blockAddress(column, row) + matrix.across;
      new Float64Array(kernel.memory.buffer, address, BLOCK ** 2).forEach((_, k, block) => {
        const [i, j] = [BLOCK * row + (k % BLOCK), BLOCK * column + Math.floor(k / BLOCK)];
        block[k] = i === j ? (i % 5 ? 1 : -1) * BLOCK * (neighbours.length + 1) : 2 * random() - 1;
        product[i] += block[k] * x[j];
      });
    }
  });
  return product;
}

describe('the sparse factorization', () => {
  const tube = gridMesh(9, 7, (u, v) => [Math.cos(5 * u), Math.sin(5 * u), v], { jitter: 0.3, crossed: true });
  const cases = {
    'one cell': [rectangle(1, 1, 1, 1), 0],
    'a curved mesh': [tube, 0],
    'two sheets that lie on each other': [joined([rectangle(1, 1, 4, 4), rectangle(1, 1, 4, 4)]), 0],
    'a mesh with two nodes that neighbour all': [rectangle(2, 1, 10, 6), 2],
  };
  for (const [name, [mesh, hubs]] of Object.entries(cases)) {
    it(`solves on ${name}, again and again`, () => {
      const [kernel, graph] = [createKernel(), graphOf(mesh, hubs)];
      const matrix = new SparseMatrix(new Team(kernel), patternOf(graph, mesh.coordinates), 'symmetric');
      const x = Float64Array.from({ length: BLOCK * graph.length }, seededRandom(3));
      for (const dominance of [1, 3]) {
        const solution = fill(kernel, matrix, graph, x, dominance);
        expect(matrix.factor()).to.equal(true);
        matrix.solve(solution, solution);
        solution.forEach((value, k) => expect(value).to.be.closeTo(x[k], 2e-6));
      }
      fill(kernel, matrix, graph, x, 0.01);
      expect(matrix.factor(), 'an indefinite matrix').to.equal(false);
      kernel.release();
    });

    it(`solves on ${name} without symmetry`, () => {
      const [kernel, graph] = [createKernel(), graphOf(mesh, hubs)];
      const matrix = new SparseMatrix(new Team(kernel), patternOf(graph, mesh.coordinates), 'unsymmetric');
      const x = Float64Array.from({ length: BLOCK * graph.length }, seededRandom(3));
      expect(matrix.factor(), 'a matrix of zeros').to.equal(false);
      // After that failure it takes double precision once, and then single again.
      for (const tolerance of [1e-12, 2e-6]) {
        const solution = fillUnsymmetric(kernel, matrix, graph, x);
        expect(matrix.factor()).to.equal(true);
        matrix.solve(solution, solution);
        solution.forEach((value, k) => expect(value).to.be.closeTo(x[k], tolerance));
      }
      kernel.release();
    });
  }

  it('gives the same bits on any number of threads, in both precisions, and outlives a failure', async () => {
    const mesh = rectangle(2, 1, 30, 24, { jitter: 0.3, crossed: true });
    const graph = graphOf(mesh, 1);
    const x = Float64Array.from({ length: BLOCK * graph.length }, seededRandom(3));
    const solutionsOn = async (threads) => {
      const kernel = createKernel();
      const team = new Team(kernel, threads);
      await team.start();
      try {
        return ['symmetric', 'unsymmetric'].flatMap((symmetry) => {
          const matrix = new SparseMatrix(team, patternOf(graph, mesh.coordinates), symmetry);
          expect(matrix.factor()).to.equal(false);
          return [1e-12, 2e-6].map((tolerance) => {
            const solution = (symmetry === 'symmetric' ? fill : fillUnsymmetric)(kernel, matrix, graph, x, 3);
            expect(matrix.factor()).to.equal(true);
            matrix.solve(solution, solution);
            expect(Math.max(...solution.map((value, k) => Math.abs(value - x[k])))).to.be.below(tolerance);
            return solution;
          });
        });
      } finally {
        await team.workers.stop();
        kernel.release();
      }
    };
    const alone = await solutionsOn(1);
    for (const threads of [2, 5]) expect(await solutionsOn(threads)).to.deep.equal(alone);
  });

  it('gives 25 right sides together the bits that each has alone, even beside NaN', () => {
    const [kernel, graph] = [createKernel(), graphOf(tube, 1)];
    const matrix = new SparseMatrix(new Team(kernel), patternOf(graph, tube.coordinates), 'unsymmetric');
    fillUnsymmetric(kernel, matrix, graph, new Float64Array(BLOCK * graph.length));
    expect(matrix.factor()).to.equal(true);
    const together = Array.from({ length: 25 }, (_, k) =>
      Float64Array.from({ length: BLOCK * graph.length }, seededRandom(k + 1)),
    );
    together[0].fill(0);
    together[3][5] = NaN;
    const alone = together.map((values) => values.slice());
    matrix.solveAll(together);
    for (const values of alone) matrix.solve(values, values);
    expect(together).to.deep.equal(alone);
    expect(together.map((values) => values.every(Number.isFinite))).to.deep.equal(together.map((_, k) => k !== 3));
    kernel.release();
  });

  /** Springs between neighbours, each `stiffness(row, column)`, and one of 1 that holds node 0. Returns the largest error. */
  function springError(mesh, stiffness, unit = 1) {
    const [kernel, graph] = [createKernel(), graphOf(mesh)];
    const matrix = new SparseMatrix(new Team(kernel), patternOf(graph, mesh.coordinates), 'symmetric');
    const add = (row, column, value) => {
      const block = new Float64Array(kernel.memory.buffer, matrix.blockAddress(row, column), BLOCK ** 2);
      for (let k = 0; k < BLOCK; k++) block[k * (BLOCK + 1)] += unit * value;
    };
    add(0, 0, 1);
    graph.forEach((neighbours, row) => {
      for (const column of neighbours) {
        add(row, row, stiffness(row, column));
        if (matrix.ranks[column] < matrix.ranks[row]) add(row, column, -stiffness(row, column));
      }
    });
    // A load on the held node moves all nodes alike.
    const solution = new Float64Array(BLOCK * graph.length).fill(unit, 0, BLOCK);
    expect(matrix.factor()).to.equal(true);
    matrix.solve(solution, solution);
    kernel.release();
    return Math.max(...solution.map((value) => Math.abs(value - 1)));
  }

  it('solves to 2 % for a stiff body on a soft spring, also where single precision cannot', () => {
    for (let stiffness = 1; stiffness < 1e10; stiffness *= 3.7) {
      const error = springError(rectangle(1, 1, 20, 20), (a, b) => stiffness * (1 + Math.sin(a + b) / 2));
      expect(error, `stiffness ${stiffness}`).to.be.below(0.021);
    }
  });

  it('solves in units beyond the range of single precision', () => {
    for (const unit of [1e-90, 1e90]) expect(springError(rectangle(1, 1, 5, 5), () => 1, unit)).to.be.below(1e-4);
  });

  it("fills in less than George's bound for nested dissection, and under half of a band", () => {
    const side = 64;
    const mesh = rectangle(1, 1, side - 1, side - 1);
    const graph = graphOf(mesh);
    const { order, supernodes } = patternOf(graph, mesh.coordinates);
    expect([...order.toSorted()]).to.deep.equal([...graph.keys()]);
    const blocks = supernodes.reduce((sum, { width, rows }) => sum + width * (rows.length - (width - 1) / 2), 0);
    expect(blocks).to.be.below(Math.min((31 / 4) * side ** 2 * Math.log2(side), side ** 3 / 2));
  });
});
