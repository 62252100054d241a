import { z } from 'zod';
import {
  choice,
  expecting,
  formulaText,
  namedBlock,
  numberBetween,
  section,
  wholeNumber,
} from '../../../../src/text/yaml-schema.js';

const text = (wanted: string): z.ZodType<string> => z.string(expecting(wanted)).min(1, expecting(wanted));
const word = (wanted: string): z.ZodType<string> =>
  z.union([z.string(), z.number(), z.boolean()], expecting(wanted)).transform(String);
const PATH = "a file's path, from the plan's folder";
const paths = z.array(text(PATH), expecting('a list of files, such as [mesh.inp]')).default([]);

const COMMAND = "a list of the program and its arguments, such as [python3, '{plan_dir}/model.py']; there is no shell";

const extractorSchema = section({
  file: text("the name of a file in the run's folder")
    .optional()
    .describe("In the run's folder. Default: `stdout.txt`"),
  regex: text('a regular expression with the number in brackets, in single quotes')
    .optional()
    .describe('A JavaScript regular expression whose first group is the number. `^` and `$` match at each line.'),
  column: z
    .union([z.string(), z.number().int().min(1)], expecting("a column's heading, or its number"))
    .optional()
    .describe(
      'A heading, or a number from 1, in a table parted by commas, semicolons or tabs. `#` starts a comment line.',
    ),
  json: text('a path such as results.stress[0]')
    .optional()
    .describe('The path of a number, or of a list of numbers, in a JSON file.'),
  pick: z
    .union(
      [choice(['first', 'last', 'min', 'max', 'max_abs', 'sum', 'mean']), wholeNumber(1)],
      expecting('first, last, min, max, max_abs, sum, mean, or the number of the match or row'),
    )
    .optional()
    .describe('Which of several matches or rows. Default: `last`'),
});

export type Extractor = z.output<typeof extractorSchema>;

export const commandSchema = section({
  command: z
    .array(word("text, in quotes if it has braces, as in '{plan_dir}/model.py'"), expecting(COMMAND))
    .min(1, expecting(COMMAND))
    .describe("The program and its arguments. A bare name is looked up in PATH. `{plan_dir}` is the plan's folder."),
  inputs: namedBlock(formulaText(), 'radius: diameter / 2').describe(
    'What `inputs.json` holds. Default: every variable, constants included',
  ),
  templates: namedBlock(text(PATH), 'job.inp: job.template.inp').describe(
    "For each file to write in the run's folder, its template.",
  ),
  files: paths.describe("Files to copy into each run's folder."),
  extract: namedBlock(extractorSchema, "stress: {file: job.dat, regex: 'stress = (\\S+)'}").describe(
    'Where to find each output. Default: in `outputs.json`',
  ),
  env: namedBlock(word('text or a number'), 'OMP_NUM_THREADS: 1').describe(
    'Environment variables to add. They may use `{plan_dir}`.',
  ),
  depends_on: paths.describe('Further files whose content counts as part of the model.'),
  ignore: paths.describe(
    'Files in arguments that the program writes, which do not count. Those that end in `.log` never do.',
  ),
  version: word('text or a number')
    .optional()
    .describe('Any text, to change by hand: the release of a solver behind a wrapper script, say.'),
  noise: numberBetween(0, 0.1)
    .optional()
    .describe(
      "The outputs' relative error, such as 1e-6 for seven printed digits. It sets the steps of finite differences. Default: 1e-8",
    ),
});

export type CommandBlock = z.output<typeof commandSchema>;
