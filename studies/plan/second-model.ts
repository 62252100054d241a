import { z } from 'zod';
import { expecting, isBlock } from '../../src/text/yaml-schema.js';
import type { Path } from '../../src/text/yaml-source.js';

/** Another model of the same variables and responses, such as the other solver or a coarser mesh. */
export interface SecondModel {
  /** The place in the plan that asks for it. */
  path: Path;
  /** Keys to lay over those of the plan's `model` block. */
  changes: Record<string, unknown>;
}

type Written = string | Record<string, unknown>;

/** For a key of the `study` block that names a second model. */
export function secondModelSchema(example: string): z.ZodOptional<z.ZodType<Written>> {
  const wanted = expecting(`a solver, as '${example}', or a block of keys to change in the model`);
  return z
    .custom<Written>((value) => typeof value === 'string' || isBlock(value), wanted)
    .meta({ title: 'a solver, or keys to lay over `model`' })
    .optional();
}

export function secondModelAt(key: string, written: Written): SecondModel {
  return { path: ['study', key], changes: typeof written === 'string' ? { solver: written } : written };
}
