import { ROW_WIDTH, type Block, type Deck, type Rows } from '../deck/tree/deck.js';
import { IdIndex } from '../deck/tree/id-index.js';
import { keepPerturbations } from '../deck/sensitivity.js';
import { InputError } from '../errors.js';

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
  for (const { target } of blends) checkTopology(base, target);
  const [own, scale] = [placedNodes(base), scaleOf(base)];
  const others = blends.map(({ target }) => placedNodes(target));
  const blended = (rows: Rows): Rows => {
    const values = rows.values.slice();
    rows.ids.forEach((id, row) => {
      const from = own.find(id)!;
      blends.forEach(({ weight }, k) => {
        const to = others[k].find(id)!;
        for (let axis = 0; axis < ROW_WIDTH; axis++)
          values[ROW_WIDTH * row + axis] += (weight * (to[axis] - from[axis])) / scale;
      });
    });
    return { ...rows, values };
  };
  const sets = new Set(setsOf(base, 'NODES'));
  const rebuilt = (block: Block): Block =>
    sets.has(block)
      ? { ...block, rows: block.rows && blended(block.rows) }
      : { ...block, children: block.children.map(rebuilt) };
  return { ...base, root: keepPerturbations(base, rebuilt(base.root)) };
}

const child = (block: Block | undefined, name: string): Block | undefined =>
  block?.children.find((each) => each.name === name);

const setsOf = (deck: Deck, kind: 'NODES' | 'ELEMENTS'): Block[] =>
  child(child(deck.root, 'STAGE'), kind)?.children.filter(({ name }) => name === `${kind}_SET`) ?? [];

const scaleOf = (deck: Deck): number => Number(child(child(deck.root, 'STAGE'), 'NODES')?.attributes.GSCALE ?? 1);

/** The rows of several sets, by their numbers. */
class Table {
  readonly ids: number[];
  private readonly index: IdIndex;
  private readonly values: number[];

  constructor(
    sets: readonly Block[],
    adjust: (value: number, column: number, set: Block) => number = (value) => value,
  ) {
    this.ids = sets.flatMap(({ rows }) => Array.from(rows?.ids ?? []));
    this.values = sets.flatMap((set) =>
      Array.from(set.rows?.values ?? [], (value, k) => adjust(value, k % ROW_WIDTH, set)),
    );
    this.index = new IdIndex(this.ids);
  }

  find(id: number): number[] | undefined {
    const row = this.index.find(id);
    return row < 0 ? undefined : this.values.slice(ROW_WIDTH * row, ROW_WIDTH * (row + 1));
  }
}

function placedNodes(deck: Deck): Table {
  const scale = scaleOf(deck);
  const shiftOf = (set: Block): readonly number[] =>
    (set.attributes.INITIAL_SHIFT as number[] | undefined) ?? [0, 0, 0];
  return new Table(setsOf(deck, 'NODES'), (value, axis, set) => scale * (value + shiftOf(set)[axis]));
}

function checkTopology(base: Deck, target: Deck): void {
  for (const [kind, noun] of [
    ['NODES', 'node'],
    ['ELEMENTS', 'element'],
  ] as const) {
    const [own, other] = [base, target].map((deck) => new Table(setsOf(deck, kind)));
    const refuse = (difference: string): never => {
      const message = `${difference} ${base.file}; a shape to blend towards needs the same mesh, with only its nodes moved`;
      throw new InputError([{ file: target.file, line: setsOf(target, kind)[0]?.line, message }]);
    };
    if (own.ids.length !== other.ids.length)
      refuse(`this deck has ${other.ids.length} ${noun}s, against ${own.ids.length} in`);
    for (const id of own.ids) {
      const row = other.find(id) ?? refuse(`this deck lacks ${noun} ${id} of`);
      if (kind === 'ELEMENTS' && !own.find(id)!.every((node) => row.includes(node)))
        refuse(`element ${id} joins other nodes than in`);
    }
  }
}
