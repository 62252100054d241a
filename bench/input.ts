// Time and memory to read each kind of file, at one size and at ten times that.
// Run: npx tsx bench/input.ts [KIND...]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { buildModel } from '../src/deck/build-model.js';
import { readDeck } from '../src/deck/read.js';
import { meshOfParts, parseMeshFile } from '../src/mesh/files/read-mesh.js';
import { orientAlongZ } from '../src/mesh/orient.js';
import { InputFiles } from '../src/text/input-files.js';
import { readHardeningCurve } from '../src/text/table/material-curves.js';
import { readPlan } from '../studies/read-plan.js';

interface Kind {
  /** What `count` counts, and the smaller count. */
  size: [noun: string, count: number];
  text(count: number): string;
  read(file: string): unknown;
}

const lines = (count: number, line: (k: number) => string): string =>
  `${Array.from({ length: count }, (_, k) => line(k)).join('\n')}\n`;

/** A strip of triangles, 200 nodes wide. */
const place = (node: number): number[] => [(node % 200) / 7, Math.floor(node / 200) / 7, 0];
const cornersOf = (k: number): number[] => {
  const first = Math.floor(k / 398) * 200 + ((k % 398) >> 1);
  return k % 2 ? [first, first + 201, first + 200] : [first, first + 1, first + 201];
};
const readMesh = (file: string): unknown => orientAlongZ(meshOfParts(parseMeshFile(file, readFileSync(file)), [1]), 1);
const evaluating = (variables: string, responses: string): string =>
  `variables:\n${variables}responses:\n${responses}study: {type: evaluate}\n`;

const KINDS: Record<string, Kind> = {
  conditions: {
    size: ['conditions on nodes', 90_000],
    text: (count) =>
      readFileSync(new URL('../test/decks/bulge.xml', import.meta.url), 'utf8').replace(
        '</FIXED_CONDITION>',
        `${lines(count, (k) => `<NODE NODE_ID="${1 + (k % 100)}" DOF="${1 + (k % 3)}"/>`)}$&`,
      ),
    read: (file) => buildModel(readDeck(file)),
  },
  stl: {
    size: ['facets', 50_000],
    text(count) {
      const vertex = (node: number): string =>
        `vertex ${place(node)
          .map((x) => x.toExponential(6))
          .join(' ')}\n`;
      const facet = (k: number): string =>
        `facet normal 0 0 1\nouter loop\n${cornersOf(k).map(vertex).join('')}endloop\nendfacet`;
      return `solid a\n${lines(count, facet)}endsolid\n`;
    },
    read: readMesh,
  },
  nastran: {
    size: ['triangles', 50_000],
    text(count) {
      const card = (name: string, fields: (string | number)[]): string =>
        [name, ...fields].map((each) => `${each}`.padEnd(8)).join('');
      const grid = (k: number): string => card('GRID', [k + 1, '', ...place(k).map((x) => x.toFixed(3))]);
      return (
        lines(count / 1.9, grid) +
        lines(count, (k) => card('CTRIA3', [k + 1, 1, ...cornersOf(k).map((node) => node + 1)]))
      );
    },
    read: readMesh,
  },
  csv: {
    size: ['rows', 10_000],
    text: (count) => `strain;stress\n${lines(count, (k) => `${k / 1e5};${200 + k / 64}`.replaceAll('.', ','))}`,
    read: (file) => readHardeningCurve(new InputFiles(dirname(file)), file, 'MPa'),
  },
  plan: {
    size: ['variables and responses', 1000],
    text: (count) =>
      evaluating(
        lines(count, (k) => `  x${k}: ${k % 2 ? `{distribution: normal, mean: X${k - 1}, std: 1}` : k}`),
        lines(count, (k) => `  y${k}: x${k} + ${k + 1 < count ? `y${k + 1}` : 0}`),
      ),
    read: readPlan,
  },
  formula: {
    size: ['arguments', 50_000],
    text: (count) =>
      evaluating('  x: 1\n', `  y: max(${Array.from({ length: count }, (_, k) => `${k} * x`).join(', ')})\n`),
    read: readPlan,
  },
};

async function measure(name: string, count: string, file: string): Promise<void> {
  const before = process.cpuUsage();
  await KINDS[name].read(file);
  const { user, system } = process.cpuUsage(before);
  const [megabytes, peak] = [statSync(file).size / 1e6, process.resourceUsage().maxRSS / 1e3];
  const cost = `${((user + system) / 1e6).toFixed(2)} s of CPU, ${peak.toFixed(0)} MB at peak`;
  console.log(`${name}, ${count} ${KINDS[name].size[0]}, ${megabytes.toFixed(1)} MB: ${cost}`);
}

const args = process.argv.slice(2);
if (args[0] === '--read') await measure(args[1], args[2], args[3]);
else {
  const folder = mkdtempSync(join(tmpdir(), 'numpress-bench-'));
  const file = join(folder, 'input');
  try {
    for (const name of args.length > 0 ? args : Object.keys(KINDS)) {
      for (const count of [1, 10].map((factor) => factor * KINDS[name].size[1])) {
        writeFileSync(file, KINDS[name].text(count));
        // A process of its own, so that the peak memory is this file's alone.
        execFileSync(process.execPath, [...process.execArgv, process.argv[1], '--read', name, `${count}`, file], {
          stdio: 'inherit',
        });
      }
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
