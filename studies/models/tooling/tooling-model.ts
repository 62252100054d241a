import { basename, dirname, isAbsolute, join } from 'node:path';
import { z } from 'zod';
import type { SolverName } from '../../../src/model/model.js';
import { buildToolingDeck } from '../../../src/tooling/build-deck.js';
import { MeshLibrary } from '../../../src/tooling/mesh-library.js';
import { toolingSchema } from '../../../src/tooling/schema.js';
import { wholePartForceFactors } from '../../../src/tooling/symmetry.js';
import { ToolingError } from '../../../src/tooling/tooling-error.js';
import { evaluateAt } from '../../formulas/interpreter.js';
import { expecting, isBlock, readWith, section } from '../../../src/text/yaml-schema.js';
import { YamlSource, type Path } from '../../../src/text/yaml-source.js';
import { planModelOf, type BaseDeck } from '../deck/plan-model.js';
import { CHANGES_SHAPE } from '../deck/read-changes.js';
import { locateFile, readInput } from '../deck/read-inputs.js';
import { SOLVER_SHAPE, solverSettingsOf } from '../deck/solver-settings.js';
import type { ModelContext, ModelKind } from '../model-kind.js';
import { filled, TOOLING_NAME } from './stored-tooling.js';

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

const WORD_KEYS = new Set([
  'shape',
  'symmetry',
  'solver',
  'material',
  'base',
  'law',
  'direction',
  'springback',
  'clamped',
]);

/** Text is a formula where the tooling's schema refuses it, unless the key takes a word. */
function formulaSlots(data: unknown): { path: Path; text: string }[] {
  const texts = (value: unknown, path: Path): { path: Path; text: string }[] => {
    if (typeof value === 'string') return path.length ? [{ path, text: value }] : [];
    const entries = Array.isArray(value) ? [...value.entries()] : isBlock(value) ? Object.entries(value) : [];
    return entries.flatMap(([key, child]) => texts(child, [...path, key]));
  };
  const refused = new Set(toolingSchema.safeParse(data).error?.issues.map(({ path }) => path.join()));
  return texts(data, []).filter(({ path }) => refused.has(path.join()) && !WORD_KEYS.has(`${path.at(-1)}`));
}

/** `path` leads to the tooling within the context's source, which is the plan or a tooling file. */
function readTooling(data: unknown, path: Path, asked: SolverName | undefined, context: ModelContext): BaseDeck {
  const { source } = context;
  const formulas = formulaSlots(data);
  const inputs = formulas.map((slot) => readInput(slot.text, [...path, ...slot.path], context));
  source.stopOnProblems();
  const slots = formulas.map((slot) => slot.path);
  const nominal = filled(
    data,
    slots,
    inputs.map((formula) => evaluateAt(formula, context.nominal)),
  );
  const tooling = readWith(toolingSchema, nominal, path, source)!;
  source.stopOnProblems();

  const solver = asked ?? tooling.solver ?? 'explicit';
  const library = new MeshLibrary(source.directory);
  try {
    const made = buildToolingDeck(tooling, solver, { library, file: TOOLING_NAME });
    const files = [...library.contents];
    return {
      name: `${tooling.shape} tooling, ${tooling.symmetry} model`,
      stored: { nominal, slots, solver, meshes: files.map(([name, content]) => [name, content.toString('base64')]) },
      inputs,
      nominal: made,
      files,
      forceFactors: wholePartForceFactors(tooling),
    };
  } catch (error) {
    if (error instanceof ToolingError) source.report([...path, ...error.path], error.problem);
    source.stopOnProblems();
    throw error;
  }
}

function readToolingFile(name: string, solver: SolverName | undefined, context: ModelContext): BaseDeck {
  const source = YamlSource.fromFile(locateFile(name, ['model', 'tooling'], context.source));
  const base = readTooling(source.data ?? null, [], solver, { ...context, source });
  const meshes = base.files.map(([mesh, content]): BaseDeck['files'][number] => [
    isAbsolute(mesh) ? mesh : join(dirname(name), mesh),
    content,
  ]);
  return { ...base, name: `${basename(name)}, ${base.name}`, files: [[name, Buffer.from(source.text)], ...meshes] };
}

export const readToolingModel: ModelKind = async (block, context) => {
  const written = readWith(toolingModelSchema, block, ['model'], context.source);
  if (!written) return undefined;
  const { tooling, solver } = written;
  const base =
    typeof tooling === 'string'
      ? readToolingFile(tooling, solver, context)
      : readTooling(tooling, ['model', 'tooling'], solver, context);
  return planModelOf(base, written, solverSettingsOf(written), context);
};
