// The kernels know no hardening law. They follow `yieldStress` in pieces, which also keeps powers out of their loops:
// Explicit as straight chords, and Flow, whose results must be smooth, as cubics.
import { yieldStress, type Hardening } from '../../src/model/material.js';
import type { Polyline } from '../../src/model/polyline.js';

export interface Chord {
  intercept: number;
  slope: number;
  end: number;
  workOffset: number;
}

/** Of the yield stress. */
const TOLERANCE = 3e-5;
const SHORTEST_CHORD = 1e-9;
/** The yield stress stays level past this strain, far beyond any metal's fracture. */
const LAST_STRAIN = 16;
const NEVER = 1e30;
/** A yield stress above this many Young's moduli is never reached, and would overflow single precision. */
const HIGHEST_YIELD = 1e6;

const tableKnots = (points: Polyline): number[] => points.map(([strain]) => strain).filter((strain) => strain > 0);

function refine(stressAt: (strain: number) => number, from: number, to: number, knots: number[]): void {
  const middle = (from + to) / 2;
  const sag = Math.abs(stressAt(middle) - (stressAt(from) + stressAt(to)) / 2);
  if (sag > TOLERANCE * stressAt(middle) && to - from > SHORTEST_CHORD) {
    refine(stressAt, from, middle, knots);
    refine(stressAt, middle, to, knots);
  } else knots.push(to);
}

/** Stresses are in units of Young's modulus. */
export function hardeningChords(law: Hardening, young: number): Chord[] {
  const stressAt = (strain: number): number => Math.min(yieldStress(law, strain) / young, HIGHEST_YIELD);
  const knots = [0];
  if (law.type === 'discrete') knots.push(...tableKnots(law.points));
  else refine(stressAt, 0, LAST_STRAIN, knots);

  let work = 0;
  return knots.map((start, k) => {
    const end = knots[k + 1] ?? NEVER;
    const slope = end === NEVER ? 0 : (stressAt(end) - stressAt(start)) / (end - start);
    const intercept = stressAt(start) - slope * start;
    const workOffset = work - start * (intercept + (slope * start) / 2);
    work = workOffset + end * (intercept + (slope * end) / 2);
    return { intercept, slope, end, workOffset };
  });
}

/** From `start` to `end`, the yield stress is the sum of c_k (strain - start)^k. */
export type Cubic = Record<'start' | 'end' | 'c0' | 'c1' | 'c2' | 'c3', number>;

/** Eight to each doubling of the strain. They do not move with the law's constants, so derivatives by those are as exact. */
const CUBIC_KNOTS = Array.from({ length: 8 * 36 + 1 }, (_, k) => 2 ** (k / 8 - 30));

/** Each passes through the law at four even strains, and stays within 2e-7 of it. */
export function hardeningCubics(law: Hardening): Cubic[] {
  const knots = [0, ...(law.type === 'discrete' ? tableKnots(law.points) : CUBIC_KNOTS)];
  return knots.map((start, k) => {
    const end = knots[k + 1] ?? NEVER;
    const h = end === NEVER ? 0 : (end - start) / 3;
    const [y0, y1, y2, y3] = [0, 1, 2, 3].map((n) => yieldStress(law, start + n * h));
    const [d1, d2, d3] = [y1 - y0, y2 - y1 - (y1 - y0), y3 - y0 - 3 * (y2 - y1)];
    const [c1, c2, c3] = [d1 - d2 / 2 + d3 / 3, (d2 - d3) / 2, d3 / 6].map((c, n) => (h > 0 ? c / h ** (n + 1) : 0));
    return { start, end, c0: y0, c1, c2, c3 };
  });
}
