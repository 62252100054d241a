import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { Journal, runsApartFrom } from '../../../../studies/running/folder/journal.js';
import { scratchFolder } from '../../../support/cli.js';

describe('the journal', () => {
  const job = (input, name = 'a') => ({ inputs: [input].flat(), outputs: [{ name, args: [] }] });
  const answer = (value, warnings = []) => ({ outputs: { 'a()': value }, warnings, seconds: 1 });
  let path;
  beforeEach(() => (path = join(scratchFolder(), 'journal.jsonl')));

  function record(...runs) {
    const journal = new Journal('one', path);
    for (const [input, outcome] of runs) journal.record(job(input), outcome);
    journal.close();
  }

  function recall(jobs, model = 'one') {
    const journal = new Journal(model, path);
    const outcomes = jobs.map((each) => journal.find(each)?.outcome);
    journal.close();
    return outcomes.map((outcome) => outcome?.failure?.kind ?? outcome?.outputs['a()']);
  }
  const recallAt = (...inputs) => recall(inputs.map((input) => job(input)));

  it('answers only for the same model, the exact inputs and outputs that it has', () => {
    record([0.1 + 0.2, answer(1 / 3)]);
    expect(recall([job(0.1 + 0.2), job(0.3), job(0.1 + 0.2, 'b')])).to.eql([1 / 3, undefined, undefined]);
    expect(recall([job(0.1 + 0.2)], 'two')).to.eql([undefined]);
    expect([runsApartFrom(path, ['two']), runsApartFrom(path, ['one'])]).to.eql([1, 0]);
  });

  it('finds any inputs again, in any order, among lines of any length', () => {
    const lists = fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), { maxLength: 4 });
    const [inputs] = fc.sample(fc.uniqueArray(lists, { minLength: 200, selector: String }), { seed: 1, numRuns: 1 });
    record(...inputs.map((input, k) => [input, answer(k, ['ż'.repeat(k % 50 === 7 ? 600_000 : k)])]));
    const order = inputs.map((_, k) => k).sort((a, b) => ((37 * a) % 101) - ((37 * b) % 101));
    expect(recallAt(...order.map((k) => inputs[k]))).to.eql(order);
  });

  it('passes over a line that is torn at any byte, and writes on after it', () => {
    record([2, answer(20)]);
    const line = readFileSync(path, 'utf8').trimEnd();
    writeFileSync(path, [...line].map((_, length) => line.slice(0, length)).join('\n'));
    record([3, answer(30)]);
    expect([recallAt(2, 3), runsApartFrom(path, [])]).to.eql([[undefined, 30], 1]);
    record([2, answer(21)]);
    expect(recallAt(2)).to.eql([21]);
  });

  it('passes over damaged lines, even those that are still JSON', () => {
    record([1, answer(null)], [2, answer(20, [5])], [3, { failure: {}, seconds: 1 }], [4, answer(40)]);
    appendFileSync(path, `${'\0'.repeat(99)}\n[1]\nnull\n{"model":"one","inputs":[x]}\n`);
    expect(recallAt(1, 2, 3, 4)).to.eql([undefined, undefined, undefined, 40]);
  });

  it('reads lines that another program has laid out anew', () => {
    writeFileSync(path, `{"inputs": [1.0], "model": "one", "outputs": {"a()": 10}, "warnings": []}\r\n`);
    expect(recallAt(1)).to.eql([10]);
  });

  it('remembers a run that blew up, but gives a time-out another chance', () => {
    const failed = (kind) => ({ failure: { kind, reason: kind }, seconds: 1 });
    record([1, failed('solver')], [2, failed('timeout')]);
    expect(recallAt(1, 2)).to.eql(['solver', undefined]);
  });
});
