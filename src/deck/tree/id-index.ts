const MOST_GAPS_PER_ID = 8;

/** Finds the place of an ID in a list. Where one is repeated, the first counts. */
export class IdIndex {
  // IDs are nearly always dense, and then an array is many times faster than a map.
  private readonly dense: Int32Array;
  private readonly sparse = new Map<number, number>();

  constructor(ids: ArrayLike<number>, onRepeat?: (place: number, first: number) => void) {
    let highest = 0;
    for (let place = 0; place < ids.length; place++) if (ids[place] > highest) highest = ids[place];
    this.dense = new Int32Array(Math.min(Math.floor(highest), MOST_GAPS_PER_ID * ids.length) + 1).fill(-1);
    for (let place = 0; place < ids.length; place++) {
      const id = ids[place];
      const first = this.find(id);
      if (first >= 0) onRepeat?.(place, first);
      else if (this.dense[id] === undefined) this.sparse.set(id, place);
      else this.dense[id] = place;
    }
  }

  /** -1 for an ID that is not in the list. */
  find(id: number): number {
    return this.dense[id] ?? this.sparse.get(id) ?? -1;
  }
}
