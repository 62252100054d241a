// A folder in which the manual's and the examples' commands work as they are written, on smaller studies.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect } from 'chai';
import { parseDocument } from 'yaml';
import { initStudy } from '../../index.js';
import { projectPath, scratchFolder } from '../support/cli.js';
import { smallCup } from '../support/small-cup.js';

/** The examples that would take too long in full. `bench/mesh.ts` runs them as they are. */
const REDUCED = {
  'square-cup': { 'model.mesh': 'fixed', 'study.samples': 4 },
  calculix: { 'study.samples': 4 },
  'rare-failure': { 'model.mesh': 'fixed', 'model.min_time_step': 0.002, 'study.target_cov': 0.3 },
  'reliable-die': { 'model.mesh': 'fixed', 'model.min_time_step': 0.001, 'study.check_samples': 16 },
};

function reduce(file, changes) {
  const plan = parseDocument(readFileSync(file, 'utf8'));
  for (const [path, value] of Object.entries(changes)) plan.setIn(path.split('.'), value);
  writeFileSync(file, plan.toString());
}

export class Newcomer {
  folder = scratchFolder();

  /** It has numpress installed, a copy of the examples, the starter plan, and a coarse cup.xml. */
  constructor() {
    mkdirSync(this.path('node_modules/.bin'), { recursive: true });
    symlinkSync(projectPath('.'), this.path('node_modules/numpress'));
    for (const [name, file] of Object.entries(JSON.parse(readFileSync(projectPath('package.json'), 'utf8')).bin)) {
      symlinkSync(projectPath(file), this.path(`node_modules/.bin/${name}`));
    }
    cpSync(projectPath('examples'), this.path('examples'), {
      recursive: true,
      filter: (path) => !path.endsWith('.study'),
    });
    for (const [name, changes] of Object.entries(REDUCED)) reduce(this.path(`examples/${name}/plan.yaml`), changes);
    reduce(initStudy(this.folder).plan, {
      'model.deck': 'examples/square-cup/cup.xml',
      'model.mesh': 'fixed',
      'study.samples': 2,
    });
    smallCup('explicit', [], this.folder);
  }

  path(relative) {
    return join(this.folder, relative);
  }

  /** Gives what the shell command prints. It must succeed. */
  run(command, { within = '.', input = '' } = {}) {
    const env = { ...process.env, PATH: this.path('node_modules/.bin') + delimiter + process.env.PATH };
    const { status, stdout, stderr } = spawnSync('sh', ['-c', command], {
      cwd: this.path(within),
      env,
      input,
      encoding: 'utf8',
    });
    expect(status, `${command}\n${stdout}${stderr}`).to.equal(0);
    return stdout;
  }
}
