import { z } from 'zod';
import { expecting } from '../../src/text/yaml-schema.js';

const UNITS: Record<string, number> = { K: 1 / 1024, M: 1, G: 1024, T: 1024 ** 2 };

function inMegabytes(written: unknown): number {
  const [, amount, unit = 'M'] = /^(\d+(?:\.\d+)?) *(?:([KMGT])i?B?)?$/i.exec(`${written}`) ?? [];
  return Math.ceil(Number(amount) * UNITS[unit.toUpperCase()]);
}

/** An amount of memory as Slurm writes it: `500M`, `2G`, or a bare number of megabytes. */
export function megabytes(): z.ZodType<number> {
  const title = 'an amount such as 500M or 2G';
  return z
    .custom((value) => inMegabytes(value) > 0, expecting(title))
    .transform(inMegabytes)
    .meta({ title });
}
