import { appendFileSync, cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { build } from 'esbuild';
import { runOnce } from '../../../../studies/running/workers/local-pool.js';
import { solverCode, solverFingerprint } from '../../../../studies/running/fingerprint.js';
import { readPlan } from '../../../../studies/read-plan.js';
import { projectPath, scratchFolder } from '../../../support/cli.js';

describe("the fingerprint of the solvers' code", () => {
  const root = scratchFolder();
  const manifest = JSON.parse(readFileSync(projectPath('package.json'), 'utf8'));

  before(() => {
    cpSync(projectPath('dist'), join(root, 'dist'), { recursive: true, filter: (name) => !name.endsWith('.d.ts') });
    writeFileSync(join(root, 'package.json'), JSON.stringify(manifest));
    for (const name of Object.keys(manifest.dependencies)) {
      mkdirSync(join(root, 'node_modules', name), { recursive: true });
      cpSync(projectPath(`node_modules/${name}/package.json`), join(root, 'node_modules', name, 'package.json'));
    }
  });

  function changesWith(change) {
    const before = solverFingerprint(root);
    change();
    return solverFingerprint(root) !== before;
  }
  const editing = (file) => () => appendFileSync(join(root, 'dist', file), ';');
  const upgrading = (folder) => () =>
    writeFileSync(join(root, folder, 'package.json'), JSON.stringify({ ...manifest, version: '99.0.0' }));

  it('covers every module that a bundler finds from the runner, but those that write files', async () => {
    const { metafile } = await build({
      absWorkingDir: projectPath('dist'),
      entryPoints: ['studies/running/models/deck/runner.js'],
      external: [
        './studies/running/folder/*',
        './src/files.js',
        './src/report/*',
        './solvers/single-run/run-output.js',
        ...Object.keys(manifest.dependencies),
      ],
      ...{ bundle: true, write: false, metafile: true, platform: 'node', format: 'esm', preserveSymlinks: true },
    });
    const bundled = Object.keys(metafile.inputs);
    expect(bundled).to.include('src/tooling/set-up.js');
    expect([...solverCode().files.keys()]).to.include.members(bundled);
  });

  it('is the same wherever numpress is installed', () => {
    expect(solverFingerprint(root)).to.equal(solverFingerprint());
  });

  it('changes with a kernel, a thread, a measure or the packages that mesh a blank', () => {
    const kernel = readdirSync(join(root, 'dist/kernels')).find((name) => name.endsWith('.wasm'));
    const files = [
      `kernels/${kernel}`,
      'solvers/explicit/thread-main.js',
      'solvers/single-run/analysis.js',
      'src/results/measures/measures.js',
    ];
    const packages = ['node_modules/delaunator', 'node_modules/@kninnug/constrainautor'];
    expect([...files.map(editing), ...packages.map(upgrading)].map(changesWith)).not.to.include(false);
  });

  it('outlasts a release that changes only the version, methods, reports or commands', () => {
    const files = ['studies/types/sample/sample.js', 'src/report/html.js', 'studies/running/models/command/runner.js'];
    const packages = ['.', 'node_modules/@oclif/core'];
    expect([...files.map(editing), ...packages.map(upgrading)].map(changesWith)).not.to.include(true);
  });

  it('marks a run as doubtful if numpress was upgraded after its study began', async () => {
    const { model } = await readPlan({
      model: { deck: projectPath('test/src/deck/two-triangles.xml'), set: { '//ENDTM': 0.001 } },
      responses: { thinning: 'max_thinning()' },
      study: { type: 'evaluate' },
    });
    const outcome = await runOnce({ ...model.runner, code: 'earlier' }, { inputs: [0.001], outputs: [] }, {});
    expect(outcome.tainted).to.be.true;
    expect(outcome.warnings.at(-1)).to.include('solver has changed');
  });
});
