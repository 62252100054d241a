import { formatProblem } from '../errors.js';
import { extentOf } from '../mesh/triangle-mesh.js';
import type { Material } from '../model/material.js';
import type { Model, SolverName } from '../model/model.js';
import { chooseSolver } from '../model/solvers.js';
import { Findings } from '../text/problem-list.js';
import { checkGrammar } from './grammar/check.js';
import { PROJECT } from './grammar/grammar.js';
import { Bodies } from './model/bodies.js';
import { warnOfMaterial } from './model/material-warnings.js';
import { buildMaterial } from './model/materials.js';
import { buildStages } from './model/stages.js';
import { Names, View } from './model/view.js';
import { linkParameters } from './sensitivity.js';
import type { Deck } from './tree/deck.js';

/** A double has no more digits than this. */
const MOST_DIGITS = 17;

/**
 * Checks every range, reference and condition of a deck, and gives what a solver takes. Throws an `InputError`.
 * Only the warnings depend on `solver`, which defaults to the deck's PTYPE and then to Explicit.
 */
export function buildModel(deck: Deck, solver?: SolverName): { model: Model; warnings: string[] } {
  const findings = new Findings(deck.file);
  checkGrammar(deck, findings);
  const model = assembleModel(deck, findings, solver);
  findings.errors.throwIfAny();
  return { model, warnings: [...(deck.warnings ?? []), ...findings.warnings.list().map(formatProblem)] };
}

/** Runs the checks that the grammar cannot express. The model is valid only if `findings` has no errors afterwards. */
export function assembleModel(deck: Deck, findings: Findings, asked?: SolverName): Model {
  const project = new View(deck.root, PROJECT, findings);
  const ownSolver = (project.text('PTYPE') || undefined) as SolverName | undefined;
  const solver = chooseSolver({ solver: ownSolver }, asked);
  const firstStage = project.child('STAGE');
  const materialViews = firstStage.child('MATERIALS').children('MATERIAL');
  const materials = materialViews.map(buildMaterial);
  const materialNames = new Names<Material>('MATERIAL');
  materialViews.forEach((view, i) => materialNames.add(view, materials[i]));
  const bodies = new Bodies(firstStage, materialNames, findings);
  const { sheet, tools } = bodies;
  const used = new Set(sheet.parts.map((part) => part.material));
  const sheetSize = Math.max(...extentOf(sheet));
  materials.forEach(
    (material, i) => used.has(material) && warnOfMaterial(materialViews[i], material, sheetSize, solver),
  );
  linkParameters(deck.root, findings);
  return {
    title: project.text('TITLE'),
    author: project.text('AUTHOR'),
    created: project.text('CRDATE'),
    solver: ownSolver,
    outputPrecision: Math.min(project.number('OUTPUT_PRECISION'), MOST_DIGITS),
    consoleOutput: project.flag('CONSOLE_OUTPUT'),
    sheet,
    tools,
    stages: buildStages(project.children('STAGE'), bodies, solver),
  };
}
