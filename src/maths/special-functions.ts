// The incomplete gamma and beta functions take a third of a second to load, so each waits for its first use.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

function lazy<Args extends unknown[]>(name: string): (...args: Args) => number {
  let loaded: ((...args: Args) => number) | undefined;
  return (...args) => (loaded ??= require(`@stdlib/math-base-special-${name}`))(...args);
}

export const gammaln = lazy<[x: number]>('gammaln');
export const gammainc = lazy<[x: number, shape: number, regularized: true, upperTail: boolean]>('gammainc');
export const gammaincinv = lazy<[p: number, shape: number, upperTail: boolean]>('gammaincinv');
export const betainc = lazy<[x: number, a: number, b: number, regularized: true, upperTail: boolean]>('betainc');
export const betaincinv = lazy<[p: number, a: number, b: number, upperTail: boolean]>('betaincinv');
