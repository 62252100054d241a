import { expect } from 'chai';
import fc from 'fast-check';
import { nextArray, packSize, packsOf } from '../../../../studies/running/slurm/packing.js';
import { sbatchOptions, secondsOf, slurmSchema } from '../../../../studies/plan/run-settings.js';

describe('Slurm settings', () => {
  it("read each of Slurm's ways to write a time", () => {
    const times = [30, '2:30', '1:00:05', '1-2', '1-0:30', '2-00:00:01'];
    expect(times.map(secondsOf)).to.eql([1800, 150, 3605, 93_600, 88_200, 172_801]);
  });

  it('become options of sbatch', () => {
    const settings = slurmSchema.parse({ partition: 'short', account: 1234, time: 30, memory: '1.5G', cpus: 2 });
    const options = '--partition=short --account=1234 --time=30 --mem=1536M --cpus-per-task=2';
    expect(sbatchOptions(settings).join(' ')).to.equal(options);
  });
});

describe('packing', () => {
  it('gives long runs a task each, and short ones up to a minute or half the time limit', () => {
    expect([600, 40, 1].map((seconds) => packSize(seconds, 8192, {}))).to.eql([1, 1, 60]);
    expect(packSize(1, 8192, { time: '1' })).to.equal(30);
    expect(packSize(600, 8192, { pack: 7 })).to.equal(7);
  });

  it('spreads a small batch over the cluster, in tasks that are still worth starting', () => {
    expect([packSize(1, 8192, { throttle: 1000 }), packSize(10, 20, {}), packSize(0.1, 20, {})]).to.eql([9, 1, 50]);
  });

  it('loses no run, and never passes the throttle', () => {
    const count = fc.integer({ min: 1, max: 300 });
    const property = fc.property(count, count, count, (runs, limit, inUse) => {
      const items = [...Array(runs).keys()];
      const packs = packsOf(items, limit);
      expect(packs.flat()).to.eql(items);
      expect(packs.every(({ length }) => length >= 1 && length <= limit)).to.be.true;
      const { size, throttle } = nextArray(runs, inUse, limit);
      if (size > 0) expect(throttle + inUse).to.be.within(inUse + 1, limit);
      expect(nextArray(runs, 0, limit)).to.eql({ size: runs, throttle: limit });
    });
    fc.assert(property, { seed: 1 });
  });
});
