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

/** Columns part where every line has two spaces. */
function tableOf(lines: string[]): Block {
  const width = Math.max(...lines.map(({ length }) => length));
  const inked = Array.from({ length: width }, (_, k) => (lines.some((line) => (line[k] ?? ' ') !== ' ') ? 'x' : ' '));
  const columns = [...inked.join('').matchAll(/x+( x+)*/g)];
  const rows = lines.map((line) => columns.map(({ index, 0: span }) => line.slice(index, index + span.length).trim()));
  const hasHead = columns.length > 1 && (rows[0][0] === '' || !rows[0].some((cell) => /^-?\d/.test(cell)));
  return hasHead && rows.length > 1 ? { type: 'table', head: rows[0], rows: rows.slice(1) } : { type: 'table', rows };
}

/** Lays out a summary that the terminal shows: indented lines become tables, and the others paragraphs. */
export function summaryBlocks(lines: string[]): Block[] {
  // An indented line without columns, under one that has them, is a remark on the table.
  const marked = lines
    .join('\n')
    .replace(/(?<=\S {2,}\S.*\n)( +(\S+ )*\S+(\n|$))+/g, (remarks) => remarks.replace(/^ +/gm, ''));
  const runs = marked.match(/(^ .*\n?)+|(^\S.*\n?)+/gm) ?? [];
  return runs
    .map((run) => run.trimEnd().split('\n'))
    .map((each) => (each[0].startsWith(' ') ? tableOf(each) : text(each.join(' '))));
}
