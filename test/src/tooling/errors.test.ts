import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { stringify } from 'yaml';
import { deckFromTooling } from '../../../src/tooling/read-tooling.js';
import { failureOf } from '../../support/assertions.js';
import { scratchFolder } from '../../support/cli.js';
import { BOX, changed } from './toolings.js';

async function faultyKeys(tooling) {
  const file = join(scratchFolder(), 'tooling.yaml');
  writeFileSync(file, stringify(tooling));
  const { problems } = await failureOf((async () => deckFromTooling(file))());
  return problems.map(({ message }) => message.split(':')[0]);
}

describe('a tooling file with several faults', () => {
  it('names each impossible dimension at once', async () => {
    const faults = { 'punch.corner_radius': 42, 'die.clearance': 0.1, 'blank.corner_cut': 200 };
    expect(await faultyKeys(changed(BOX, faults))).to.have.members(Object.keys(faults));
  });

  it('names each missing mesh at once', async () => {
    const tools = { shape: 'meshes', punch: { file: 'p.stl' }, die: { file: 'd.stl' }, 'process.holder_force': 0 };
    expect(await faultyKeys(changed(BOX, tools))).to.have.members(['punch.file', 'die.file']);
  });
});
