// Slurm's own commands. Arrays go by their unique names, which are on disk before sbatch is called: a driver that dies
// while submitting never learns the job's id.
import { execFile } from 'node:child_process';
import { RunError } from '../../../src/errors.js';
import { packagePath } from '../../../src/package.js';
import { shellWord } from '../../../src/text/escape.js';
import type { ArrayFolder, ArrayShape } from './array-folder.js';

const COMMAND_TIMEOUT_MS = 120_000;
const AWAY = /unable to contact|timed out|connection (refused|reset)|zero bytes|communication|standby|temporarily/i;
const TOO_MANY = /invalid job array|MaxSubmit|MaxJob|job queue full/i;

/** The controller gave no answer. What was asked of it may or may not have been done. */
export class ControllerAway extends RunError {}

/** The array has more tasks than the cluster allows, or than the user may still queue. */
export class TooManyTasks extends RunError {}

function call(
  program: string,
  args: string[],
  { input = '', signal }: { input?: string; signal?: AbortSignal } = {},
): Promise<string> {
  // A user's defaults for these commands, such as SQUEUE_PARTITION, could hide our tasks.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(SQUEUE|SCANCEL)_/.test(name)));
  const options = { env, signal, timeout: COMMAND_TIMEOUT_MS, maxBuffer: 1 << 28 };
  return new Promise((resolve, reject) => {
    const child = execFile(program, args, options, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      if (error.code === 'ENOENT') {
        return reject(
          new RunError(`There is no ${program} here; use a login node of the cluster, or --executor local.`),
        );
      }
      const said = stderr.trim() || `${program} gave no answer`;
      if (program !== 'sbatch' || error.signal) reject(new ControllerAway(said));
      else if (TOO_MANY.test(said)) reject(new TooManyTasks(said));
      else
        reject(
          AWAY.test(said) ? new ControllerAway(said) : new RunError(`Slurm refused the job; check run.slurm.\n${said}`),
        );
    });
    child.stdin?.on('error', () => {}).end(input);
  });
}

export async function sbatch(
  { name, directory }: ArrayFolder,
  { size, throttle }: ArrayShape,
  options: string[],
): Promise<void> {
  const task = [process.execPath, packagePath('dist/studies/running/slurm/task.js'), directory]
    .map(shellWord)
    .join(' ');
  const array = `--array=0-${size - 1}${throttle === undefined ? '' : `%${throttle}`}`;
  const log = `--output=${directory.replaceAll('%', '%%')}/%a.log`;
  // The driver resubmits what is left of a pre-empted task, so Slurm must not.
  const own = [array, `--job-name=${name}`, `--chdir=${directory}`, log, '--no-requeue'];
  await call('sbatch', [...options, ...own], { input: `#!/bin/sh\nexec ${task} "$SLURM_ARRAY_TASK_ID"\n` });
}

/** The states of the tasks that the controller still knows, by `NAME INDEX`. */
export async function squeue(names: string[], signal: AbortSignal): Promise<Map<string, string>> {
  const args = ['--noheader', '--array', '--all', '--states=all', `--name=${names.join()}`, '--format=%j %K|%T'];
  const lines = (await call('squeue', args, { signal })).split('\n').filter(Boolean);
  return new Map(lines.map((line) => line.trim().split('|') as [string, string]));
}

/** Tells the user of the arrays that may be left running. */
export async function scancel(names: string[], notify: (message: string) => void): Promise<void> {
  const cancel = (name: string): Promise<unknown> =>
    call('scancel', [`--name=${name}`]).catch(({ message }) =>
      notify(`Slurm tasks may still be running (${message}); end them with: scancel --name=${name}`),
    );
  await Promise.all(names.map(cancel));
}
