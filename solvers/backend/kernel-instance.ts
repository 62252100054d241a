import { readFileSync } from 'node:fs';
import { RunError } from '../../src/errors.js';
import { Table, type StructLayout } from './table.js';

/** One compiled kernel, as the modules under `#kernels/` describe it. `Structs` maps class names to field names. */
export interface KernelBuild<Exports, Structs> {
  url: URL;
  lanes: number;
  structs: { [Name in keyof Structs]: StructLayout<Structs[Name] & string> };
  /** Never set: it carries the type of the exported functions. */
  exports?: Exports;
}

const PAGE_BYTES = 65536;
/** The kernels' own constants lie below this address. */
const HEAP_START = PAGE_BYTES;
const MAX_PAGES = 65536;
const CACHE_LINE = 64;

const modules = new Map<string, WebAssembly.Module>();
/** Shared memory is slow to be collected, so a long-lived process reuses it. */
const idleMemories: WebAssembly.Memory[] = [];

export function instantiate<Exports>(module: WebAssembly.Module, memory: WebAssembly.Memory): Exports {
  return new WebAssembly.Instance(module, { env: { memory } }).exports as Exports;
}

/** Everything allocated is zeroed, and lives until `release`. */
export class KernelMemory {
  readonly memory = idleMemories.pop() ?? new WebAssembly.Memory({ initial: 1, maximum: MAX_PAGES, shared: true });
  private used = HEAP_START;

  /** Views of shared memory stay valid when it grows. */
  allocate(bytes: number): number {
    const address = this.used;
    const end = address + Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;
    if (end >= MAX_PAGES * PAGE_BYTES) throw new RunError('The model needs more than 4 GB. Use a coarser mesh.');
    const missing = end - this.memory.buffer.byteLength;
    if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE_BYTES));
    this.used = end;
    return address;
  }

  release(): void {
    new Uint8Array(this.memory.buffer, 0, this.used).fill(0);
    idleMemories.push(this.memory);
  }
}

/** A kernel and its memory. Of kernels that share a memory, only one may have static storage. */
export class KernelInstance<Exports, Structs> {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly exports: Exports;
  readonly lanes: number;

  constructor(
    private readonly build: KernelBuild<Exports, Structs>,
    readonly heap = new KernelMemory(),
  ) {
    this.module = modules.get(build.url.href) ?? new WebAssembly.Module(readFileSync(build.url));
    modules.set(build.url.href, this.module);
    this.memory = heap.memory;
    this.exports = instantiate<Exports>(this.module, this.memory);
    this.lanes = build.lanes;
  }

  allocate(bytes: number): number {
    return this.heap.allocate(bytes);
  }

  /** Pass `array.byteOffset` to the kernel. */
  float64s(length: number): Float64Array {
    const address = this.allocate(8 * length);
    return new Float64Array(this.memory.buffer, address, length);
  }

  int32s(length: number): Int32Array {
    const address = this.allocate(4 * length);
    return new Int32Array(this.memory.buffer, address, length);
  }

  table<Name extends keyof Structs>(name: Name, length = 1): Table<Structs[Name] & string> {
    const layout = this.build.structs[name];
    const address = this.allocate(layout.stride * length);
    return new Table(new DataView(this.memory.buffer), layout, this.lanes, address, length);
  }

  release(): void {
    this.heap.release();
  }
}
