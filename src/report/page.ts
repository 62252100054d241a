// A report as plain data. All its strings are text: only html.ts and the browser code turn them into markup.
import type { MirrorPlane } from '../mesh/rigid-fit.js';
import type { Vec3 } from '../mesh/triangle-mesh.js';

export type Tone = 'good' | 'caution' | 'bad' | 'neutral';

export interface Page {
  /** What kind of report this is. */
  kind: string;
  title: string;
  answer: string;
  tone: Tone;
  /** A few headline numbers, with their labels. */
  figures: [label: string, value: string][];
  warnings: string[];
  sections: Section[];
}

/** One without blocks is left out. */
export interface Section {
  heading: string;
  blocks: Block[];
}

export type Block =
  | { type: 'text'; text: string }
  | { type: 'verbatim'; text: string }
  | { type: 'table'; head?: string[]; rows: string[][] }
  | Chart
  | PartView;

export interface Chart {
  type: 'chart';
  title: string;
  note?: string;
  /** Vega-Lite, without a width. */
  spec: Record<string, unknown>;
  /** Both axes have the same scale. */
  square?: boolean;
}

/** Whole numbers of 16 bits in base64, each standing for `low + step * number`. */
export interface PackedValues {
  low: number;
  step: number;
  data: string;
}

/** Colours at equal intervals over the range, or one for each category, whose index is then the value. */
export interface ColourMap {
  label: string;
  range: [number, number];
  colours: readonly string[];
  categories?: readonly string[];
}

/** Coordinates are 32-bit floats and indices are 32-bit integers, in base64. */
export interface PartView {
  type: 'part';
  title?: string;
  /** Whether the elements' edges are drawn at first. */
  showsEdges?: boolean;
  triangles: string;
  elementIds: string;
  mirrors: MirrorPlane[];
  maps: ColourMap[];
  /** A frame has values for each map, or null where the map is not known at that time. */
  frames: { label: string; positions: string; values: (PackedValues | null)[]; toolShifts: Vec3[] }[];
  tools: { name: string; coordinates: string; triangles: string }[];
}

export const text = (words: string): Block => ({ type: 'text', text: words });
