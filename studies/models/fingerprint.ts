import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath, VERSION } from '../package.js';

/** The built code that lies between a run's inputs and its outputs. */
const MODEL_CODE = ['dist/kernels', 'dist/solvers', 'dist/src', 'dist/studies/models'];

export function fingerprintOf(...parts: (string | Uint8Array)[]): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest('hex').slice(0, 16);
}

/** Of the solvers' code itself, so that results go stale even where the version number stayed the same. */
export function solverFingerprint(): string {
  const files = MODEL_CODE.map(packagePath).flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => /\.(js|wasm)$/.test(name))
      .sort()
      .map((name) => readFileSync(join(folder, name))),
  );
  return fingerprintOf(VERSION, ...files);
}
