import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { ProgramError } from '../../../plan/job.js';

export const STDOUT = 'stdout.txt';
const STDERR = 'stderr.txt';
const TAIL_BYTES = 8192;
const LONGEST_COMPLAINT = 300;

function lastLines(file: string): string[] {
  const descriptor = openSync(file, 'a+');
  const tail = Buffer.alloc(TAIL_BYTES);
  const length = readSync(descriptor, tail, 0, TAIL_BYTES, Math.max(0, fstatSync(descriptor).size - TAIL_BYTES));
  closeSync(descriptor);
  const lines = tail.toString('utf8', 0, length).split(/[\r\n]+/);
  return lines.map((line) => line.replace(/[\s\p{Cc}]+/gu, ' ').trim()).filter(Boolean);
}

/** The line of the program's output that most likely says what went wrong, to end a message with. */
export function complaintIn(folder: string): string {
  const [errors, printed] = [STDERR, STDOUT].map((name) => lastLines(join(folder, name)));
  const isAlarm = (line: string): boolean => /(error|exception|fatal)\b/i.test(line) && !line.startsWith('at ');
  const line = errors.findLast(isAlarm) ?? printed.find(isAlarm) ?? errors.at(-1);
  // The folder's name is random, and must not reach the result.
  return line ? `; it said: ${line.replaceAll(folder, '.').slice(0, LONGEST_COMPLAINT)}` : '';
}

/** Runs it without a shell, with its output in two files of the folder. Throws a `ProgramError` unless it ends well. */
export async function runProgram(command: string[], folder: string, env: Record<string, string>): Promise<void> {
  const streams = [STDOUT, STDERR].map((name) => openSync(join(folder, name), 'w'));
  try {
    const options = { cwd: folder, env: { ...process.env, PWD: folder, ...env } };
    const child = spawn(command[0], command.slice(1), { ...options, stdio: ['ignore', ...streams] });
    const [status, signal] = await once(child, 'exit').catch(({ code }) => {
      throw new ProgramError(`${command[0]} could not be started (${code}); check the program, and a script's #! line`);
    });
    if (status === 0) return;
    const cause = signal === 'SIGKILL' ? ', perhaps for lack of memory' : '';
    const ending = signal ? `was ended by ${signal}${cause}` : `ended with exit status ${status}`;
    throw new ProgramError(`the program ${ending}${complaintIn(folder)}`);
  } finally {
    streams.forEach((descriptor) => closeSync(descriptor));
  }
}
