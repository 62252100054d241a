// Compiles the AssemblyScript kernels into dist/kernels/, each with a module that `#kernels/NAME` imports.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import type { Parser, Program } from 'assemblyscript';
import type { Bindings } from './kernel-bindings.js';

type Precision = 'single' | 'double';

const KERNELS: Record<string, { entry: string; precisions: Precision[] }> = {
  explicit: { entry: 'solvers/explicit/kernel/index.ts', precisions: ['single', 'double'] },
  flow: { entry: 'solvers/flow/kernel/index.ts', precisions: ['double'] },
};

const OUT = 'dist/kernels';
const BUILD_FILES = [
  'scripts/build-kernels.ts',
  'scripts/kernel-bindings.ts',
  'scripts/kernel-rewrites.ts',
  'solvers/backend/kernel/operators.ts',
];

async function compile(entry: string, precision: Precision, output: string, sources: Set<string>): Promise<Bindings> {
  const { default: asc } = await import('assemblyscript/asc');
  const { default: binaryen } = await import('assemblyscript/binaryen');
  const { bindingsOf } = await import('./kernel-bindings.js');
  const { inlineLooplessFunctions, replaceVectorClass } = await import('./kernel-rewrites.js');
  const withLoops: string[] = [];
  let program: Program;
  let bindings: Bindings | undefined;
  const transform = {
    afterParse(parser: Parser): void {
      replaceVectorClass(parser);
      for (const source of parser.sources.filter(({ isLibrary }) => !isLibrary)) {
        withLoops.push(...inlineLooplessFunctions(source));
        sources.add(source.normalizedPath);
      }
    },
    afterInitialize(initialized: Program): void {
      program = initialized;
    },
    afterCompile(module: InstanceType<typeof binaryen.Module>): void {
      bindings = bindingsOf(program, entry);
      // Merged into one function, the loops would compete for registers, and a profile could not tell them apart.
      for (const pattern of withLoops.flatMap((name) => [name, `${name}<*`])) {
        binaryen.setPassArgument('no-inline', pattern);
        module.runPasses(['no-inline']);
      }
    },
  };
  const { error, stderr } = await asc.main(
    [
      ...[entry, '--outFile', output, '-O3', '--noAssert', '--debug', '--runtime', 'stub'],
      ...['--enable', 'simd,threads', '--use', `SINGLE=${Number(precision === 'single')}`, '--use', 'abort='],
      ...['--importMemory', '--sharedMemory', '--initialMemory', '1', '--maximumMemory', '65536'],
    ],
    { transforms: [transform as never] },
  );
  if (error || !bindings) throw new Error(`${entry} does not compile:\n${stderr.toString() || error?.stack}`);
  return bindings;
}

function digestOf(files: string[]): string {
  const hash = createHash('sha256');
  for (const file of files) hash.update(existsSync(file) ? readFileSync(file) : file);
  return hash.digest('hex');
}

function isCurrent(stampFile: string): boolean {
  if (!existsSync(stampFile)) return false;
  const { files, digest } = JSON.parse(readFileSync(stampFile, 'utf8')) as { files: string[]; digest: string };
  return digest === digestOf(files);
}

mkdirSync(OUT, { recursive: true });
for (const [name, { entry, precisions }] of Object.entries(KERNELS)) {
  const stampFile = `${OUT}/${name}.stamp`;
  if (isCurrent(stampFile)) continue;
  const sources = new Set(BUILD_FILES);
  const builds = new Map<string, Bindings>();
  for (const precision of precisions) {
    builds.set(precision, await compile(entry, precision, `${OUT}/${name}-${precision}.wasm`, sources));
  }
  const { bindingsDeclaration, bindingsModule } = await import('./kernel-bindings.js');
  writeFileSync(`${OUT}/${name}.js`, bindingsModule(name, builds));
  writeFileSync(`${OUT}/${name}.d.ts`, bindingsDeclaration(builds));
  writeFileSync(stampFile, JSON.stringify({ files: [...sources], digest: digestOf([...sources]) }));
}
