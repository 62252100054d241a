import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { scratchFolder } from '../support/cli.js';

export const STANDARD_NORMAL = { distribution: 'normal', mean: 0, std: 1 };

export function writePlan(text, folder = scratchFolder()) {
  const file = join(folder, 'plan.yaml');
  writeFileSync(file, text);
  return file;
}

/** The error that a promise must end in. */
export const rejection = (promise) =>
  promise.then(
    () => expect.fail('It should have been refused.'),
    (error) => error,
  );

export const expectRelative = (actual, expected, tolerance) =>
  expect(actual / expected, `${actual} against ${expected}`).to.be.closeTo(1, tolerance);
