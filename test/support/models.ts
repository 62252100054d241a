// Models made in code, for tests of the solvers. Units are mm, g, ms, N and MPa.
import { joined, nodesWhere } from './meshes.js';

export const X = 0,
  Y = 1,
  Z = 2,
  RX = 3,
  RY = 4,
  RZ = 5;

export const steel = (changes = {}) => ({
  name: 'steel',
  thickness: 1,
  layers: 4,
  density: 0.00785,
  young: 200000,
  poisson: 0.3,
  criterion: { type: 'huber-mises' },
  hardening: { type: 'power-2', strength: 500, prestrain: 0.01, exponent: 0.25 },
  viscosity: { type: 'off' },
  ...changes,
});

export const linearHardening = (initialYield, modulus = 0) => ({ type: 'linear', initialYield, modulus });
export const elastic = (changes = {}) => steel({ hardening: linearHardening(1e30), ...changes });

let curveCount = 0;
export const curve = (...points) => ({ name: `curve ${curveCount++}`, type: 'discrete', points });
export const steady = curve([0, 1], [1, 1]);

/** A velocity that starts and ends gently, and travels 1 from `start` to `end`. */
export const smoothStroke = (start, end) => curve([start, 0], [(start + end) / 2, 2 / (end - start)], [end, 0]);

const numbered = (mesh, firstId) => ({
  ...mesh,
  nodeIds: new Int32Array(mesh.coordinates.length / 3).map((_, k) => firstId + k),
  elementIds: new Int32Array(mesh.triangles.length / 3).map((_, k) => firstId + k),
});

/** Each method but `stage` adds to the latest stage. `where` is a test of x, y, z, or a list of nodes. */
export class ModelBuilder {
  /** `sheets` are `{mesh, material, kind}`; `tools` maps names to meshes. */
  constructor(sheets, tools = {}) {
    let firstElement = 0;
    const parts = [sheets].flat().map(({ mesh, material = steel(), kind = 'shell' }, k) => {
      const part = { name: `sheet ${k}`, kind, material, firstElement, elementCount: mesh.triangles.length / 3 };
      firstElement += part.elementCount;
      return part;
    });
    this.model = {
      ...{ title: '', author: '', created: '', outputPrecision: 4, consoleOutput: false },
      sheet: { ...numbered(joined([sheets].flat().map(({ mesh }) => mesh)), 1), parts },
      tools: Object.entries(tools).map(([name, mesh], k) => ({ name, ...numbered(mesh, 1e6 * (k + 1)) })),
      stages: [],
    };
  }

  stage(duration, stepping = {}, frequency = 1) {
    const start = this.model.stages.at(-1)?.end ?? 0;
    this.current = {
      name: `stage ${this.model.stages.length + 1}`,
      start,
      end: start + duration,
      stepping: {
        ...{ adaptive: true, stepsBetweenEstimates: 100, stepScale: 0.8 },
        ...{ maxIterations: 15, forceTolerance: 0.005, velocityTolerance: 0.005, implicitness: 1 },
        ...stepping,
      },
      output: { groups: {}, frequency },
      fixedDofs: new Uint8Array(this.model.sheet.nodeIds.length),
      nodeVelocities: [],
      nodeForces: [],
      pressures: [],
      toolDrives: this.model.tools.map(() => [X, Y, Z].map(() => ({ type: 'fixed' }))),
      contact: { penaltyType: 'standard', withThickness: true, pairs: [] },
    };
    this.model.stages.push(this.current);
    return this;
  }

  nodes(where) {
    return Array.isArray(where) ? where : nodesWhere(this.model.sheet, where);
  }

  fix(where, ...dofs) {
    for (const node of this.nodes(where)) for (const dof of dofs) this.current.fixedDofs[node] |= 1 << dof;
    return this;
  }

  /** `scale` may be a function of x, y, z and the node. */
  velocity(where, dof, scale, curve = steady) {
    this.current.nodeVelocities.push(...this.loads(where, dof, scale, curve));
    return this;
  }

  force(where, dof, scale, curve = steady) {
    this.current.nodeForces.push(...this.loads(where, dof, scale, curve));
    return this;
  }

  pressure(scale, curve = steady, part = 0) {
    this.current.pressures.push({ part, scale, curve });
    return this;
  }

  moveTool(name, axis, scale, curve = steady) {
    this.current.toolDrives[this.toolIndex(name)][axis] = { type: 'velocity', load: { scale, curve } };
    return this;
  }

  pushTool(name, axis, scale, curve = steady) {
    this.current.toolDrives[this.toolIndex(name)][axis] = { type: 'force', loads: [{ scale, curve }] };
    return this;
  }

  contact(name, { friction = 0, penalty = 1e4, ...changes } = {}) {
    this.current.contact.pairs.push({
      ...{ name, tool: this.toolIndex(name), part: 0, stick: false, penalty, accuracy: 0.01, damping: 0.1 },
      friction: friction ? { coefficient: friction, regularization: 'linear', penalty } : undefined,
      ...changes,
    });
    return this;
  }

  toolIndex(name) {
    return this.model.tools.findIndex((tool) => tool.name === name);
  }

  loads(where, dof, scale, curve) {
    const { coordinates } = this.model.sheet;
    const scaleAt = (node) =>
      typeof scale === 'function' ? scale(...coordinates.subarray(3 * node, 3 * node + 3), node) : scale;
    return this.nodes(where).map((node) => ({ node, dof, scale: scaleAt(node), curve }));
  }
}

export const everywhere = () => true;

export const lastFrame = (result) => result.stageEnds.at(-1);

export const displacementOf = (result, node, axis, frame = lastFrame(result)) =>
  frame.positions[3 * node + axis] - result.model.sheet.coordinates[3 * node + axis];

export const sumOver = (values, nodes, axis) => nodes.reduce((sum, node) => sum + values[3 * node + axis], 0);
