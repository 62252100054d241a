import { expect } from 'chai';
import * as numpress from '../../index.js';
import { projectPath } from '../support/cli.js';
import { usageOf } from './command-line.js';
import { expectNoneGone, RELEASES, without } from './releases.js';

for (const { version, pinned } of RELEASES) {
  describe(`the interface of release ${version}`, () => {
    it('still has its exports', () => expectNoneGone(pinned('exports.txt'), Object.keys(numpress)));

    it('still has its programs, commands and flags, and its commands need nothing more', async () => {
      const [then, now] = [pinned('usage.txt'), await usageOf(projectPath('.'))];
      expectNoneGone(
        then.filter((line) => !line.includes(': needs ')),
        now,
      );
      const commands = then.map((line) => line.split(':')[0]);
      expect(without(now, then).filter((line) => commands.includes(line.split(': needs ')[0]))).to.eql([]);
    });
  });
}
