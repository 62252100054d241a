import { discard } from '../../../src/files.js';
import { Journal } from '../folder/journal.js';
import { faultOf } from '../../plan/job.js';
import { ArrayFolder } from './array-folder.js';
import { scancel } from './commands.js';
import { JobArray } from './job-array.js';

export interface Salvage {
  /** The journal's path. */
  journal: string;
  /** The fingerprints of the models whose arrays are to go on. */
  spare: readonly string[];
  notify(message: string): void;
}

/** Enters in the journal what tasks finished while no driver was there, and ends the arrays that nobody will wait for. */
export async function salvageArrays(directory: string, { journal: path, spare, notify }: Salvage): Promise<void> {
  const journals = new Map<string, Journal>();
  let spared = 0;
  try {
    for (const folder of ArrayFolder.allIn(directory)) {
      const record = folder.record();
      if (record) {
        const journal = journals.get(record.model) ?? new Journal(record.model, path);
        journals.set(record.model, journal);
        const array = new JobArray(folder, record);
        for (const [job, outcome] of array.fresh()) {
          if (faultOf(job, outcome) === undefined && !journal.find(job)) journal.record(job, outcome);
        }
        if (spare.includes(record.model)) {
          spared++;
          continue;
        }
        if (!array.isOver) await scancel([folder.name], notify);
      }
      discard(folder.directory);
    }
  } finally {
    for (const journal of journals.values()) journal.close();
  }
  if (spared === 0) discard(directory);
}
