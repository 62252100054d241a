// A strict reader of GiD's text files. A line that the grammar does not allow fails the test.
import { readFileSync } from 'node:fs';
import { expect } from 'chai';

class Lines {
  constructor(path) {
    this.lines = readFileSync(path, 'utf8').trimEnd().split('\n').reverse();
  }

  take(pattern) {
    const line = this.lines.pop();
    return pattern.exec(line)?.slice(1) ?? expect.fail(`${line} does not match ${pattern}`);
  }

  /** Rows of an ID and `width` numbers, between a keyword and its End. */
  rows(keyword, width) {
    const rows = new Map();
    this.take(new RegExp(`^${keyword}$`));
    for (let line = this.lines.pop(); line !== `End ${keyword}`; line = this.lines.pop()) {
      const [id, ...values] = line.split(' ').map(Number);
      if (!(id > 0) || rows.has(id) || values.length !== width || !values.every(Number.isFinite)) expect.fail(line);
      rows.set(id, values);
    }
    return rows;
  }
}

export function readGidMesh(path) {
  const [file, meshes] = [new Lines(path), []];
  while (file.lines.length > 0) {
    const [name] = file.take(/^MESH "([^"\s]+)" dimension 3 ElemType Triangle Nnode 3$/);
    meshes.push({ name, nodes: file.rows('Coordinates', 3), elements: file.rows('Elements', 4) });
  }
  return meshes;
}

export function readGidResults(path) {
  const [file, results] = [new Lines(path), []];
  file.take(/^GiD Post Results File 1\.0$/);
  const [points] = file.take(/^GaussPoints "(\w+)" ElemType Triangle(?: "[^"\s]+")?$/);
  for (const line of [
    /^Number Of Gauss Points: 1$/,
    /^Natural Coordinates: Given$/,
    /^0\.3+ 0\.3+$/,
    /^End GaussPoints$/,
  ])
    file.take(line);
  const heading = new RegExp(
    `^Result "([^"\\s]+)" "\\w+" (\\S+) (Scalar|Vector|Matrix) (OnNodes|OnGaussPoints "${points}")$`,
  );
  while (file.lines.length > 0) {
    const [name, time, type, place] = file.take(heading);
    const width = type === 'Scalar' ? 1 : 3;
    file.take(new RegExp(`^ComponentNames "[^"\\s]+"(, "[^"\\s]+"){${width - 1}}$`));
    results.push({ name, time: Number(time), onNodes: place === 'OnNodes', values: file.rows('Values', width) });
  }
  return results;
}
