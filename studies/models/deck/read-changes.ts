// The keys of the `model` block that change a deck, wherever the deck comes from.
import { basename } from 'node:path';
import { z } from 'zod';
import { buildModel } from '../../../src/deck/build-model.js';
import { sameValue, type Deck } from '../../../src/deck/deck.js';
import { LIMITS } from '../../../src/deck/limits.js';
import { parseDeck } from '../../../src/deck/read.js';
import { sensitivityOf } from '../../../src/deck/sensitivity.js';
import { checkPath, withValues, type Setting } from '../../../src/deck/set-values.js';
import { formatProblem, InputError } from '../../../src/errors.js';
import { readText } from '../../../src/text/decode.js';
import { suggest } from '../../../src/text/suggest.js';
import { blendDecks } from '../../../src/tooling/blend.js';
import type { Expression } from '../../formulas/expression.js';
import { expecting, formulaText, namedBlock } from '../../../src/text/yaml-schema.js';
import type { YamlSource } from '../../../src/text/yaml-source.js';
import type { ModelContext } from '../model-kind.js';
import { locateFile, readInput } from './read-inputs.js';
import type { DeckRecipe, StoredDeck, Target } from './recipe.js';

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
  files: [string, Uint8Array][];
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

function readShape(name: string, deck: Deck, source: YamlSource): StoredDeck {
  const file = locateFile(name, ['model', 'blend', name], source);
  const text = readText(file, LIMITS.bytes);
  // This refuses a deck of another topology.
  blendDecks(deck, [{ target: parseDeck(text, file), weight: 0 }]);
  return { file: basename(file), text };
}

function readTarget(xpath: string, length: number | undefined, deck: Deck, source: YamlSource): Target {
  const problem = checkPath(deck, xpath, length === undefined ? 1 : new Array(length).fill(1));
  if (problem) source.report(['model', 'set', xpath], problem.replace(`the path ${xpath}`, 'this path'));
  return { path: xpath, length };
}

/** Reads the changes, and checks each against the deck. */
export function readChanges(written: WrittenChanges, deck: Deck, context: ModelContext): Changes {
  const { source } = context;
  const inputs = (['parameters', 'blend', 'set'] as const).flatMap((key) =>
    Object.entries(written[key]).flatMap(([name, texts]) =>
      [texts].flat().map((text) => readInput(text, ['model', key, name], context)),
    ),
  );
  const shapes = Object.keys(written.blend).map((name) => [name, readShape(name, deck, source)] as const);
  return {
    inputs,
    parameters: Object.keys(written.parameters).map((name) => parameterId(name, deck, source)),
    blends: shapes.map(([, shape]) => shape),
    targets: Object.entries(written.set).map(([xpath, texts]) =>
      readTarget(xpath, Array.isArray(texts) ? texts.length : undefined, deck, source),
    ),
    files: shapes.map(([name, { text }]) => [name, Buffer.from(text)]),
  };
}

function problemsWith(deck: Deck, settings: Setting[]): string[] {
  try {
    buildModel(withValues(deck, settings));
    return [];
  } catch (error) {
    if (error instanceof InputError) return error.problems.map(formatProblem);
    throw error;
  }
}

/** Where the deck is sound until the plan sets it, the fault is the plan's: this reports the line that breaks it. */
export function blameSettings(deck: Deck, settings: Setting[], source: YamlSource): void {
  if (settings.length === 0 || problemsWith(deck, settings).length === 0 || problemsWith(deck, []).length > 0) return;
  for (const [index, { path, value }] of settings.entries()) {
    const [problem] = problemsWith(deck, settings.slice(0, index + 1));
    if (problem) return source.report(['model', 'set', path], `its nominal value, ${value}, does not fit: ${problem}`);
  }
}
