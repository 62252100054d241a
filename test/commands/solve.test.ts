import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { numpress, projectPath, scratchFolder } from '../support/cli.js';

/** The first millimetres of the aluminium cup, with further changes to its text. */
function shortCup(change = (text) => text) {
  const file = join(scratchFolder(), 'cup.xml');
  const text = readFileSync(projectPath('test/decks/cup-aluminium-explicit.xml'), 'utf8');
  writeFileSync(file, change(text.replace('<ENDTM> 3.1579', '<ENDTM> 0.5')));
  return file;
}

describe('numpress solve', () => {
  it('prints one JSON document, and writes the same to its folder', () => {
    const out = join(scratchFolder(), 'new', 'cup');
    const { status, stdout } = numpress([
      'solve',
      shortCup(),
      '--json',
      '--out',
      out,
      '--threads',
      '2',
      '--min-time-step',
      '4e-4',
    ]);
    expect(status).to.equal(0);
    const report = JSON.parse(stdout);
    expect(report).to.include({ solver: 'explicit' });
    expect(report.steps).to.be.within(1200, 1250);
    expect(report.added_mass).to.be.above(0.1);
    expect(report.summary).to.have.keys('min_thickness', 'max_thickness', 'max_thinning', 'fld_margin');
    expect(report.tools.holder.force[2]).to.be.closeTo(4900, 100);
    expect(JSON.parse(readFileSync(join(out, 'result.json'), 'utf8'))).to.deep.equal(report);
  });

  it('gives the verdict in words, with warnings on stderr', () => {
    const { status, stdout, stderr } = numpress([
      'solve',
      shortCup((text) => text.replaceAll('<PENALTY> 10000', '<PENALTY> 1e9')),
    ]);
    expect(status).to.equal(0);
    expect(stdout)
      .to.include('The part does not split')
      .and.match(/Tool punch +force \(/);
    expect(stderr).to.match(/^warning: .*capped/m);
  });

  it('judges the zones by the thresholds that it is given', () => {
    const out = scratchFolder();
    const solved = (...flags) => numpress(['solve', projectPath('test/src/deck/two-triangles.xml'), ...flags]);
    expect(
      JSON.parse(solved('--risk-margin', '0.9', '--json', '--out', out).stdout).zones.risk_of_splits,
    ).to.be.closeTo(1, 1e-9);
    expect(readFileSync(join(out, 'report.html'), 'utf8')).to.include('Risk of splits is within 0.9 of');
    expect(solved('--max-thinning', '1e-12').stdout).to.include('It thins excessively over');
    expect(solved('--max-thinning', '25').status).to.equal(2);
  });

  it('refuses a bad deck with its line, before it writes anything', () => {
    const out = join(scratchFolder(), 'cup');
    const { status, stderr } = numpress(['solve', shortCup((text) => text.replace('YOUNG=', 'YUONG=')), '--out', out]);
    expect(status).to.equal(2);
    expect(stderr).to.match(/cup\.xml:\d+: .*YOUNG/);
    expect(existsSync(out)).to.equal(false);
  });

  it('refuses a bad flag', () => {
    expect(numpress(['solve', shortCup(), '--min-time-step', '-1']).status).to.equal(2);
  });

  it('fails without a stack trace when the run blows up', () => {
    const { status, stdout, stderr } = numpress([
      'solve',
      shortCup((text) => text.replace('<DTSCAL> 0.8 </DTSCAL>', '<DTIME> 0.01 </DTIME>')),
      '--json',
    ]);
    expect(status).to.equal(1);
    expect(JSON.parse(stdout).error.message).to.match(/blew up in element \d+ at time/);
    expect(stderr).not.to.match(/^\s+at /m);
  });
});
