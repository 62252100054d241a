// The speed of the Flow solver. Run it on an idle machine, after `npm run build`:
//   npx tsx bench/flow.ts cup [REFERENCE...]   the aluminium cup as a whole process, with and without sensitivities. A
//                                              reference command gets the path of the cup's Explicit deck, and prints
//                                              JSON with its CPU seconds in "cpu".
//   npx tsx bench/flow.ts size [ELEMENTS]      time and memory on a finer blank, by default of 5,000 elements
//   npx tsx bench/flow.ts criteria             the cup's time with each yield criterion, over that with Huber-Mises
//   npx tsx bench/flow.ts gradients [SIZE] [N] what each of N semi parameters adds to a steel cup with elements of SIZE mm
//   npx tsx bench/flow.ts threads [SIZE]       that cup on two threads against one, by the clock
import type { YieldCriterion } from '../src/model/criteria.js';
import { packagePath } from '../src/package.js';
import { remeshBlank } from './support/blank.js';
import { gradientCup } from './support/gradient-cup.js';
import { numpress, numpressCommand, timed } from './support/processes.js';

const REPEATS = 3;

const deckPath = (variant: string): string => packagePath(`test/decks/cup-aluminium-${variant}.xml`);

function cup(reference: string[]): void {
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    const [plain, derived] = ['flow', 'sensitivity'].map((variant) =>
      timed(numpressCommand('solve', deckPath(variant), '--json')),
    );
    const { steps, factorizations, sensitivities } = JSON.parse(derived.stdout);
    const added = (100 * (derived.cpu / plain.cpu - 1)) / Object.keys(sensitivities).length;
    const other = reference.length > 0 ? JSON.parse(timed([...reference, deckPath('explicit')]).stdout).cpu : undefined;
    const ratio = other ? `; reference ${other.toFixed(2)} s, ratio ${(plain.cpu / other).toFixed(2)}` : '';
    console.log(
      `aluminium cup: ${steps} steps, ${factorizations} factorizations, ${plain.cpu.toFixed(2)} s of CPU, ${added.toFixed(0)} % more for each semi parameter${ratio}`,
    );
  }
}

async function size(elements: number): Promise<void> {
  const model = remeshBlank(
    numpress.buildModel(numpress.readDeck(deckPath('flow'))).model,
    Math.round(Math.sqrt(elements / 2)),
  );
  const before = process.cpuUsage();
  const { steps, factorizations } = await numpress.solve(model);
  const { user, system } = process.cpuUsage(before);
  const peak = process.resourceUsage().maxRSS / 1e3;
  console.log(
    `${model.sheet.elementIds.length} elements: ${steps} steps, ${factorizations} factorizations, ${((user + system) / 1e6).toFixed(1)} s of CPU, ${peak.toFixed(0)} MB at peak`,
  );
}

const CRITERIA: YieldCriterion[] = [
  { type: 'huber-mises' },
  { type: 'hill48', r0: 0.71, r45: 0.58, r90: 0.7 },
  { type: 'burzynski', k1: 1.2, k2: 1.1 },
  { type: 'barlat-lian', a: 1.17, b: 0.95, h: 1.05, m: 8 },
];

async function criteria(): Promise<void> {
  const { model } = numpress.buildModel(numpress.readDeck(deckPath('flow')));
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    let isotropic = 0;
    for (const criterion of CRITERIA) {
      model.sheet.parts[0].material.criterion = criterion;
      const before = process.cpuUsage();
      const { factorizations } = await numpress.solve(model);
      const { user } = process.cpuUsage(before);
      isotropic ||= user;
      console.log(
        `${criterion.type}: ${factorizations} factorizations, ${(user / isotropic).toFixed(2)} times as long`,
      );
    }
  }
}

async function secondsOf(work: () => Promise<unknown>): Promise<{ cpu: number; clock: number }> {
  const [before, start] = [process.cpuUsage(), performance.now()];
  await work();
  const { user, system } = process.cpuUsage(before);
  return { cpu: (user + system) / 1e6, clock: (performance.now() - start) / 1e3 };
}

/** Past ten, the parameters repeat. The first pair of runs also compiles the code. */
async function gradients(size: number, count: number): Promise<void> {
  const { model, perturbations: ten } = gradientCup(size);
  const perturbations = Array.from({ length: count }, (_, k) => ten[k % ten.length]);
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    const plain = await secondsOf(() => numpress.solve(model));
    const derived = await secondsOf(() => numpress.solve(model, { perturbations }));
    const added = (100 * (derived.cpu / plain.cpu - 1)) / count;
    const peak = process.resourceUsage().maxRSS / 1e3;
    console.log(
      `${model.sheet.elementIds.length} elements: ${plain.cpu.toFixed(2)} s of CPU, ${added.toFixed(1)} % more for each of ${count} parameters, ${peak.toFixed(0)} MB at peak`,
    );
  }
}

async function threads(size: number): Promise<void> {
  const { model } = gradientCup(size);
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    const one = await secondsOf(() => numpress.solve(model));
    const two = await secondsOf(() => numpress.solve(model, { threads: 2 }));
    console.log(
      `${model.sheet.elementIds.length} elements: ${one.clock.toFixed(1)} s on one thread, ${(one.clock / two.clock).toFixed(2)} times faster on two`,
    );
  }
}

const [benchmark = 'cup', ...rest] = process.argv.slice(2);
if (benchmark === 'size') await size(Number(rest[0] ?? 5000));
else if (benchmark === 'criteria') await criteria();
else if (benchmark === 'gradients') await gradients(Number(rest[0] ?? 1.9), Number(rest[1] ?? 10));
else if (benchmark === 'threads') await threads(Number(rest[0] ?? 0.8));
else cup(rest);
