import { buildModel, readDeck, solve, withValues } from '../../../index.js';
import { projectPath } from '../../support/cli.js';
import { stampingFigures } from '../../support/figures.js';
import { gridMesh, nodesWhere } from '../../support/meshes.js';
import { RX, RY, RZ, X, Y } from '../../support/models.js';

export const CUP = 'cup-aluminium-flow';
export const FRICTION = '//FRICTION/@COEFF';
export const THICKNESS = '//GEOMETRICAL_PROPERTY/THICKNESS';
export const EXPONENT = '//YIELD_FUNCTION/@EXP';
export const HOLDER_FORCE = '//FORCE/SET';

/** `values` maps paths in the deck to what they become. */
export function modelOf(name, values = {}) {
  const settings = Object.entries(values).map(([path, value]) => ({ path, value }));
  return buildModel(withValues(readDeck(projectPath(`test/decks/${name}.xml`)), settings), 'flow').model;
}

export async function figuresOf(model) {
  const result = await solve(model, { solver: 'flow' });
  return { ...stampingFigures(result), ...result };
}

/** The aluminium cup with a blank of `cells` by `cells` squares. */
export function remeshedCup(cells, values = {}) {
  const model = modelOf(CUP, values);
  const mesh = gridMesh(cells, cells, (u, v) => [75 * u, 75 * v, 0], { crossed: true });
  const ids = (count) => new Int32Array(count / 3).map((_, k) => k + 1);
  const parts = [{ ...model.sheet.parts[0], elementCount: mesh.triangles.length / 3 }];
  const fixedDofs = new Uint8Array(mesh.coordinates.length / 3);
  for (const node of nodesWhere(mesh, (x) => x === 0)) fixedDofs[node] |= (1 << X) | (1 << RY) | (1 << RZ);
  for (const node of nodesWhere(mesh, (x, y) => y === 0)) fixedDofs[node] |= (1 << Y) | (1 << RX) | (1 << RZ);
  const sheet = { ...mesh, nodeIds: ids(mesh.coordinates.length), elementIds: ids(mesh.triangles.length), parts };
  return { ...model, sheet, stages: [{ ...model.stages[0], fixedDofs }] };
}
