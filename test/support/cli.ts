import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const projectPath = (relative) => fileURLToPath(new URL(`../../${relative}`, import.meta.url));

/** Runs the built command line, as a user would. */
export function numpress(args, options = {}) {
  const command = [projectPath('bin/numpress.js'), ...args];
  return spawnSync(process.execPath, command, { encoding: 'utf8', maxBuffer: 1 << 28, ...options });
}

const scratchRoot = mkdtempSync(join(tmpdir(), 'numpress-test-'));
process.on('exit', () => rmSync(scratchRoot, { recursive: true, force: true }));

/** A new empty folder, removed when the tests end. */
export const scratchFolder = () => mkdtempSync(join(scratchRoot, 'case-'));
