import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { changed } from '../../src/deck/small-deck.js';
import { numpress, projectPath, scratchFolder } from '../../support/cli.js';

function saved(text, encoding) {
  const file = join(scratchFolder(), 'tłoczenie próbne.XML');
  writeFileSync(file, text, encoding);
  return file;
}

describe('numpress deck check', () => {
  it('tells what the cup deck describes', () => {
    const { status, stdout, stderr } = numpress([
      'deck',
      'check',
      projectPath('test/decks/cup-aluminium-explicit.xml'),
    ]);
    expect([status, stderr]).to.eql([0, '']);
    expect(stdout).to.contain('"punch" travels -15 along z; it touches "sheet" with friction 0.162');
    expect(stdout).to.contain('"holder" is pushed along z by a force of up to -4900');
  });

  it('prints JSON alone, and warns for the chosen solver', () => {
    const file = saved(
      `\uFEFF${changed([/<CONTACT_PAIRS[^>]*>/, '<CONTACT_PAIRS PENALTY_TYPE="relative">'])}`,
      'utf16le',
    );
    const { status, stdout, stderr } = numpress(['deck', 'check', file, '--solver', 'explicit', '--json']);
    const summary = JSON.parse(stdout);
    expect(status).to.equal(0);
    expect(summary).to.have.keys('title', 'solver', 'sheet', 'tools', 'stages', 'sensitivity', 'warnings');
    expect(summary.stages[0].tools).to.eql([{ name: 'punch', drives: [{ axis: 'z', travel: -1.5 }] }]);
    expect(stderr).to.match(/^warning: .*XML:\d+: Explicit has no relative penalty[^\n]*\n$/);
    expect(numpress(['deck', 'check', file, '--solver', 'flow']).stderr).to.equal('');
  });

  it('exits with 2 and the place of an error', () => {
    const file = saved(changed(['0.81', '0']));
    const { status, stdout, stderr } = numpress(['deck', 'check', file]);
    expect([status, stdout, stderr]).to.eql([2, '', `${file}:38: THICKNESS is 0, but must be greater than 0\n`]);
  });
});
