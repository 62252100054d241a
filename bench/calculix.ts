// The hydraulic bulge in Explicit and in CalculiX (Debian's calculix-ccx), on the same triangles, material and
// pressure, each as a whole process on one thread: `npm run build && npx tsx bench/calculix.ts`.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { vectorAt } from '../src/mesh/triangle-mesh.js';
import { yieldStress } from '../src/model/material.js';
import { packagePath } from '../src/package.js';
import { isInstalled, numpress, numpressCommand, timed } from './support/processes.js';

const BULGE = packagePath('test/decks/bulge.xml');
/** CalculiX's explicit solver is timed over this share of the stage, as all of it takes a quarter of an hour. */
const EXPLICIT_SHARE = 0.002;

const { model } = numpress.buildModel(numpress.readDeck(BULGE));
const { sheet } = model;
const [{ material }] = sheet.parts;
const [stage] = model.stages;
const pressure = stage.pressures[0].scale;

const row = (...values: number[]): string => values.map((value) => Number(value.toPrecision(10))).join(', ');

function calculixInput(step: string[], load: number): string {
  const strains = Array.from({ length: 60 }, (_, k) => 1.5 * (k / 59) ** 2.5);
  const fixed = [...stage.fixedDofs].flatMap((mask, node) =>
    [0, 1, 2].filter((dof) => mask & (1 << dof)).map((dof) => row(node + 1, dof + 1)),
  );
  return [
    '*NODE',
    ...Array.from(sheet.nodeIds, (_, node) => row(node + 1, ...vectorAt(sheet.coordinates, node))),
    '*ELEMENT, TYPE=S3, ELSET=SHEET',
    ...Array.from(sheet.elementIds, (_, k) => row(k + 1, ...vectorAt(sheet.triangles, k).map((node) => node + 1))),
    ...['*NSET, NSET=POLE', '1', '*MATERIAL, NAME=METAL'],
    ...['*ELASTIC', row(material.young, material.poisson), '*DENSITY', row(material.density)],
    ...['*PLASTIC', ...strains.map((strain) => row(yieldStress(material.hardening, strain), strain))],
    ...['*SHELL SECTION, ELSET=SHEET, MATERIAL=METAL', row(material.thickness)],
    ...['*BOUNDARY', ...fixed],
    ...['*STEP, NLGEOM, INC=1000000', ...step, '*DLOAD', `SHEET, P, ${load}`],
    ...['*NODE PRINT, NSET=POLE, FREQUENCY=1000000', 'U', '*END STEP', ''],
  ].join('\n');
}

function runCalculix(step: string[], load: number): { cpu: number; printed: string } {
  const folder = mkdtempSync(join(tmpdir(), 'numpress-bench-'));
  try {
    writeFileSync(join(folder, 'bulge.inp'), calculixInput(step, load));
    return { cpu: timed(['ccx', 'bulge'], folder).cpu, printed: readFileSync(join(folder, 'bulge.dat'), 'utf8') };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (isInstalled('ccx')) {
  const elements = sheet.elementIds.length;
  const ours = timed(numpressCommand('solve', BULGE, '--json'));
  const { steps, stageEnds } = await numpress.solve(model);
  const cost = (1e9 * ours.cpu) / steps / elements;
  console.log(
    `numpress Explicit: ${ours.cpu.toFixed(1)} s, pole height ${stageEnds[0].positions[2].toFixed(2)}, ${cost.toFixed(0)} ns for an element and step`,
  );

  const implicit = runCalculix(['*STATIC', '0.002, 1, 1e-7, 0.05'], pressure);
  const height = Math.abs(Number(implicit.printed.trim().split(/\s+/).at(-1)));
  console.log(
    `CalculiX implicit: ${implicit.cpu.toFixed(1)} s, pole height ${height.toFixed(2)}, ${(implicit.cpu / ours.cpu).toFixed(0)} times as long`,
  );

  const explicitCpu = (share: number): number =>
    runCalculix(['*DYNAMIC, EXPLICIT', row(1e-4, share * stage.end)], share * pressure).cpu;
  const whole = (explicitCpu(2 * EXPLICIT_SHARE) - explicitCpu(EXPLICIT_SHARE)) / EXPLICIT_SHARE;
  console.log(
    `CalculiX explicit: ${whole.toFixed(0)} s at its starting pace, ${(whole / ours.cpu).toFixed(0)} times as long`,
  );
} else {
  console.log('CalculiX (ccx) is not installed, so there is nothing to compare with.');
}
