import { z } from 'zod';
import {
  choice,
  expecting,
  formulaText,
  namedBlock,
  numberBetween,
  section,
  wholeNumber,
} from '../../../src/text/yaml-schema.js';

const text = (wanted: string): z.ZodType<string> => z.string(expecting(wanted)).min(1, expecting(wanted));
const word = (wanted: string): z.ZodType<string> =>
  z.union([z.string(), z.number(), z.boolean()], expecting(wanted)).transform(String);
const PATH = "a file's path, from the plan's folder";
const paths = z.array(text(PATH), expecting('a list of files, such as [mesh.inp]')).default([]);

const COMMAND = "a list of the program and its arguments, such as [python3, '{plan_dir}/model.py']; there is no shell";

const extractorSchema = section({
  file: text("the name of a file in the run's folder").optional(),
  regex: text('a regular expression with the number in brackets, in single quotes').optional(),
  column: z.union([z.string(), z.number().int().min(1)], expecting("a column's heading, or its number")).optional(),
  json: text('a path such as results.stress[0]').optional(),
  pick: z
    .union(
      [choice(['first', 'last', 'min', 'max', 'max_abs', 'sum', 'mean']), wholeNumber(1)],
      expecting('first, last, min, max, max_abs, sum, mean, or the number of the match or row'),
    )
    .optional(),
});

export type Extractor = z.output<typeof extractorSchema>;

export const commandSchema = section({
  command: z
    .array(word("text, in quotes if it has braces, as in '{plan_dir}/model.py'"), expecting(COMMAND))
    .min(1, expecting(COMMAND)),
  inputs: namedBlock(formulaText(), 'radius: diameter / 2'),
  templates: namedBlock(text(PATH), 'job.inp: job.template.inp'),
  files: paths,
  extract: namedBlock(extractorSchema, "stress: {file: job.dat, regex: 'stress = (\\S+)'}"),
  env: namedBlock(word('text or a number'), 'OMP_NUM_THREADS: 1'),
  depends_on: paths,
  ignore: paths,
  version: word('text or a number').optional(),
  noise: numberBetween(0, 0.1).optional(),
});

export type CommandBlock = z.output<typeof commandSchema>;
