import { expect } from 'chai';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildModel } from '../../src/deck/build-model.js';
import { readDeck } from '../../src/deck/read.js';
import { numpress, projectPath, scratchFolder } from '../support/cli.js';

const CUP = readFileSync(projectPath('examples/square-cup-steel/tooling.yaml'), 'utf8');
const lineOf = (word) => CUP.split('\n').findIndex((line) => line.startsWith(word)) + 1;

function deckBuild(text, ...args) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'cup.yaml'), text);
  return { cwd, ...numpress(['deck', 'build', 'cup.yaml', ...args], { cwd }) };
}

describe('numpress deck build', () => {
  it('writes an ordinary deck', () => {
    const { cwd, status, stdout } = deckBuild(
      CUP.replace('cup, steel', '<cup> & "steel"'),
      '--out',
      'new/cup.xml',
      '--solver',
      'flow',
      '--json',
    );
    expect(status).to.equal(0);
    expect(JSON.parse(stdout)).to.include({ deck: 'new/cup.xml', solver: 'flow' });
    const { model } = buildModel(readDeck(join(cwd, 'new/cup.xml')));
    expect([model.title, model.sheet.elementIds.length]).to.deep.equal([`NUMISHEET'93 square <cup> & "steel"`, 5000]);
  });

  it('lists the mistakes of a file by line', () => {
    const { status, stderr } = deckBuild(
      CUP.replace('clearance', 'clearence').replace('0.144', '-1'),
      '--out',
      'cup.xml',
    );
    expect(status).to.equal(2);
    expect(stderr).to.contain(
      `cup.yaml:${lineOf('die')}: die.clearence: there is no such key; did you mean clearance?`,
    );
    expect(stderr).to.contain(`cup.yaml:${lineOf('process')}: process.friction: found -1`);
  });

  it('names an impossible dimension, and writes nothing', () => {
    const { cwd, status, stderr } = deckBuild(CUP.replace('nose_radius: 8', 'nose_radius: 40'), '--out', 'cup.xml');
    expect([status, existsSync(join(cwd, 'cup.xml'))]).to.deep.equal([2, false]);
    expect(stderr).to.contain(`cup.yaml:${lineOf('punch')}: punch.nose_radius: 40 does not fit`);
  });

  it('never replaces its own input', () => {
    const { cwd, status } = deckBuild(CUP, '--out', './cup.yaml');
    expect([status, readFileSync(join(cwd, 'cup.yaml'), 'utf8')]).to.deep.equal([2, CUP]);
  });
});
