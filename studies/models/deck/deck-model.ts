import { existsSync } from 'node:fs';
import { basename, isAbsolute, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { z } from 'zod';
import { chooseSolver } from '../../../solvers/solve.js';
import { buildModel } from '../../../src/deck/build-model.js';
import type { Deck } from '../../../src/deck/deck.js';
import { LIMITS } from '../../../src/deck/limits.js';
import { parseDeck } from '../../../src/deck/read.js';
import { checkPath, withValues, type Setting } from '../../../src/deck/set-values.js';
import { formatProblem, InputError } from '../../../src/errors.js';
import type { Model } from '../../../src/model/model.js';
import { checkMeasure, MEASURES } from '../../../src/results/measures/measures.js';
import { readText } from '../../../src/text/decode.js';
import type { Expression } from '../../formulas/expression.js';
import { evaluateAt } from '../../formulas/interpreter.js';
import { packagePath } from '../../package.js';
import { readFormula } from '../../plan/read-formula.js';
import { expecting, formulaText, namedBlock, readWith, section } from '../../plan/schema.js';
import type { PlanSource } from '../../plan/source.js';
import { counted } from '../../summary/words.js';
import { fingerprintOf, solverFingerprint } from '../fingerprint.js';
import type { ModelContext, ModelKind } from '../model-kind.js';
import { settingsFor, type DeckRunSettings, type Target } from './runner.js';
import { SOLVER_SHAPE, solverSettingsOf, type SolverSettings } from './solver-settings.js';
import { timeTrialRun } from './trial-run.js';

const setValue = z.union([formulaText(), z.array(formulaText())], expecting('a formula, or a list of formulas'));
const schema = section({
  deck: z.string(expecting("the path of a deck, from the plan's folder")),
  set: namedBlock(setValue, '//FRICTION/@COEFF: friction'),
  ...SOLVER_SHAPE,
});

/** Reads the `set` block, and checks each XPath against the deck. */
function readTargets(set: z.output<typeof schema>['set'], deck: Deck, context: ModelContext): [Target[], Expression[]] {
  const { source, vocabulary, nominal } = context;
  const inputs: Expression[] = [];
  const targets = Object.entries(set).map(([xpath, written]) => {
    const path = ['model', 'set', xpath];
    for (const text of [written].flat()) {
      const formula = readFormula(text, { source, path, vocabulary });
      if (formula) inputs.push(formula);
      const value = formula ? evaluateAt(formula, nominal) : 0;
      if (!Number.isFinite(value))
        source.report(path, `${text} gives ${value} at the nominal values; check the formula`);
    }
    const length = Array.isArray(written) ? written.length : undefined;
    const problem = checkPath(deck, xpath, length === undefined ? 1 : new Array(length).fill(1));
    if (problem) source.report(path, problem.replace(`the path ${xpath}`, 'this path'));
    return { path: xpath, length };
  });
  return [targets, inputs];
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
function blameSettings(deck: Deck, settings: Setting[], source: PlanSource): void {
  if (problemsWith(deck, []).length > 0) return;
  for (const [index, { path, value }] of settings.entries()) {
    const [problem] = problemsWith(deck, settings.slice(0, index + 1));
    if (problem) return source.report(['model', 'set', path], `its nominal value, ${value}, does not fit: ${problem}`);
  }
}

function describe(file: string, model: Model, { options, formingLimit }: SolverSettings, used: string[]): string {
  const limit = used.includes('fld_margin') ? `, ${formingLimit.type} forming limit curve` : '';
  const elements = counted(model.sheet.elementIds.length, 'sheet element');
  return `${file}, ${elements}, ${chooseSolver(model, options.solver)} solver${limit}`;
}

export const readDeckModel: ModelKind = async (block, context) => {
  const { source, nominal } = context;
  const written = readWith(schema, block, ['model'], source);
  if (!written) return undefined;
  const file = isAbsolute(written.deck) ? written.deck : join(source.directory, written.deck);
  if (!existsSync(file)) source.report(['model', 'deck'], `there is no file ${file}; paths start at the plan's folder`);
  source.stopOnProblems();

  const text = readText(file, LIMITS.bytes);
  const deck = parseDeck(text, file);
  const [targets, inputs] = readTargets(written.set, deck, context);
  source.stopOnProblems();

  const solving = solverSettingsOf(written);
  const settings = settingsFor(
    targets,
    inputs.map((formula) => evaluateAt(formula, nominal)),
  );
  if (problemsWith(deck, settings).length > 0) blameSettings(deck, settings, source);
  source.stopOnProblems();
  const { model, warnings } = buildModel(withValues(deck, settings), solving.options.solver);

  // Neither the results nor their fingerprint may depend on where the study was started from.
  const name = basename(file);
  const runSettings: DeckRunSettings = { file: name, text, targets, ...solving };
  return {
    describe: (used) => describe(name, model, solving, used),
    warnings,
    inputs,
    functions: [...MEASURES.keys()],
    checkOutput: (request) => checkMeasure(model, request.name, request.args),
    noise: 1e-5,
    fingerprint: fingerprintOf(solverFingerprint(), text, JSON.stringify({ targets, ...solving })),
    files: new Map([[written.deck, Buffer.from(text)]]),
    runner: { module: pathToFileURL(packagePath('dist/studies/models/deck/runner.js')).href, settings: runSettings },
    estimateSeconds: () => timeTrialRun(model, solving.options),
  };
};
