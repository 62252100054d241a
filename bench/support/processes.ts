import { spawnSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { packagePath } from '../../src/package.js';

/** The built code, as users run it: tsx wraps every function that it compiles. */
export const numpress: typeof import('../../index.js') = await import(pathToFileURL(packagePath('dist/index.js')).href);

export const numpressCommand = (...args: string[]): string[] => [
  process.execPath,
  packagePath('bin/numpress.js'),
  ...args,
];

/** Runs a whole process, and measures the user and system time of all its threads and children. */
export function timed(command: string[], cwd?: string): { cpu: number; stdout: string } {
  const script = 'TIMEFORMAT="%U %S"; time "$@"';
  const env = { ...process.env, LC_ALL: 'C', OMP_NUM_THREADS: '1' };
  const { status, stdout, stderr } = spawnSync('bash', ['-c', script, 'timed', ...command], {
    cwd,
    env,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  if (status !== 0) throw new Error(`${command.join(' ')} failed:\n${stderr}${stdout.slice(-2000)}`);
  const [user, system] = stderr.trim().split(/\s+/).slice(-2).map(Number);
  return { cpu: user + system, stdout };
}

export const isInstalled = (program: string): boolean =>
  spawnSync('bash', ['-c', 'command -v "$0"', program]).status === 0;
