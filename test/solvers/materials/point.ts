// Drives a material on one integration point of each solver's kernel, without a mesh. Shears are engineering ones.
import { createKernel as explicitKernel } from '../../../solvers/explicit/explicit-kernel.js';
import { createKernel as flowKernel } from '../../../solvers/flow/kernel.js';
import { writeMaterial } from '../../../solvers/flow/material.js';
import { writeCriterion } from '../../../solvers/materials/criterion.js';
import { hardeningChords } from '../../../solvers/materials/hardening.js';

/** Each takes a list of strain increments, and gives the stress and the equivalent plastic strain after each. */
export const DRIVERS = { explicit: driveExplicit, flow: driveFlow };

function driveExplicit({ young, poisson, criterion, hardening }, increments) {
  const kernel = explicitKernel('double');
  const pieces = hardeningChords(hardening, young);
  const chords = kernel.table('Chord', pieces.length);
  pieces.forEach((chord, k) => chords.set(k, chord));
  const [{ intercept, slope, end: chordEnd }] = pieces;
  const layer = kernel.table('Layer').set(0, { intercept, slope, chordEnd });
  const [d11, d12, d33] = [1 / (1 - poisson ** 2), poisson / (1 - poisson ** 2), 0.5 / (1 + poisson)];
  const part = kernel.table('Part').set(0, {
    ...{ d11, d12, d33, criterion: writeCriterion(kernel, criterion), chords: chords.address },
    ...{ layers: layer.address, layerCount: 1, gaussPoints: kernel.table('GaussPoint').address },
  });
  const increment = kernel.table('Increment');
  const tile = kernel.table('Tile').set(0, { part: part.address, count: 1, increments: increment.address });
  const states = increments.map(([xx, yy, xy]) => {
    increment.set(0, { stretchX: d11 * xx + d12 * yy, stretchY: d12 * xx + d11 * yy, stretchXY: d33 * xy });
    kernel.exports.applyIncrements(tile.address);
    return {
      stress: ['sx', 'sy', 'sxy'].map((field) => young * layer.get(0, field)),
      strain: layer.get(0, 'plasticStrain'),
    };
  });
  kernel.release();
  return states;
}

function driveFlow(material, increments) {
  const kernel = flowKernel();
  const { address } = writeMaterial(kernel, material).set(0, { minRate: 1e-12 });
  const [point, rate] = [kernel.table('MaterialPoint'), kernel.float64s(6)];
  const step = kernel.table('Step').set(0, { duration: 1, implicitness: 1 });
  const states = increments.map((increment) => {
    rate.set(increment.flatMap((value) => [value, value]));
    kernel.exports.respond(address, point.address, step.address, rate.byteOffset);
    point.set(0, { strain: point.get(0, 'strain') + point.get(0, 'rate') });
    return {
      stress: ['stressX', 'stressY', 'stressZ'].map((field) => point.get(0, field)),
      strain: point.get(0, 'strain'),
    };
  });
  kernel.release();
  return states;
}
