import { expect } from 'chai';

/** `tolerance` is a share of the expected value. */
export function expectWithin(actual, expected, tolerance, what) {
  expect(actual, what).to.be.closeTo(expected, Math.abs(expected) * tolerance);
}

/** The error that a promise is rejected with. */
export const failureOf = (promise) =>
  promise.then(
    () => expect.fail('It did not fail.'),
    (error) => error,
  );
