import { triangleAreas } from '../mesh/triangle-mesh.js';
import type { SheetShape } from '../model/sheet-state.js';
import { principalStrains, thinningField } from './fields.js';
import { marginField, type FormingLimit } from './forming-limit.js';
import { constantsOf } from '../model/criteria.js';
import { elementField } from '../model/model.js';

export const ZONES = [
  'splits',
  'risk_of_splits',
  'excessive_thinning',
  'safe',
  'too_little_stretch',
  'wrinkling_tendency',
  'wrinkles',
] as const;
export type Zone = (typeof ZONES)[number];

export interface ZoneThresholds {
  /** There is a risk of splits within this major true strain of the forming limit curve. */
  riskMargin: number;
  /** More thinning than this fraction is excessive. */
  maxThinning: number;
  /** Less thinning than this fraction is too little stretch. */
  minThinning: number;
  /** More compression than this true strain is a tendency to wrinkle. */
  maxCompression: number;
  /** Compression that thickens the sheet by more than this fraction counts as wrinkles. */
  maxThickening: number;
}

export const DEFAULT_THRESHOLDS: ZoneThresholds = {
  riskMargin: 0.08,
  maxThinning: 0.3,
  minThinning: 0.02,
  maxCompression: 0.005,
  maxThickening: 0.02,
};

export interface Formability {
  /** For each element, an index into `ZONES`. */
  zones: Uint8Array;
  /** Each zone's share of the sheet's area. */
  shares: Record<Zone, number>;
}

export function formability(
  frame: SheetShape,
  options: { formingLimit?: FormingLimit; thresholds?: Partial<ZoneThresholds> } = {},
): Formability {
  const { sheet } = frame;
  const thresholds = { ...DEFAULT_THRESHOLDS, ...options.thresholds };
  const thinning = thinningField(frame);
  const compression = compressionField(frame);
  const zones = Uint8Array.from(marginField(frame, options.formingLimit), (margin, element) =>
    ZONES.indexOf(zoneOf(margin, thinning[element], compression[element], thresholds)),
  );
  const areas = triangleAreas({ coordinates: frame.positions, triangles: sheet.triangles });
  const total = areas.reduce((sum, area) => sum + area);
  const shares = Object.fromEntries(ZONES.map((zone) => [zone, 0])) as Record<Zone, number>;
  zones.forEach((zone, element) => (shares[ZONES[zone]] += areas[element] / total));
  return { zones, shares };
}

function zoneOf(margin: number, thinning: number, compression: number, thresholds: ZoneThresholds): Zone {
  if (margin < 0) return 'splits';
  if (margin < thresholds.riskMargin) return 'risk_of_splits';
  if (thinning > thresholds.maxThinning) return 'excessive_thinning';
  if (compression > thresholds.maxCompression) {
    return -thinning > thresholds.maxThickening ? 'wrinkles' : 'wrinkling_tendency';
  }
  return thinning < thresholds.minThinning ? 'too_little_stretch' : 'safe';
}

/**
 * For each element, how much more it has narrowed than a tensile test does at the same major strain. Only a compressive
 * stress does that, and a sheet needs one to wrinkle. Zero in every other element.
 */
export function compressionField(frame: SheetShape): Float64Array {
  const { major, minor } = principalStrains(frame);
  return elementField(frame.sheet, ({ material }) => {
    // That of the largest r-value, so that plain tension counts as no compression in any direction.
    const { entry, values } = constantsOf(material.criterion);
    const narrowing = entry.narrowing?.(values) ?? 0.5;
    return (element) => Math.max(0, -minor[element] - narrowing * Math.max(0, major[element]));
  });
}
