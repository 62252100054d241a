// The program of a Slurm task. Its arguments are its array's folder and its index.
import { mayPassNextTime } from '../../plan/job.js';
import { LineWriter } from '../folder/json-lines.js';
import { LocalPool } from '../workers/local-pool.js';
import { ArrayFolder, type OutcomeLine } from './array-folder.js';

/** Slurm signals all of a task's processes, in any order. A run that it ends first has not failed. */
const CANCEL_GRACE_MS = 2000;

const [folder, task] = [new ArrayFolder(process.argv[2]), Number(process.argv[3])];
const { runner, attempts } = folder.record()!;
const outcomes = new LineWriter(folder.file(task, 'jsonl'));
const pool = new LocalPool(runner, { ...attempts, jobs: 1 });
const report = (line: OutcomeLine): void => outcomes.append(line);

try {
  await pool.run(folder.jobsOf(task), (index, outcome) => {
    if (mayPassNextTime(outcome)) setTimeout(report, CANCEL_GRACE_MS, { index, outcome });
    else report({ index, outcome });
  });
} finally {
  await pool.close();
}
