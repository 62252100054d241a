// What record.ts has pinned of each release. A pin allows additions, and fails for anything that is gone or changed.
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { projectPath, scratchFolder } from '../support/cli.js';
import { linesOf } from '../support/outside-model.js';

const FOLDER = projectPath('test/compatibility/releases');

export const RELEASES = readdirSync(FOLDER).map((version) => ({
  version,
  pinned: (name) => linesOf(join(FOLDER, version, name)),
  /** A copy of its plans, with the folders that it wrote for them. */
  studies() {
    const copy = scratchFolder();
    cpSync(join(FOLDER, version, 'studies'), copy, { recursive: true });
    return copy;
  },
}));

/** The plans, the deck and the script that every release is tried on are those of the first. */
export function copyInputs(target) {
  for (const name of ['plan.yaml', 'deck.xml', 'tooling.yaml', 'outside.yaml', 'beam.sh'])
    cpSync(join(FOLDER, '0.1.0/studies', name), join(target, name));
}

export const failedRunIn = (study) =>
  join(
    study,
    'failed',
    readdirSync(join(study, 'failed')).find((name) => /^\d/.test(name)),
  );

export const without = (lines, others) => lines.filter((line) => !others.includes(line));

export const expectNoneGone = (pinned, now) => expect(without(pinned, now), 'what is gone').to.eql([]);
