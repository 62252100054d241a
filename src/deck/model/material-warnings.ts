// A deck has no units, but some values cannot stand together in any system that people use.
import { yieldStress, type Material } from '../../model/material.js';
import type { SolverName } from '../../model/model.js';
import { CAPABILITIES } from '../../model/solvers.js';
import { rounded } from '../../text/wording.js';
import type { View } from './view.js';

/** Each range is far wider than the metals', so that mass scaling and polymers pass. */
const UNIT_SYSTEMS = [
  { unit: 'GPa', young: [10, 1e3], density: [0, 0.5], steel: '7.85e-6 (mm, kg, ms)' },
  { unit: 'MPa', young: [1e3, 1e6], density: [0, 0.9], steel: '0.00785 (mm, g, ms) or 7.85e-9 (mm, t, s)' },
  { unit: 'Pa', young: [1e9, 1e12], density: [100, Infinity], steel: '7850 (m, kg, s)' },
];
const YIELD_STRAINS = [2e-5, 0.2];
const THINNEST_SHARE = 5e-5;
/** No press takes a sheet of so many metres. */
const LARGEST_IN_METRES = 20;

const within = (value: number, [low, high]: number[]): boolean => value >= low && value < high;

/** Warns of what is doubtful in a material that the sheet uses. `sheetSize` is the sheet's longest extent. */
export function warnOfMaterial(view: View, material: Material, sheetSize: number, solver: SolverName): void {
  // A deck without lines comes from a tooling, which has units and checks them in its own words.
  if (view.block.line === undefined) return;
  const properties = view.child('MATERIAL_PROPERTY');
  const { young, density, thickness } = material;
  const system = CAPABILITIES[solver].inertia && UNIT_SYSTEMS.find((candidate) => within(young, candidate.young));
  if (system && !within(density, system.density)) {
    const advice = `if YOUNG is in ${system.unit}, steel's density is ${system.steel}`;
    properties.warn('units', `the units of DENSITY ${density} and YOUNG ${young} cannot agree; ${advice}`, 'DENSITY');
  } else if (system && system.unit === 'Pa' && sheetSize > LARGEST_IN_METRES) {
    const facts = `DENSITY ${density} and YOUNG ${young} go with metres, and the sheet is ${rounded(sheetSize, 3)} across`;
    properties.warn('units', `the units cannot agree: ${facts}; GSCALE rescales the nodes`, 'DENSITY');
  }
  const stress = yieldStress(material.hardening, 0.002);
  if (!within(stress / young, YIELD_STRAINS)) {
    const message = `the units of YOUNG ${young} and of the yield stress, ${rounded(stress, 3)}, seem to differ`;
    properties.child('ELASTIC').warn('units', `${message}; write both in one unit`, 'YOUNG');
  }
  if (thickness > sheetSize || thickness < THINNEST_SHARE * sheetSize) {
    const message = `the units of THICKNESS ${thickness} and of the sheet, ${rounded(sheetSize, 3)} across, seem to differ`;
    view.child('GEOMETRICAL_PROPERTY').child('THICKNESS').warn('units', `${message}; GSCALE rescales the nodes`);
  }
}
