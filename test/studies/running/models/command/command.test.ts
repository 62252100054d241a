import { appendFileSync, cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { checkStudy, InputError, runStudy } from '../../../../../index.js';
import { readPlan } from '../../../../../studies/read-plan.js';
import { failureOf } from '../../../../support/assertions.js';
import { projectPath, scratchFolder } from '../../../../support/cli.js';
import { linesOf, OutsideStudy } from '../../../../support/outside-model.js';
import { needs, onPath } from '../../../../support/programs.js';
import { STANDARD_NORMAL, writePlan } from '../../../support.js';

const sample = (samples) => ({ study: { type: 'sample', method: 'random', samples } });
const run = ({ file, out }, options = {}) => runStudy(file, { out, jobs: 1, ...options });
const rowsOf = (out) =>
  linesOf(join(out, 'evaluations.csv'))
    .slice(1)
    .map((row) => row.split(',').map(Number));

describe('a command model', () => {
  it('passes every digit through inputs.json and outputs.json, and leaves no folders', async () => {
    const study = new OutsideStudy(sample(4));
    await run(study);
    const rows = rowsOf(study.out);
    expect(rows.map(([, , , g]) => g))
      .to.eql(rows.map(([, a, b]) => 3 - a - b - 0.1 * (a * a)))
      .and.have.length(4);
    expect(readdirSync(study.out)).not.to.include('work');
  });

  it('finds an output in any letter case', async () => {
    const responses = { cost: "output('Cost')" };
    const extract = { cost: { file: 'outputs.json', regex: '"cost": (.*)}' } };
    for (const reading of [{}, { extract }]) {
      const model = { command: ['sh', '{plan_dir}/model.sh'], ...reading };
      const result = await run(new OutsideStudy({ model, responses, study: { type: 'evaluate' } }));
      expect(result.responses).to.eql({ cost: 2 });
    }
  });

  it('reuses runs for more samples and new responses, never after its script changes, and says so', async () => {
    const study = new OutsideStudy({ ...sample(2), responses: { g: "output('g')" } });
    await run(study);
    study.write(sample(3));
    expect(await run(study)).to.deep.include({ reused_evaluations: 2, warnings: [] });
    appendFileSync(join(study.folder, 'model.sh'), '# edited\n');
    const notices = [];
    const changed = await run(study, { onNotice: (text) => notices.push(text) });
    expect(changed).to.deep.include({ reused_evaluations: 0, warnings: notices });
    expect(notices.join()).to.include('The model changed (model.sh), so 3 earlier runs cannot be reused');
    expect(await run(study)).to.eql({ ...changed, reused_evaluations: 3 });
    expect([study.calls.length, readdirSync(join(study.out, 'previous'))]).to.eql([6, ['1', '2']]);
  });

  it('says why a new constant costs its runs, unless the plan lists the inputs', async () => {
    async function afterNewLimit(inputs) {
      const withLimit = (limit) => ({
        model: { command: ['sh', '{plan_dir}/model.sh'], inputs },
        variables: { a: STANDARD_NORMAL, limit },
        study: { type: 'reliability', method: 'monte-carlo', failure: 'g <= limit', samples: 2 },
      });
      const [study, notices] = [new OutsideStudy(withLimit(1)), []];
      await run(study);
      study.write(withLimit(2));
      const { reused_evaluations } = await run(study, { onNotice: (text) => notices.push(text.split(',')[0]) });
      return [reused_evaluations, ...notices];
    }
    expect([await afterNewLimit(undefined), await afterNewLimit({ a: 'a' })]).to.eql([[0, 'limit changed'], [2]]);
  });

  it('doubts, and never reuses, runs during which its script changed', async () => {
    const script = `echo '{"g": 1, "cost": 1}' > outputs.json; echo >> "$0"`;
    const study = new OutsideStudy(sample(1), script);
    expect((await run(study)).warnings.join()).to.include('model.sh changed while the study ran');
    writeFileSync(join(study.folder, 'model.sh'), script);
    expect((await run(study)).reused_evaluations).to.equal(0);
  });

  it('fills templates and arguments, copies files, and gives no text to a shell', async () => {
    const model = {
      command: ['sh', '{plan_dir}/model.sh', '$(exit 1); *', '--x={{ 2 * a | %.2f }}'],
      inputs: { half: 'a / 2' },
      templates: { 'in/job.k': 'job.tpl' },
      files: ['mesh.txt'],
      env: { HERE: '{plan_dir}' },
      extract: { g: { regex: 'g=(.*)' }, cost: { file: 'mesh.txt', column: 1 } },
    };
    const script = 'cp in/job.k inputs.json "$HERE"; printf "%s\\n" "$@" > "$HERE/args"; echo g=5';
    const study = new OutsideStudy({ model, variables: { a: 1.5 }, study: { type: 'evaluate' } }, script);
    const inFolder = (name) => join(study.folder, name);
    writeFileSync(inFolder('job.tpl'), '\xb3 {{a|8}}{{ a > 1 ? -a : 0 | %10.2e }}\r\n\\{{a}} {{{a}}}', 'latin1');
    writeFileSync(inFolder('mesh.txt'), '7\n');
    expect((await run(study)).responses).to.eql({ g: 5, cost: 7 });
    expect(readFileSync(inFolder('job.k'), 'latin1')).to.equal('\xb3      1.5 -1.50e+00\r\n{{a}} {1.5}');
    expect(linesOf(inFolder('args'))).to.eql(['$(exit 1); *', '--x=3.00']);
    expect(JSON.parse(readFileSync(inFolder('inputs.json'), 'utf8'))).to.eql({ half: 0.75 });
  });

  for (const [script, words] of [
    ['echo "Error: no licence in $PWD" >&2; exit 4', 'exit status 4; it said: Error: no licence in .'],
    ['true', 'wrote no outputs.json'],
    [`echo '{"g": 1' > outputs.json`, 'outputs.json: '],
    [`echo '{"g": NaN, "cost": 1}' > outputs.json`, 'gives "NaN" for g'],
    [`echo '{"g": 1, "costs": 1}' > outputs.json`, 'did you mean costs?'],
  ]) {
    it(`stops early and shows why, for: ${script}`, async () => {
      const study = new OutsideStudy({ ...sample(500), run: { give_up_after: 2 } }, script);
      expect((await failureOf(run(study))).message)
        .to.include('first 2 evaluations all failed')
        .and.include(words);
      expect(study.journal).to.have.length(2);
    });
  }

  it('is checked by one trial run', async () => {
    expect((await checkStudy(new OutsideStudy(sample(9)).file)).seconds_per_evaluation).to.be.above(0);
    const misspelt = new OutsideStudy({ ...sample(9), responses: { g: "output('kost')" } });
    expect((await checkStudy(misspelt.file)).trial_failure).to.include('did you mean cost?');
  });

  it('drives CalculiX, which agrees with beam theory', async function () {
    needs(this, onPath('ccx'), 'calculix-ccx');
    const folder = scratchFolder();
    cpSync(projectPath('examples/calculix'), folder, { recursive: true });
    const file = writePlan(
      readFileSync(join(folder, 'plan.yaml'), 'utf8').replace('samples: 200', 'samples: 4'),
      folder,
    );
    const out = scratchFolder();
    expect(await run({ file, out })).to.include({ evaluations: 4, failed_evaluations: 0 });
    // Shear, which the formula leaves out, adds 0.02 %.
    for (const [, , , , solved, theory] of rowsOf(out)) expect(solved / theory).to.be.closeTo(1, 0.002);
  });
});

describe("a command model's plan", () => {
  const PLAN = `model:
  command: [sh, '{plan_dir}/model.sh', '--data={plan_dir}/data.txt', '{plan_dir}/run.log']
  templates: {job.inp: job.tpl}
  depends_on: [library.sh]
  extract:
    g: {regex: 'g=(.*)'}
variables: {a: 1000}
responses:
  g: output('g')
study: {type: evaluate}
run: {memory: 2G, slurm: {time: '1:30', options: [--qos=short]}}
`;
  const FILES = { 'model.sh': '', 'data.txt': '', 'run.log': '', 'library.sh': '', 'job.tpl': 'x\n{{ a }}' };

  function planWith(text, files = {}) {
    const folder = scratchFolder();
    for (const [name, content] of Object.entries({ ...FILES, ...files })) writeFileSync(join(folder, name), content);
    return readPlan(writePlan(text, folder));
  }

  it('has a fingerprint of all that the program reads, wherever the folder lies', async () => {
    const fingerprint = async (...args) => (await planWith(...args)).model.fingerprint;
    const edits = ['model.sh', 'data.txt', 'library.sh', 'job.tpl'].map((name) => [PLAN, { [name]: '{{ a }}' }]);
    const blocks = ['version: 2', 'env: {A: 1}'].map((line) => [PLAN.replace('  extract', `  ${line}\n  extract`)]);
    const all = await Promise.all(
      [[PLAN], [PLAN.replace('g=', 'h=')], ...edits, ...blocks].map((each) => fingerprint(...each)),
    );
    expect(new Set(all).size).to.equal(8);
    expect(await fingerprint(PLAN.replace('2G', '1G'), { 'run.log': 'more' })).to.equal(all[0]);
  });

  for (const [good, bad, line, words, files] of [
    [/\[sh.*/, 'sh model.sh', 2, 'there is no shell'],
    ['[sh', '[no-such-solver', 2, 'there is no program no-such-solver'],
    ["'{plan_dir}/model.sh'", 'model.sh', 2, "write '{plan_dir}/model.sh'"],
    ['model.sh', 'modle.sh', 2, 'there is no file'],
    ['job.inp:', '../job.inp:', 3, "outside the run's folder"],
    ['job.tpl', 'jab.tpl', 3, 'there is no file'],
    ['', '', 3, 'job.tpl:2: in "{{ aa }}": nothing is named aa', { 'job.tpl': '\n{{ aa }}' }],
    ['', '', 3, 'does not fit in 5 columns', { 'job.tpl': '{{ a | %5.2f }}' }],
    ['', '', 3, 'write a format such as', { 'job.tpl': '{{ a | F10 }}' }],
    ['', '', 3, 'add }}', { 'job.tpl': '{{ a\n}}' }],
    ['(.*)', '(.*', 6, 'Unterminated group'],
    ['{regex', '{column: 1, regex', 6, 'exactly one of'],
    ["output('g')", "output('h')", 9, 'model.extract has no h'],
    ["output('g')", 'output(g2)', 9, 'nothing is named g2'],
    ['2G', 'lots', 11, 'such as 500M'],
    ["'1:30'", '90m', 11, 'a time as Slurm takes it'],
    ['--qos=short', '--array=1-5', 11, 'leave it out'],
  ]) {
    it(`is refused at line ${line}: ${words}`, async () => {
      const error = await failureOf(planWith(PLAN.replace(good, bad), files));
      expect(error).to.be.instanceOf(InputError);
      expect(error.message).to.include(`plan.yaml:${line}: `).and.include(words);
    });
  }
});
