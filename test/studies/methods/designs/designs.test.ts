import { expect } from 'chai';
import { mean, sampleCorrelation } from 'simple-statistics';
import { Generator } from '../../../../src/maths/generator.js';
import { DESIGNS } from '../../../../studies/methods/designs/designs.js';
import { latinHypercube } from '../../../../studies/methods/designs/latin-hypercube.js';
import { MAX_SOBOL_DIMENSION } from '../../../../studies/methods/designs/sobol.js';

const streamOf = (name, dimension, size, seed = 1) => DESIGNS[name].points(dimension, size, Generator.fromSeed(seed));
const columnsOf = (name, dimension, size, seed?) =>
  streamOf(name, dimension, size, seed)(size).map((axis) => [...axis]);
const rowsOf = (columns) => Array.from(columns[0], (_, row) => columns.map((column) => column[row]));
const pairsOf = (items) => items.flatMap((a, index) => items.slice(0, index).map((b) => [a, b]));
const strataOf = (column) => new Set(column.map((value) => Math.floor(value * column.length))).size;

describe('designs', () => {
  for (const name of Object.keys(DESIGNS)) {
    it(`${name} gives the same points however they are batched`, () => {
      const size = DESIGNS[name].gridSize?.(3, 30) ?? 30;
      const stream = streamOf(name, 3, size);
      expect([...rowsOf(stream(7)), ...rowsOf(stream(size - 7))]).to.eql(rowsOf(columnsOf(name, 3, size)));
    });
  }

  for (const name of ['random', 'lhs', 'sobol']) {
    it(`${name} depends on the seed, 0 included, and has no bias`, () => {
      expect(columnsOf(name, 2, 8, 0)).not.to.eql(columnsOf(name, 2, 8, 1));
      const inCorner = (seed) => rowsOf(columnsOf(name, 2, 8, seed)).map(([x, y]) => Number(x < 0.3 && y < 0.4));
      expect(mean(Array.from({ length: 300 }, (_, seed) => inCorner(seed)).flat())).to.be.closeTo(0.12, 0.02);
    });
  }

  for (const name of ['random', 'sobol']) {
    it(`${name} keeps its first points when it grows`, () => {
      expect(rowsOf(columnsOf(name, 4, 50)).slice(0, 20)).to.eql(rowsOf(columnsOf(name, 4, 20)));
    });
  }

  it('lhs stays Latin, with less correlation and more room than random pairing', () => {
    const optimized = columnsOf('lhs', 5, 60);
    const plain = latinHypercube(5, 60, Generator.fromSeed(1)).map((axis) => [...axis]);
    const correlation = (columns) => Math.max(...pairsOf(columns).map(([a, b]) => Math.abs(sampleCorrelation(a, b))));
    const gap = (columns) =>
      Math.min(...pairsOf(rowsOf(columns)).map(([a, b]) => Math.hypot(...a.map((x, i) => x - b[i]))));
    expect(optimized.map(strataOf)).to.eql(Array(5).fill(60));
    expect(correlation(optimized)).to.be.below(correlation(plain) / 2);
    expect(gap(optimized)).to.be.above(1.5 * gap(plain));
  });

  it('sobol stratifies every axis, and every box of its first two', () => {
    const columns = columnsOf('sobol', MAX_SOBOL_DIMENSION, 256);
    expect(new Set(columns.map(strataOf))).to.eql(new Set([256]));
    for (let across = 1; across <= 256; across *= 2) {
      const boxOf = ([x, y]) => `${Math.floor(x * across)} ${Math.floor((y * 256) / across)}`;
      expect(new Set(rowsOf(columns.slice(0, 2)).map(boxOf)).size).to.equal(256);
    }
  });

  it('sobol integrates in 100 dimensions ten times better than chance', () => {
    const integrand = (point) => point.reduce((product, x, axis) => product * (1 + (x - 0.5) / (1 + axis / 4)), 1);
    const squaredError = (name, seed) => (mean(rowsOf(columnsOf(name, 100, 4096, seed)).map(integrand)) - 1) ** 2;
    const error = (name) => Math.sqrt(mean([1, 2, 3, 4, 5].map((seed) => squaredError(name, seed))));
    expect(error('sobol')).to.be.below(error('random') / 10);
  });

  it('factorial takes as many levels as fit', () => {
    expect([undefined, 26, 27, 1000].map((samples) => DESIGNS.factorial.gridSize(3, samples))).to.eql([8, 8, 27, 1000]);
    expect(rowsOf(columnsOf('factorial', 2, 9)).join(' ')).to.equal('0,0 0.5,0 1,0 0,0.5 0.5,0.5 1,0.5 0,1 0.5,1 1,1');
  });

  it('central-composite has a centre, faces and corners', () => {
    const rows = rowsOf(columnsOf('central-composite', 2, DESIGNS['central-composite'].gridSize(2)));
    expect(rows.join(' ')).to.equal('0.5,0.5 0,0.5 1,0.5 0.5,0 0.5,1 0,0 1,0 0,1 1,1');
  });
});
