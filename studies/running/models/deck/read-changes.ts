// The keys of the `model` block that change a deck, wherever the deck comes from.
import { z } from 'zod';
import { buildModel } from '../../../../src/deck/build-model.js';
import { sensitivityOf } from '../../../../src/deck/sensitivity.js';
import { checkPath, withValues, type Setting } from '../../../../src/deck/set-values.js';
import { sameValue, type Deck } from '../../../../src/deck/tree/deck.js';
import { attempt, formatProblem, InputError } from '../../../../src/errors.js';
import { suggest } from '../../../../src/text/names.js';
import { expecting, formulaText, namedBlock } from '../../../../src/text/yaml-schema.js';
import type { YamlSource } from '../../../../src/text/yaml-source.js';
import { blendDecks } from '../../../../src/tooling/blend.js';
import type { Expression } from '../../../plan/formulas/expression.js';
import { locateFile, readInput, type ModelContext, type NamedFile } from '../../../plan/plan-model.js';
import type { DeckRecipe, Target } from './recipe.js';
import { readDeckFile, type DeckFile } from './stored-deck.js';

const setValue = z.union([formulaText(), z.array(formulaText())], expecting('a formula, or a list of formulas'));

export const CHANGES_SHAPE = {
  set: namedBlock(setValue, '//FRICTION/@COEFF: friction').describe(
    'Values to set in the deck, each named by its XPath.',
  ),
  parameters: namedBlock(formulaText(), 'par1: friction - 0.162').describe(
    'How much each PARAMETER of the deck has grown, by its ID.',
  ),
  blend: namedBlock(formulaText(), 'wide-die.xml: shape').describe(
    'How far the nodes move towards those of another deck, by its file: 0 to 1.',
  ),
};

export type WrittenChanges = z.output<z.ZodObject<typeof CHANGES_SHAPE>>;

export interface Changes extends Omit<DeckRecipe, 'base'> {
  /** In the recipe's order. */
  inputs: Expression[];
  files: NamedFile[];
}

function parameterId(name: string, deck: Deck, source: YamlSource): string {
  const ids = sensitivityOf(deck).parameters.map(({ id }) => id);
  const id = ids.find((each) => sameValue(each, name));
  if (id === undefined) {
    const advice = ids.length ? suggest(name, ids) : 'it has no SENSITIVITY block, so use set';
    source.report(['model', 'parameters', name], `the deck has no such PARAMETER; ${advice}`);
  }
  return id ?? name;
}

function readShape(name: string, deck: Deck, source: YamlSource): DeckFile {
  const shape = readDeckFile(name, locateFile(name, ['model', 'blend', name], source));
  // This refuses a deck of another topology.
  blendDecks(deck, [{ target: shape.deck, weight: 0 }]);
  return shape;
}

type SetValue = WrittenChanges['set'][string];

/** The formulas for a path. A list that is too long for it may have decimal commas. */
function readSetting(xpath: string, written: SetValue, deck: Deck, source: YamlSource): SetValue {
  const path = ['model', 'set', xpath];
  const problem = checkPath(deck, xpath, Array.isArray(written) ? written.map(() => 1) : 1);
  if (!problem) return written;
  const reading = source.takeDecimalCommas(path);
  if (reading) return readSetting(xpath, reading as SetValue, deck, source);
  source.report(path, problem.replace(`the path ${xpath}`, 'this path'));
  return written;
}

/** Reads the changes, and checks each against the deck. */
export function readChanges(written: WrittenChanges, deck: Deck, context: ModelContext): Changes {
  const { source } = context;
  const set = Object.entries(written.set).map(
    ([xpath, value]) => [xpath, readSetting(xpath, value, deck, source)] as const,
  );
  const blocks = { parameters: Object.entries(written.parameters), blend: Object.entries(written.blend), set };
  const inputs = Object.entries(blocks).flatMap(([key, entries]) =>
    entries.flatMap(([name, texts]) => [texts].flat().map((text) => readInput(text, ['model', key, name], context))),
  );
  const shapes = blocks.blend.flatMap(([name]) => source.attempt(() => readShape(name, deck, source)) ?? []);
  return {
    inputs,
    parameters: blocks.parameters.map(([name]) => parameterId(name, deck, source)),
    blends: shapes.map(({ stored }) => stored),
    targets: set.map(([path, texts]): Target => ({ path, length: Array.isArray(texts) ? texts.length : undefined })),
    files: shapes.flatMap(({ files }) => files),
  };
}

function problemsWith(deck: Deck, settings: Setting[]): string[] {
  const built = attempt(InputError, () => buildModel(withValues(deck, settings)));
  return built instanceof InputError ? built.problems.map(formatProblem) : [];
}

/** Where the deck is sound until the plan sets it, the fault is the plan's: this reports the line that breaks it. */
export function reportBadSetting(deck: Deck, settings: Setting[], source: YamlSource): void {
  if (settings.length === 0 || problemsWith(deck, settings).length === 0 || problemsWith(deck, []).length > 0) return;
  for (const [index, { path, value }] of settings.entries()) {
    const [problem] = problemsWith(deck, settings.slice(0, index + 1));
    if (problem) return source.report(['model', 'set', path], `its nominal value, ${value}, does not fit: ${problem}`);
  }
}
