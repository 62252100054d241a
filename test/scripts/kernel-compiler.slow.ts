import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as explicit from '#kernels/explicit';
import * as flow from '#kernels/flow';
import { expect } from 'chai';
import { buildModel, readDeck, solve } from '../../index.js';
import { compileKernel } from '../../scripts/kernel-compiler.js';
import { instantiate } from '../../solvers/backend/kernel-instance.js';
import { scratchFolder } from '../support/cli.js';
import { smallCup } from '../support/small-cup.js';

const KERNELS = [
  { solver: 'explicit', precision: 'single', threaded: true, build: explicit.single },
  { solver: 'flow', precision: 'double', threaded: false, build: flow.double },
];

for (const { solver, build, ...settings } of KERNELS) {
  const options = { ...settings, entry: `solvers/${solver}/kernel/index.ts` };

  describe(`the build of the ${solver} kernel`, () => {
    it('gives the same bytes with a comment on every line', async () => {
      const read = (file) => readFileSync(file, 'utf8').replaceAll('\n', ' // for (each) while (it lasts)\n');
      const { wasm } = await compileKernel({ ...options, read });
      expect(readFileSync(build.url).equals(wasm)).to.equal(true);
    });

    it('gives the same bits on a cup without inlining', async () => {
      const { model } = buildModel(readDeck(smallCup(solver)), solver);
      const inlined = await solve(model, { solver });
      const { wasm } = await compileKernel({ ...options, inline: false });
      expect(Buffer.from(wasm).includes('kernel/lanes/splat'), 'even splat is a function').to.equal(true);
      const file = join(scratchFolder(), 'kernel.wasm');
      writeFileSync(file, wasm);
      const { url } = build;
      build.url = pathToFileURL(file);
      const called = await solve(model, { solver }).finally(() => (build.url = url));
      expect(called.stageEnds).to.deep.equal(inlined.stageEnds);
      expect(called.history).to.deep.equal(inlined.history);
    });
  });
}

describe('the kernel compiler', () => {
  const entry = 'solvers/flow/kernel/index.ts';
  const BOX = '@unmanaged class Box { constructor(public value: f64) {} }';
  const compile = (source, options = {}) =>
    compileKernel({
      entry,
      precision: 'double',
      read: (file) => (file === entry ? source : readFileSync(file, 'utf8')),
      ...options,
    });
  const impossibleInputs = (source, options = {}) => compile(source, options).then(() => 'compiled', String);

  for (const inline of [true, false]) {
    it(`keeps apart the results of a function with a loop, inlining ${inline ? 'on' : 'off'}`, async () => {
      const source = `${BOX}
        function sumTo(n: i32): Box { const sum = new Box(0); for (let k = 1; k <= n; k++) sum.value += k; return sum; }
        function sumToTwice(n: i32): Box { return sumTo(2 * n); }
        export function run(): f64 { const a = sumToTwice(1), b = sumToTwice(2); return 100 * a.value + b.value; }`;
      const { wasm } = await compile(source, { inline });
      const memory = new WebAssembly.Memory({ initial: 1, maximum: 65536, shared: true });
      const { run } = instantiate(new WebAssembly.Module(wasm), memory);
      expect([run(), run()]).to.deep.equal([310, 310]);
    });
  }

  const REFUSED = {
    'Node.id has the type i64': '@unmanaged class Node { id: i64; } export function run(node: Node): void {}',
    'Node.bits has the type v128': '@unmanaged class Node { bits: v128; } export function run(node: Node): void {}',
    '= does not copy a Box': `${BOX} export function run(): f64 {
      let last = new Box(0), sum = 0.0;
      for (let k = 0; k < 3; k++) { const next = new Box(k); sum += last.value; last = next; }
      return sum; }`,
    'run is recursive': `${BOX} export function run(n: i32): f64 {
      const own = new Box(n); return n ? run(n - 1) + own.value : 0; }`,
    'needs a constructor': '@unmanaged class Bare { x: f64; } export function run(): f64 { return new Bare().x; }',
  };
  for (const [message, source] of Object.entries(REFUSED)) {
    it(`refuses with "${message}"`, async () => expect(await impossibleInputs(source)).to.include(message));
  }

  for (const storage of ['new Box(1).value', 'load<f64>(memory.data(8))']) {
    it(`refuses ${storage} where threads would share it`, async () => {
      const source = `${BOX} export function run(): f64 { return ${storage}; }`;
      expect(await impossibleInputs(source, { threaded: true })).to.include('Threads would share');
    });
  }
});
