// The speed of the Explicit solver. Run it on an idle machine, after `npm run build`:
//   npx tsx bench/explicit.ts cup [REFERENCE...]   the steel cup as a whole process. A reference command gets the
//                                                  deck's path, and prints JSON with its CPU seconds in "cpu".
//   npx tsx bench/explicit.ts threads              one thread against two, on 20,000 elements
//   npx tsx bench/explicit.ts sizes                time and memory from 5,000 to 200,000 elements
import type { Model, SolveOptions } from '../index.js';
import { packagePath } from '../src/package.js';
import { remeshBlank } from './support/blank.js';
import { numpress, numpressCommand, timed } from './support/processes.js';

const STEEL_CUP = packagePath('test/decks/cup-steel-explicit.xml');
const REPEATS = 3;

/** The steel cup on a blank of 2 n^2 elements, cut short at about the given number of steps. */
function remeshedCup(n: number, steps: number): Model {
  const model = remeshBlank(numpress.buildModel(numpress.readDeck(STEEL_CUP)).model, n);
  const [stage] = model.stages;
  // Thickness and tool gaps shrink with the cells, so that every size takes the same steps for its cells.
  const ratio = 50 / n;
  model.sheet.parts[0].material.thickness *= ratio;
  for (const tool of model.tools) {
    const gap = Math.sign(tool.coordinates[2]) * 0.39 * (1 - ratio);
    tool.coordinates = tool.coordinates.map((value, k) => (k % 3 === 2 ? value - gap : value));
  }
  for (const pair of stage.contact.pairs) pair.penalty *= ratio;
  stage.end = steps * 1.58e-4 * ratio;
  return model;
}

/** Times the middle of a run, without its set-up and read-out. */
async function nanosecondsPerElementStep(model: Model, options: SolveOptions = {}): Promise<number> {
  const marks: { fraction: number; time: number }[] = [];
  const onProgress = (fraction: number): number => marks.push({ fraction, time: performance.now() });
  const { steps } = await numpress.solve(model, { ...options, onProgress });
  const [first, last] = [marks[0], marks[marks.length - 2]];
  return (1e6 * (last.time - first.time)) / ((last.fraction - first.fraction) * steps * model.sheet.elementIds.length);
}

function cup(reference: string[]): void {
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    const { cpu, stdout } = timed(numpressCommand('solve', STEEL_CUP, '--json'));
    const cost = (1e9 * cpu) / JSON.parse(stdout).steps / 5000;
    const other = reference.length > 0 ? JSON.parse(timed([...reference, STEEL_CUP]).stdout).cpu : undefined;
    const ratio = other ? `; reference ${other.toFixed(1)} s, ratio ${(cpu / other).toFixed(2)}` : '';
    console.log(`steel cup: ${cpu.toFixed(1)} s of CPU, ${cost.toFixed(0)} ns for an element and step${ratio}`);
  }
}

async function threads(): Promise<void> {
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    const seconds: number[] = [];
    for (const count of [1, 2]) {
      const model = remeshedCup(100, 12000);
      const start = performance.now();
      await numpress.solve(model, { threads: count });
      seconds.push((performance.now() - start) / 1000);
    }
    const [one, two] = seconds;
    console.log(
      `20,000 elements: ${one.toFixed(1)} s on one thread, ${two.toFixed(1)} s on two, ${(one / two).toFixed(2)} times faster`,
    );
  }
}

/** In a process of its own, so that the peak memory is this size's. */
async function size(n: number): Promise<void> {
  const cost = await nanosecondsPerElementStep(remeshedCup(n, 4000));
  console.log(JSON.stringify({ cost, bytes: 1024 * process.resourceUsage().maxRSS }));
}

function sizes(): void {
  const [smallest, ...larger] = [50, 100, 200, 317].map((n) => {
    const { stdout } = timed([process.execPath, ...process.execArgv, process.argv[1], 'size', `${n}`]);
    return { elements: 2 * n * n, ...(JSON.parse(stdout) as { cost: number; bytes: number }) };
  });
  for (const { elements, cost, bytes } of [smallest, ...larger]) {
    const each =
      elements > smallest.elements
        ? `, ${((bytes - smallest.bytes) / (elements - smallest.elements)).toFixed(0)} bytes for each further element`
        : '';
    console.log(
      `${elements} elements: ${cost.toFixed(0)} ns for an element and step, ${(bytes / 2 ** 20).toFixed(0)} MB${each}`,
    );
  }
}

const [asked, ...rest] = process.argv.slice(2);
if (asked === 'size') await size(Number(rest[0]));
if (!asked || asked === 'cup') cup(rest);
if (!asked || asked === 'threads') await threads();
if (!asked || asked === 'sizes') sizes();
