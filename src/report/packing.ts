// Arrays as short text, for pages and for JSON.
import { largest, least } from '../results/fields.js';
import type { PackedValues } from './page.js';

type Numbers = Float32Array | Int32Array | Uint16Array;

export function toBase64({ buffer, byteOffset, byteLength }: Numbers): string {
  return Buffer.from(buffer, byteOffset, byteLength).toString('base64');
}

export const packCoordinates = (coordinates: Float64Array): string => toBase64(Float32Array.from(coordinates));

/** Each value is kept to 1 / 131,070 of their range. */
export function packValues(values: Float64Array): PackedValues {
  const low = least(values);
  const step = (largest(values) - low) / 0xffff;
  const levels = new Uint16Array(values.length).map((_, k) => Math.round((values[k] - low) / step));
  return { low, step, data: toBase64(levels) };
}
