// A tooling is in mm, N and MPa. These bounds are far outside any real process, and inside a mistake by a factor of 1000.
import { extentOf, totalArea, type TriangleMesh } from '../mesh/triangle-mesh.js';
import { rounded } from '../text/wording.js';
import type { Setup } from './deck/compose-deck.js';
import type { SheetMaterial } from './input/materials.js';
import { wholePartForceFactors } from './input/schema.js';

export interface UnitWarning {
  path: string[];
  message: string;
}

interface Check {
  key: string;
  value: number;
  range: [low: number, high: number];
  /** Given the value in words. */
  says(value: string): string;
}

export function unitWarnings(setup: Setup): UnitWarning[] {
  return checksOf(setup)
    .filter(({ value, range: [low, high] }) => value < low || value > high)
    .map(({ key, value, says }) => ({ path: key.split('.'), message: says(rounded(value, 3)) }));
}

function checksOf(setup: Setup): Check[] {
  const { tooling, material, blank, press } = setup;
  const { thickness, young } = material;
  const size = sizeOf(blank);
  const beside = `beside a blank ${rounded(size, 3)} mm across`;
  const lengths = (key: string, value: number, range: Check['range'], advice = 'write all lengths in mm'): Check => ({
    key,
    value,
    range,
    says: (text) => `the units of ${text} mm seem wrong ${beside}; ${advice}`,
  });
  const meshes = tooling.shape === 'meshes' ? press.tools : [];
  return [
    {
      key: 'material.hardening',
      value: strengthOf(material.hardening),
      range: [2e-5 * young, 0.2 * young],
      says: (text) => `the units of a stress of ${text} and of young, ${young}, cannot agree; write both in MPa`,
    },
    lengths('material.thickness', thickness, [Math.max(0.005, 5e-5 * size), size / 4]),
    lengths('process.depth', tooling.process.depth, [thickness / 5, 5 * size]),
    ...meshes.map(({ name, mesh }) =>
      lengths(name, sizeOf(mesh), [size / 30, 30 * size], "scale turns a file's unit into mm"),
    ),
    ...holderChecks(setup),
  ];
}

function holderChecks({ tooling, blank, press }: Setup): Check[] {
  if (!press.tools.some(({ name }) => name === 'holder')) return [];
  const given = tooling.process.holder_force!;
  const force = typeof given === 'number' ? given : given.reduce((most, [, value]) => Math.max(most, value), 0);
  const area = wholePartForceFactors(tooling)[2] * totalArea(blank);
  const says = (text: string): string =>
    `the units seem wrong: ${rounded(force)} N on this blank is ${text} MPa, and holders press with about 1; write the force in N`;
  return [{ key: 'process.holder_force', value: force / area, range: [0.01, 300], says }];
}

const sizeOf = (mesh: TriangleMesh): number => Math.max(...extentOf(mesh).slice(0, 2));

function strengthOf(hardening: SheetMaterial['hardening']): number {
  if (hardening.law === 'table') return hardening.points[0][1];
  return hardening.law === 'swift' ? hardening.strength : hardening.yield;
}
