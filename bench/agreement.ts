// Flow beside Explicit, and its reach. Run it after `npm run build`:
//   npx tsx bench/agreement.ts cups [SIZE] [NAME...]   results and CPU time of both solvers on one mesh, by default of 1 mm
//   npx tsx bench/agreement.ts derivatives [SIZE]      semi, fdm and secants over 5 %, by default on 2.2 mm
//   npx tsx bench/agreement.ts dies [COUNT]            Flow on random dies, by default 200
import type { SolverName } from '../src/model/model.js';
import { COMPARED, figuresOf, modelOf } from './support/both-solvers.js';
import { elasticitiesOn } from './support/derivatives.js';
import { numpress } from './support/processes.js';
import { randomDies } from './support/random-dies.js';

const SOLVERS: SolverName[] = ['explicit', 'flow'];

async function cups(size: number, names: string[]): Promise<void> {
  for (const name of names.length > 0 ? names : Object.keys(COMPARED)) {
    for (const solver of SOLVERS) {
      const model = modelOf(COMPARED[name], solver, size);
      const before = process.cpuUsage();
      const result = await numpress.solve(model, { threads: 1 });
      const { user, system } = process.cpuUsage(before);
      const figures = Object.entries(figuresOf(result, COMPARED[name])).map(
        ([key, value]) => `${key} ${value.toPrecision(5)}`,
      );
      const effort = `${model.sheet.elementIds.length} elements, ${result.steps} steps, ${result.factorizations ?? 'no'} factorizations`;
      console.log(`${name}, ${solver}: ${figures.join(', ')}; ${effort}, ${((user + system) / 1e6).toFixed(1)} s`);
    }
  }
}

async function derivatives(size: number): Promise<void> {
  for (const { parameter, response, semi, fdm, secant } of await elasticitiesOn(size)) {
    const off = (other: number): string => `${(100 * (semi / other - 1)).toFixed(1)} %`;
    console.log(
      `${response} by ${parameter}: ${semi.toFixed(4)}, ${off(fdm)} from fdm, ${off(secant)} from the secant`,
    );
  }
}

async function dies(count: number): Promise<void> {
  const efforts: number[] = [];
  for (const tooling of randomDies(count, 1)) {
    try {
      efforts.push((await numpress.solve(modelOf(tooling, 'flow'), { threads: 1 })).factorizations!);
    } catch (error) {
      console.log(`${JSON.stringify(tooling)}\n  ${(error as Error).message}`);
    }
  }
  efforts.sort((a, b) => a - b);
  console.log(
    `${efforts.length} of ${count} converge; factorizations: median ${efforts[efforts.length >> 1]}, most ${efforts.at(-1)}`,
  );
}

const [benchmark = 'cups', amount, ...names] = process.argv.slice(2);
if (benchmark === 'dies') await dies(Number(amount ?? 200));
else if (benchmark === 'derivatives') await derivatives(Number(amount ?? 2.2));
else await cups(Number(amount ?? 1), names);
