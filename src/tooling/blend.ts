import { PROJECT } from '../deck/grammar/grammar.js';
import { Surfaces, type RowTable } from '../deck/model/surfaces.js';
import { View } from '../deck/model/view.js';
import { keepPerturbations } from '../deck/sensitivity.js';
import { type Block, type Deck, ROW_WIDTH, type Rows, rowValue } from '../deck/tree/deck.js';
import { InputError } from '../errors.js';
import { Findings } from '../text/problem-list.js';

export interface Blend {
  /** Has the same node and element numbers as the base deck, and the same corners for each element. */
  target: Deck;
  /** 0 keeps the base's shape and 1 gives the target's. Other values interpolate or go beyond. */
  weight: number;
}

/**
 * The base deck with its nodes moved towards each target's; the moves of several targets add up. All else stays the
 * base's. Throws an `InputError` for a target of another topology.
 */
export function blendDecks(base: Deck, blends: readonly Blend[]): Deck {
  const own = meshOf(base);
  const others = blends.map(({ target }) => meshOf(target));
  for (const other of others) checkTopology(own, other);
  const scale = own.NODES.view.number('GSCALE');
  const blended = (rows: Rows): Rows => {
    const values = rows.values.slice();
    rows.ids.forEach((id, row) => {
      const from = rowOf(own.NODES.table, id)!;
      blends.forEach(({ weight }, k) => {
        const to = rowOf(others[k].NODES.table, id)!;
        for (let axis = 0; axis < ROW_WIDTH; axis++)
          values[ROW_WIDTH * row + axis] += (weight * (to[axis] - from[axis])) / scale;
      });
    });
    return { ...rows, values };
  };
  const sets = new Set(own.NODES.view.children('NODES_SET').map(({ block }) => block));
  const rebuilt = (block: Block): Block =>
    sets.has(block)
      ? { ...block, rows: block.rows && blended(block.rows) }
      : { ...block, children: block.children.map(rebuilt) };
  return { ...base, root: keepPerturbations(base, rebuilt(base.root)) };
}

type DeckMesh = { file: string } & Record<'NODES' | 'ELEMENTS', { view: View; table: RowTable }>;

/** With the nodes shifted and scaled. Faults are left to `buildModel`. */
function meshOf({ file, root }: Deck): DeckMesh {
  const findings = new Findings(file);
  const stage = new View(root, PROJECT, findings).child('STAGE');
  const [nodeView, elementView] = [stage.child('NODES'), stage.child('ELEMENTS')];
  const { nodes, elements } = new Surfaces(nodeView, elementView.children('ELEMENTS_SET'), findings);
  return { file, NODES: { view: nodeView, table: nodes }, ELEMENTS: { view: elementView, table: elements } };
}

function rowOf(table: RowTable, id: number): number[] | undefined {
  const row = table.index.find(id);
  return row < 0 ? undefined : rowValue(table, row);
}

function checkTopology(base: DeckMesh, target: DeckMesh): void {
  for (const kind of ['NODES', 'ELEMENTS'] as const) {
    const [own, other, noun] = [base[kind].table, target[kind].table, kind === 'NODES' ? 'node' : 'element'];
    const refuse = (difference: string): never => {
      const message = `${difference} ${base.file}; a shape to blend towards needs the same mesh, with only its nodes moved`;
      throw new InputError([{ file: target.file, line: target[kind].view.child(`${kind}_SET`).block.line, message }]);
    };
    if (own.ids.length !== other.ids.length)
      refuse(`this deck has ${other.ids.length} ${noun}s, against ${own.ids.length} in`);
    for (const id of own.ids) {
      const row = rowOf(other, id) ?? refuse(`this deck lacks ${noun} ${id} of`);
      if (kind === 'ELEMENTS' && !rowOf(own, id)!.every((node) => row.includes(node)))
        refuse(`element ${id} joins other nodes than in`);
    }
  }
}
