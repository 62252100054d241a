import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { changed } from '../src/deck/small-deck.js';
import { numpress, projectPath, scratchFolder } from '../support/cli.js';

const ORIGINAL_FILES = ['.msg', '.o', '.flavia.msh', '.flavia.res', '.fld'];

function folderWith(name, ...changes) {
  const folder = scratchFolder();
  writeFileSync(join(folder, name), changed(['<ENDTM> 2', '<ENDTM> 0.05'], ...changes));
  return folder;
}

const call = (program, args, cwd) =>
  spawnSync(process.execPath, [projectPath(`bin/${program}.js`), ...args], { cwd, encoding: 'utf8' });

describe('nflow', () => {
  it('writes files that all start with the name, and shows the messages', () => {
    const folder = folderWith('wing.v2.xml');
    const { status, stdout } = call('nflow', ['wing.v2'], folder);
    expect(status).to.equal(0);
    expect(stdout)
      .to.equal(readFileSync(join(folder, 'wing.v2.msg'), 'utf8'))
      .and.include('flow solver');
    expect(readdirSync(folder)).to.include.members(
      [...ORIGINAL_FILES, '.report.html'].map((ending) => `wing.v2${ending}`),
    );
    expect(readdirSync(folder).filter((name) => !name.startsWith('wing.v2'))).to.deep.equal([]);
  });

  it('is silent with CONSOLE_OUTPUT="no"', () => {
    const folder = folderWith('wing.xml', ['<PROJECT ', '<PROJECT CONSOLE_OUTPUT="no" ']);
    expect(call('nflow', ['wing.xml'], folder)).to.include({ status: 0, stdout: '' });
    expect(readFileSync(join(folder, 'wing.msg'), 'utf8')).to.include('FINISHED');
  });

  it('names a missing deck, and writes nothing', () => {
    const folder = scratchFolder();
    const { status, stderr } = call('nflow', ['wing'], folder);
    expect([status, readdirSync(folder)]).to.deep.equal([2, []]);
    expect(stderr).to.match(/^wing\.xml: /);
  });
});

describe('numpress-explicit', () => {
  it('writes the folder PRJN_NPR', () => {
    const folder = folderWith('wing.inp');
    expect(call('numpress-explicit', ['INP=wing.inp', 'type=new', 'PRJN=test'], folder).status).to.equal(0);
    expect(readdirSync(join(folder, 'test_NPR'))).to.include.members([
      ...ORIGINAL_FILES.map((ending) => `test${ending}`),
      'report.html',
    ]);
  });

  it('says what is wrong with its arguments', () => {
    const cases = [
      [['PRJN=a'], 'name it with INP=FILE'],
      [['INP=a', 'TYPE=OLD'], 'write TYPE=NEW'],
      [['a.xml'], '"a.xml" is none of'],
    ];
    for (const [args, advice] of cases) {
      const { status, stderr } = call('numpress-explicit', args, scratchFolder());
      expect(status).to.equal(2);
      expect(stderr).to.include(advice).and.include('Usage:');
    }
  });
});

describe('numpress solve', () => {
  it('writes files only with --out, and keeps them out of the JSON on stdout', () => {
    const cwd = folderWith('wing.xml');
    expect(numpress(['solve', 'wing.xml'], { cwd }).status).to.equal(0);
    expect(readdirSync(cwd)).to.deep.equal(['wing.xml']);
    const { stdout } = numpress(['solve', 'wing.xml', '--out', 'out', '--json'], { cwd });
    expect(JSON.parse(stdout)).to.deep.equal(JSON.parse(readFileSync(join(cwd, 'out/result.json'), 'utf8')));
  });
});
