/** `real` and `index` fields are vectors, with one value for each lane. */
export type FieldKind = 'f64' | 'f32' | 'i32' | 'bool' | 'address' | 'real' | 'index';

export interface StructLayout<Field extends string = string> {
  stride: number;
  fields: Record<Field, readonly [offset: number, kind: FieldKind]>;
}

type Values<Field extends string> = Partial<Record<Field, number>>;

/** An array of one kernel class in WebAssembly memory, read and written by field name. */
export class Table<Field extends string> {
  constructor(
    private readonly memory: DataView,
    private readonly layout: StructLayout<Field>,
    private readonly lanes: number,
    readonly address: number,
    readonly length: number,
  ) {}

  addressOf(index: number): number {
    return this.address + index * this.layout.stride;
  }

  /** Reads a field of struct `index`; of a vector, the first lane. */
  get(index: number, field: Field): number {
    return this.read(index, 0, field);
  }

  /** A field of every struct. */
  column(field: Field): Float64Array {
    const values = new Float64Array(this.length);
    const [offset, kind] = this.layout.fields[field];
    const { memory, layout, address } = this;
    for (let k = 0; k < values.length; k++)
      values[k] = kind === 'f64' ? memory.getFloat64(address + k * layout.stride + offset, true) : this.get(k, field);
    return values;
  }

  /** Writes fields of struct `index`; a vector gets the value in every lane. */
  set(index: number, values: Values<Field>): this {
    for (const field in values) this.setField(index, field, values[field] as number);
    return this;
  }

  /** Writes three fields of struct `index`. Set-up loops use it, since V8 is slow to compile the destructuring of arrays. */
  setTriple(index: number, fields: readonly [Field, Field, Field], values: ArrayLike<number>): void {
    for (let k = 0; k < 3; k++) this.setField(index, fields[k], values[k]);
  }

  /** Reads a vector field for one item, where items fill the lanes of one struct after another. */
  getLane(item: number, field: Field): number {
    return this.read(Math.floor(item / this.lanes), item % this.lanes, field);
  }

  setLane(item: number, values: Values<Field>): void {
    for (const field in values) this.setLaneField(item, field, values[field] as number);
  }

  setLaneField(item: number, field: Field, value: number): void {
    this.write(Math.floor(item / this.lanes), item % this.lanes, field, value);
  }

  /** Where the item's value of a `real` field lies. */
  laneAddress(item: number, field: Field): number {
    const start = this.addressOf(Math.floor(item / this.lanes)) + this.layout.fields[field][0];
    return start + (item % this.lanes) * (16 / this.lanes);
  }

  private setField(index: number, field: Field, value: number): void {
    const kind = this.layout.fields[field][1];
    const lanes = kind === 'real' || kind === 'index' ? this.lanes : 1;
    for (let lane = 0; lane < lanes; lane++) this.write(index, lane, field, value);
  }

  private read(index: number, lane: number, field: Field): number {
    const place = this.layout.fields[field];
    const start = this.addressOf(index) + place[0];
    const kind = place[1];
    if (kind === 'f64' || (kind === 'real' && this.lanes === 2)) return this.memory.getFloat64(start + 8 * lane, true);
    if (kind === 'f32' || kind === 'real') return this.memory.getFloat32(start + 4 * lane, true);
    if (kind === 'bool') return this.memory.getUint8(start);
    return kind === 'address' ? this.memory.getUint32(start, true) : this.memory.getInt32(start + 4 * lane, true);
  }

  private write(index: number, lane: number, field: Field, value: number): void {
    const place = this.layout.fields[field];
    const start = this.addressOf(index) + place[0];
    const kind = place[1];
    if (kind === 'f64' || (kind === 'real' && this.lanes === 2)) this.memory.setFloat64(start + 8 * lane, value, true);
    else if (kind === 'f32' || kind === 'real') this.memory.setFloat32(start + 4 * lane, value, true);
    else if (kind === 'bool') this.memory.setUint8(start, value);
    else this.memory.setInt32(start + 4 * lane, value, true);
  }
}
