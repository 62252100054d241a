// The way back from packing.ts. It runs in the browser too.
import type { PackedValues } from './page.js';

export function fromBase64(data: string): ArrayBuffer {
  const characters = atob(data);
  const bytes = new Uint8Array(characters.length);
  for (let k = 0; k < bytes.length; k++) bytes[k] = characters.charCodeAt(k);
  return bytes.buffer;
}

export function unpackValues({ low, step, data }: PackedValues): Float64Array {
  const levels = new Uint16Array(fromBase64(data));
  const values = new Float64Array(levels.length);
  for (let k = 0; k < values.length; k++) values[k] = low + step * levels[k];
  return values;
}
