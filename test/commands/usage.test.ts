import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { explainWrongFile } from '../../commands/support/wrong-file.js';
import { InputError } from '../../src/errors.js';
import { numpress, projectPath, scratchFolder } from '../support/cli.js';

const PLAN = projectPath('examples/square-cup/plan.yaml');
const DECK = projectPath('examples/square-cup/cup.xml');
const TOOLING = projectPath('examples/nakazima/tooling.yaml');

function refusal(...args) {
  const { status, stdout, stderr } = numpress([...args, '--json']);
  expect(status).to.equal(2);
  expect(JSON.parse(stdout).error.message).to.equal(stderr.trim());
  return stderr;
}

describe('a command line that goes wrong', () => {
  it('is told every command, and where to start', () => {
    expect(numpress(['help']).stdout).to.match(/deck build[^]*study status[^]*\$ numpress study init/);
  });

  it('is told which command it probably meant', () => {
    expect(refusal('stduy', 'rnu', PLAN)).to.include("did you mean 'numpress study run'?");
    expect(refusal('check', PLAN)).to.include("'numpress deck check' or 'numpress study check'");
  });

  it('is told which flag it probably meant, and the usage', () => {
    expect(refusal('deck', 'build', TOOLING, '--ot', 'a.xml')).to.match(
      /did you mean --out\?\nUsage: numpress deck build TOOLING --out DECK/,
    );
  });

  it('is told which command takes its file', () => {
    expect(refusal('solve', PLAN)).to.include('this is a plan, not a deck; run it with: numpress study run ');
  });

  it('is refused a file for its folder of results', () => {
    expect(refusal('solve', DECK, '--out', PLAN)).to.include('this is a file; name a folder');
  });

  it('tells the kinds of file apart in any encoding, and leaves the errors of the right kind alone', () => {
    const explained = (file, argument) =>
      explainWrongFile(new InputError([{ file, message: 'its own' }]), argument, [file]).message;
    const wide = join(scratchFolder(), 'wide');
    writeFileSync(wide, '\ufeffShape: box\r\n', 'utf16le');
    expect(explained(wide, 'deck')).to.include('this is a tooling file, not a deck');
    expect(explained(DECK, 'plan')).to.include('this is a deck, not a plan');
    const plan = join(scratchFolder(), 'a.yaml');
    writeFileSync(plan, 'study: {}');
    mkdirSync(plan.replace(/yaml$/, 'study'));
    expect(explained(plan, 'dir')).to.match(/not a study's folder; name .*a\.study$/);
    for (const [file, argument] of [
      [PLAN, 'plan'],
      [TOOLING, 'tooling'],
      ['missing.xml', 'deck'],
    ]) {
      expect(explained(file, argument)).to.equal(`${file}: its own`);
    }
  });
});
