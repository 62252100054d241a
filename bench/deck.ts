// Time and memory to read and check a large deck, and the cost of one study evaluation's deck work.
// Run: npx tsx bench/deck.ts [MEGABYTES...]
import { execFileSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, statSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildModel } from '../src/deck/build-model.js';
import { readDeck } from '../src/deck/read.js';
import { withValues } from '../src/deck/set-values.js';

const BYTES_PER_NODE = 177;
const EVALUATIONS = 200;

const deckPath = (name: string): string => fileURLToPath(new URL(`../test/decks/${name}.xml`, import.meta.url));

function cpuSeconds(work: () => void): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/** The bulge deck with a square sheet of `side` by `side` nodes. */
function writeLargeDeck(file: string, side: number): void {
  const [head, middle, tail] = readFileSync(deckPath('bulge'), 'utf8').split(
    /<NODE ID=[^]*<\/NODE>|<ELEMENT ID=[^]*<\/ELEMENT>/,
  );
  const out = openSync(file, 'w');
  const writeGrid = (size: number, cell: (i: number, j: number) => string): void => {
    for (let j = 0; j < size; j++) writeSync(out, Array.from({ length: size }, (_, i) => cell(i, j)).join(''));
  };
  const id = (i: number, j: number): number => j * side + i + 1;
  const element = (number: number, ...nodes: number[]): string =>
    `    <ELEMENT ID="${number}"> ${nodes.join(' ')} </ELEMENT>\n`;
  writeSync(out, head);
  writeGrid(
    side,
    (i, j) => `    <NODE ID="${id(i, j)}"> ${(i / 7).toFixed(6)} ${(j / 7).toFixed(6)} 0.000000 </NODE>\n`,
  );
  writeSync(out, middle);
  writeGrid(side - 1, (i, j) => {
    const [a, b, c, d] = [id(i, j), id(i + 1, j), id(i + 1, j + 1), id(i, j + 1)];
    return element(2 * a - 1, a, b, c) + element(2 * a, a, c, d);
  });
  writeSync(out, tail);
  closeSync(out);
}

function measureReading(file: string): void {
  let elements = 0;
  const seconds = cpuSeconds(() => (elements = buildModel(readDeck(file)).model.sheet.elementIds.length));
  const peak = process.resourceUsage().maxRSS / 1e3;
  console.log(
    `${(statSync(file).size / 1e6).toFixed(0)} MB, ${elements} elements: ${seconds.toFixed(2)} s of CPU, ${peak.toFixed(0)} MB at peak`,
  );
}

function measureEvaluation(name: string): void {
  const deck = readDeck(deckPath(name));
  const paths = ["//MATERIAL[@ID='metal']//THICKNESS", '//FRICTION/@COEFF', '//YIELD_FUNCTION/@EXP'];
  const seconds = cpuSeconds(() => {
    for (let i = 0; i < EVALUATIONS; i++)
      buildModel(
        withValues(
          deck,
          paths.map((path) => ({ path, value: 0.3 })),
        ),
      );
  });
  console.log(
    `${name}: ${((1e3 * seconds) / EVALUATIONS).toFixed(1)} ms of CPU to set three values and build the model`,
  );
}

const args = process.argv.slice(2);
if (args[0] === '--read') measureReading(args[1]);
else {
  for (const name of ['cup-aluminium-explicit', 'cup-steel-explicit']) measureEvaluation(name);
  const folder = mkdtempSync(join(tmpdir(), 'numpress-bench-'));
  try {
    for (const megabytes of args.length > 0 ? args.map(Number) : [30, 300]) {
      const file = join(folder, 'large.xml');
      writeLargeDeck(file, Math.round(Math.sqrt((megabytes * 1e6) / BYTES_PER_NODE)));
      // A process of its own, so that the peak memory is this deck's alone.
      execFileSync(process.execPath, [...process.execArgv, process.argv[1], '--read', file], { stdio: 'inherit' });
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
