// Builds a deck in memory. `buildModel` checks it like any other, and `writeDeck` prints it:
//
//   deckOf(block('PROJECT', { TITLE: 'cup' }, [
//     block('STAGE', { ID: 'draw' }, [
//       block('CONTROL', {}, [block('TIME', {}, [leaf('STRTM', 0), leaf('ENDTM', 3)]), ...]),
//       ...meshBlocks([{ name: 'sheet', type: 'shell', material: 'steel', mesh }, { name: 'die', type: 'rigid', mesh }]),
//       ...
//
// Names are in capitals, and choices are spelt as the grammar spells them.
import type { TriangleMesh } from '../../mesh/triangle-mesh.js';
import type { Polyline } from '../../model/polyline.js';
import type { Block, Deck, Value } from './deck.js';

type Attributes = Record<string, Value | undefined>;

export const deckOf = (root: Block, file = 'deck'): Deck => ({ file, root });

/** Undefined attributes and children are left out. */
export function block(name: string, attributes: Attributes = {}, children: readonly (Block | undefined)[] = []): Block {
  const given = Object.entries(attributes).filter((entry): entry is [string, Value] => entry[1] !== undefined);
  return { name, attributes: Object.fromEntries(given), children: children.filter((child) => child !== undefined) };
}

/** A block that holds a value, such as `leaf('THICKNESS', 0.81)` or `leaf('POINT', [0, 1])`. */
export const leaf = (name: string, value: Value, attributes?: Attributes): Block => ({
  ...block(name, attributes),
  value,
});

export const pointBlocks = (points: Polyline): Block[] => points.map((point) => leaf('POINT', point));

export interface MeshPart {
  name: string;
  type: 'shell' | 'membrane' | 'rigid';
  material?: string;
  mesh: TriangleMesh;
}

/** The NODES and ELEMENTS blocks. Numbers run on from 1 through the parts: node `i` of the first has the ID `i + 1`. */
export function meshBlocks(parts: readonly MeshPart[]): [nodes: Block, elements: Block] {
  const nodeSets: Block[] = [];
  const elementSets: Block[] = [];
  let firstNode = 1;
  let firstElement = 1;
  for (const { name, type, material, mesh } of parts) {
    const nodes = numbered(Float64Array.from(mesh.coordinates), firstNode);
    const corners = Float64Array.from(mesh.triangles, (node) => node + firstNode);
    const elements = numbered(corners, firstElement);
    nodeSets.push({ ...block('NODES_SET', { ID: name }), rows: nodes });
    elementSets.push({ ...block('ELEMENTS_SET', { ID: name, TYPE: type, MATERIAL_ID: material }), rows: elements });
    firstNode += nodes.ids.length;
    firstElement += elements.ids.length;
  }
  return [block('NODES', {}, nodeSets), block('ELEMENTS', {}, elementSets)];
}

function numbered(values: Float64Array, firstId: number): { ids: Float64Array; values: Float64Array } {
  return { ids: new Float64Array(values.length / 3).map((_, row) => firstId + row), values };
}
