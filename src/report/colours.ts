// Colours that stay apart for the colour-blind: Okabe and Ito's set, viridis, and ColorBrewer's RdBu and YlOrRd.
import { largest, least } from '../results/fields.js';
import type { ColourMap } from './page.js';

export const COLOURS = {
  blue: '#0072b2',
  orange: '#e69f00',
  green: '#009e73',
  vermilion: '#d55e00',
  sky: '#56b4e9',
  purple: '#cc79a7',
  yellow: '#f0e442',
  grey: '#a6adb4',
  ink: '#1c2530',
} as const;

export const SERIES = [
  COLOURS.blue,
  COLOURS.orange,
  COLOURS.green,
  COLOURS.purple,
  COLOURS.sky,
  COLOURS.vermilion,
  COLOURS.ink,
  COLOURS.grey,
];

const SCALES = {
  sequential: ['#440154', '#472d7b', '#3b528b', '#2c728e', '#21918c', '#28ae80', '#5ec962', '#addc30', '#fde725'],
  diverging: ['#2166ac', '#4393c3', '#92c5de', '#d1e5f0', '#f7f7f7', '#fddbc7', '#f4a582', '#d6604d', '#b2182b'],
  alarm: ['#f2f2ee', '#fed976', '#fd8d3c', '#e31a1c', '#800026'],
};

export type Scale = keyof typeof SCALES;

/** One scale for all the fields. A diverging one is neutral at zero, and an alarm starts there. */
export function colourMap(label: string, scale: Scale, fields: Float64Array[]): ColourMap {
  const [low, high] = [Math.min(...fields.map(least)), Math.max(...fields.map(largest))];
  const reach = Math.max(-low, high) || 1;
  const ranges: Record<Scale, [number, number]> = {
    sequential: low < high ? [low > 0 && low < 0.05 * high ? 0 : low, high] : [low, low + (Math.abs(low) || 1)],
    diverging: [-reach, reach],
    alarm: [0, reach],
  };
  return { label, range: ranges[scale], colours: SCALES[scale] };
}
