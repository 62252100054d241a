import { expect } from 'chai';
import { MessageGroups } from '../../../studies/running/progress.js';

describe('groups of messages', () => {
  it('groups those that differ only in numbers, and counts each evaluation once', () => {
    const groups = new MessageGroups();
    groups.add('x1 is odd', 1);
    groups.add('node 7 sank by 0.5', 2);
    groups.add('node 81 sank by -1e-3', 2);
    groups.add('node 9 sank by 2', 5);
    groups.add('x2 is odd', 6);
    expect(groups.list()).to.eql([
      { message: 'node 7 sank by 0.5', count: 2, first_evaluation: 2 },
      { message: 'x1 is odd', count: 1, first_evaluation: 1 },
      { message: 'x2 is odd', count: 1, first_evaluation: 6 },
    ]);
  });
});
