// The kernel follows any hardening law as a chain of straight chords, which keeps powers out of the time loop.
import { yieldStress, type Hardening } from '../../src/model/material.js';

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
  if (law.type === 'discrete') knots.push(...law.points.map(([strain]) => strain).filter((strain) => strain > 0));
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
