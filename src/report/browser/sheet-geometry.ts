import { BufferAttribute, BufferGeometry, Color } from 'three';
import type { ColourMap } from '../page.js';
import { fromBase64 } from '../unpacking.js';

const SHADES = 256;
const UNKNOWN = new Color('#c9ced4');

export function indexedGeometry(coordinates: string, triangles: string): BufferGeometry {
  const geometry = new BufferGeometry();
  geometry.setAttribute('position', new BufferAttribute(new Float32Array(fromBase64(coordinates)), 3));
  geometry.setIndex(new BufferAttribute(new Uint32Array(fromBase64(triangles)), 1));
  geometry.computeVertexNormals();
  return geometry;
}

/** Blends as CSS does, so that the part matches its legend. */
function shadesOf({ colours, categories }: ColourMap): Color[] {
  const stops = colours.map((colour) => new Color(colour));
  if (categories) return stops;
  for (const stop of stops) stop.convertLinearToSRGB();
  return Array.from({ length: SHADES }, (_, shade) => {
    const place = (shade / (SHADES - 1)) * (stops.length - 1);
    const below = Math.min(Math.floor(place), stops.length - 2);
    return new Color().lerpColors(stops[below], stops[below + 1], place - below).convertSRGBToLinear();
  });
}

/** Smoothly lit, but with corners of its own for each element, so that an element has one colour: its value's. */
export function sheetGeometry(positions: string, triangles: string): BufferGeometry {
  const geometry = indexedGeometry(positions, triangles).toNonIndexed();
  return geometry.setAttribute(
    'color',
    new BufferAttribute(new Float32Array(geometry.attributes.position.array.length), 3),
  );
}

export function paint(geometry: BufferGeometry, map: ColourMap, values?: Float64Array): void {
  const [shades, [low, high]] = [shadesOf(map), map.range];
  const { color } = geometry.attributes;
  for (let corner = 0; corner < color.count; corner++) {
    const share = ((values?.[Math.floor(corner / 3)] ?? NaN) - low) / (high - low);
    const { r, g, b } = shades[Math.round(Math.min(Math.max(share, 0), 1) * (shades.length - 1))] ?? UNKNOWN;
    color.setXYZ(corner, r, g, b);
  }
  color.needsUpdate = true;
}
