import { basename } from 'node:path';
import { z } from 'zod';
import type { SolverName } from '../../../../src/model/model.js';
import { CAPABILITIES, chooseSolver, SOLVER_NAMES } from '../../../../src/model/solvers.js';
import { InputFiles } from '../../../../src/text/input-files.js';
import { expecting, parseWith, readWith, reportIssues, section } from '../../../../src/text/yaml-schema.js';
import { isBlock, YamlSource, type Path } from '../../../../src/text/yaml-source.js';
import { defaultElementSize } from '../../../../src/tooling/blank/blank.js';
import { toolingSchema, wholePartForceFactors } from '../../../../src/tooling/input/schema.js';
import { buildWrittenTooling } from '../../../../src/tooling/read-tooling.js';
import { evaluateAt } from '../../../plan/formulas/interpreter.js';
import { besideFile, locateFile, readInput, type ModelContext, type ModelKind } from '../../../plan/plan-model.js';
import { planModelOf, type BaseDeck } from './plan-model.js';
import { CHANGES_SHAPE } from './read-changes.js';
import { SOLVER_SHAPE } from './solver-settings.js';
import { filled, lowerCopy, TOOLING_NAME } from './stored-tooling.js';

export const toolingModelSchema = section({
  tooling: z
    .custom<string | object>(
      (value) => typeof value === 'string' || isBlock(value),
      expecting("a block with 'shape:' and its dimensions, or the path of a tooling file"),
    )
    .meta({ title: 'a block, or a path' })
    .describe('A tooling, or a tooling file. Every number of it may be a formula of variables.'),
  ...CHANGES_SHAPE,
  ...SOLVER_SHAPE,
});

/** These take words or file names, and never formulas. */
const WORD_KEYS =
  /^(shape|symmetry|solver|material|base|law|direction|springback|clamped|smooth|hardening|points|forming_limit)$/;

interface Slot {
  path: Path;
  text: string;
}

function textsIn(value: unknown, path: Path): Slot[] {
  if (typeof value === 'string') return path.length ? [{ path, text: value }] : [];
  const entries = Array.isArray(value) ? [...value.entries()] : isBlock(value) ? Object.entries(value) : [];
  return entries.flatMap(([key, child]) => textsIn(child, [...path, key]));
}

/** Text is a formula where the tooling's schema refuses it, unless the key takes a word. */
function formulaSlots(data: unknown, at: Path, source: YamlSource): Slot[] {
  const refused = new Set(parseWith(toolingSchema, data, at, source).error?.issues.map(({ path }) => path.join()));
  return textsIn(lowerCopy(data), []).filter(
    ({ path }) => refused.has(path.join()) && !WORD_KEYS.test(`${path.at(-1)}`),
  );
}

/** `path` leads to the tooling within the context's source, which is the plan or a tooling file. */
function readTooling(
  data: unknown,
  path: Path,
  asked: SolverName | undefined,
  context: ModelContext,
): BaseDeck | undefined {
  const { source } = context;
  const formulas = formulaSlots(data, path, source);
  const inputs = formulas.map((slot) => readInput(slot.text, [...path, ...slot.path], context));
  const slots = formulas.map((slot) => slot.path);
  const values = inputs.map((formula) => evaluateAt(formula, context.nominal));
  const nominal = filled(data, slots, values);
  const { data: tooling, error } = parseWith(toolingSchema, nominal, path, source);
  // A formula or a variable that has a mistake has had its own report.
  const unknown = new Set(slots.filter((_, k) => !Number.isFinite(values[k])).map(String));
  reportIssues(error?.issues.filter((issue) => !unknown.has(issue.path.join())) ?? [], path, source);
  source.stopOnProblems();
  if (!tooling) return undefined;

  const solver = chooseSolver(tooling, asked);
  const files = new InputFiles(source.directory);
  const made = buildWrittenTooling(tooling, solver, { source, path, files, name: TOOLING_NAME });
  const { file, element_size: size } = tooling.blank;
  return {
    meshing: file === undefined ? { overDefault: size && size / defaultElementSize(tooling) } : undefined,
    name: `${tooling.shape} tooling, ${tooling.symmetry} model`,
    stored: { nominal, slots, solver, files: files.stored() },
    inputs,
    nominal: made,
    files: [...files.contents],
    fileWarnings: files.warnings,
    forceFactors: wholePartForceFactors(tooling),
  };
}

function readToolingFile(name: string, solver: SolverName | undefined, context: ModelContext): BaseDeck | undefined {
  const source = YamlSource.fromFile(locateFile(name, ['model', 'tooling'], context.source));
  const base = readTooling(source.data ?? null, [], solver, { ...context, source });
  return (
    base && {
      ...base,
      name: `${basename(name)}, ${base.name}`,
      files: [[name, Buffer.from(source.text)], ...besideFile(name, base.files)],
      fileWarnings: [...source.warnings, ...base.fileWarnings],
    }
  );
}

export const readToolingModel: ModelKind = async (block, context) => {
  const written = readWith(toolingModelSchema, block, ['model'], context.source);
  if (!written) return undefined;
  const { tooling, solver } = written;
  const base =
    typeof tooling === 'string'
      ? readToolingFile(tooling, solver, context)
      : readTooling(tooling, ['model', 'tooling'], solver, context);
  if (!base) return undefined;
  const model = await planModelOf(base, written, context);
  if (model.semiAnalytic) return model;
  return { ...model, guideSolver: SOLVER_NAMES.find((name) => CAPABILITIES[name].sensitivities) };
};
