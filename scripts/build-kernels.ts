// Compiles the AssemblyScript kernels into dist/kernels/, each with a module that `#kernels/NAME` imports.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import type { Bindings } from './kernel-bindings.js';

const KERNELS = {
  explicit: { precisions: ['single', 'double'], threaded: true },
  flow: { precisions: ['double'], threaded: false },
  sparse: { precisions: ['single', 'double'], threaded: true },
} as const;

const OUT = 'dist/kernels';
const BUILD_FILES = ['build-kernels', 'kernel-bindings', 'kernel-compiler', 'kernel-registers', 'kernel-values'].map(
  (name) => `scripts/${name}.ts`,
);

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
for (const [name, { precisions, threaded }] of Object.entries(KERNELS)) {
  const stampFile = `${OUT}/${name}.stamp`;
  if (isCurrent(stampFile)) continue;
  // The compiler takes a second to load.
  const { compileKernel } = await import('./kernel-compiler.js');
  const { bindingsDeclaration, bindingsModule } = await import('./kernel-bindings.js');
  const entry = `solvers/${name}/kernel/index.ts`;
  const sources = new Set(BUILD_FILES);
  const builds = new Map<string, Bindings>();
  for (const precision of precisions) {
    const { wasm, bindings, files } = await compileKernel({ entry, precision, threaded });
    writeFileSync(`${OUT}/${name}-${precision}.wasm`, wasm);
    builds.set(precision, bindings);
    for (const file of files) sources.add(file);
  }
  writeFileSync(`${OUT}/${name}.js`, bindingsModule(name, builds));
  writeFileSync(`${OUT}/${name}.d.ts`, bindingsDeclaration(builds));
  writeFileSync(stampFile, JSON.stringify({ files: [...sources], digest: digestOf([...sources]) }));
}
