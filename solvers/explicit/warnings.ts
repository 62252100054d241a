// What makes a finished run doubtful, in an engineer's words.
import type { Model } from '../../src/model/model.js';
import { finalFrame, type EnergyBalance, type SolveResult } from '../../src/results/result.js';
import { rounded } from '../../src/text/wording.js';
import { facingAway, idleToolWarnings, MAX_PENETRATION, percent, sheetWarnings } from '../common/warnings.js';
import type { PairRecord } from './contact-pairs.js';
import type { StageRun } from './stage-run.js';
import type { Tools } from './tools.js';

const MAX_KINETIC_SHARE = 0.1;
/** A stage that does less of the run's work, such as closing the holder, shapes nothing. */
const NEGLIGIBLE_WORK = 0.02;
const MAX_IMBALANCE = 0.05;
const MAX_ADDED_MASS = 0.05;
/** As shares of the blank's thickness. */
const MAX_STARTING_OVERLAP = 0.25;
const MAX_SQUEEZE = 0.03;

function pairWarnings({ sheet, tools }: Model, record: PairRecord): string[] {
  const { pair, cappedPenalty, startingOverlap, deepest } = record;
  const tool = `tool "${tools[pair.tool].name}"`;
  const { thickness } = sheet.parts[pair.part].material;
  return [
    cappedPenalty !== undefined &&
      `the PENALTY ${pair.penalty} of ${tool} is stiffer than the time step bears, and was capped at about ${rounded(cappedPenalty, 3)}.`,
    startingOverlap > MAX_STARTING_OVERLAP * thickness &&
      `the sheet starts ${rounded(startingOverlap, 3)} inside ${tool}, and was eased out. Tools belong half a thickness from the mid-surface: move them with INITIAL_SHIFT.`,
    deepest > MAX_PENETRATION * thickness &&
      `the sheet penetrates ${tool} by ${percent(deepest / thickness)} of its thickness. Raise the PENALTY, or widen the gap between the tools.`,
    record.sankTooDeep &&
      `nodes penetrated ${tool} deeper than DSAFE, and then passed through it. Raise the PENALTY or DSAFE.`,
    record.metFromBehind && facingAway(tools[pair.tool].name),
  ].filter((warning) => warning !== false);
}

/** The kinetic energy that a stage adds, over its work. Its start is left out: any motion is large beside no work. */
function kineticShare({ history, energy }: SolveResult, stage: number, cameToRest: boolean): number {
  const before = history.findLast((point) => point.stage < stage)?.energy;
  const gains = (kind: keyof EnergyBalance): number[] =>
    history
      .filter((point) => point.stage === stage)
      .map((point) => (point.energy?.[kind] ?? 0) - (before?.[kind] ?? 0));
  const [works, kinetics] = [gains('external'), gains('kinetic')];
  const largest = Math.max(...works);
  if (largest <= NEGLIGIBLE_WORK * Math.abs(energy?.external ?? 0)) return 0;
  // An elastic sheet that has come to rest does not remember how fast it was loaded.
  if (cameToRest && Math.max(0, ...gains('plastic').slice(0, -1)) === 0) return 0;
  return Math.max(0, ...works.map((work, k) => (work > 0.2 * largest ? kinetics[k] / work : 0)));
}

function stageWarnings(result: SolveResult, run: StageRun, index: number, wantedMass: number): string[] {
  const { stage, stepper, ending } = run;
  const kinetic = kineticShare(result, index, ending === 'at rest') / (1 + wantedMass);
  const fixedStep = stage.stepping.step ?? 0;
  return [
    ...run.contact.records().flatMap((record) => pairWarnings(result.model, record)),
    ...[...run.pinches.squeezes.values()].map(({ tools, share }) => {
      const [a, b] = tools.map((tool) => result.model.tools[tool].name);
      return (
        share > MAX_SQUEEZE &&
        `the sheet is ${percent(share)} thicker than the gap between tools "${a}" and "${b}", and neither can give way. A shell cannot be ironed, so the PENALTY sets their grip. Widen the gap, or drive one of them by a force.`
      );
    }),
    kinetic > MAX_KINETIC_SHARE &&
      `the kinetic energy reaches ${percent(kinetic)} of the work done, so inertia shapes the result. Slow the tools and loads down.`,
    fixedStep > stepper.stableSoFar &&
      `DTIME ${fixedStep} is over the step that is sure to be stable, ${rounded(stepper.stableSoFar, 5)}. Leave it out, or lower it.`,
    ending === 'restless' && 'the sheet did not come to rest. It may be collapsing under its loads.',
    ending === 'unsupported' &&
      'nothing holds the sheet against its loads, so it has no equilibrium and is still moving.',
  ]
    .filter((warning) => warning !== false)
    .map((warning) => `In stage "${stage.name}", ${warning}`);
}

function toolWarnings(result: SolveResult, tools: Tools): string[] {
  const [impulses, stops] = [tools.read('impulse'), tools.read('hasStopped')];
  const finalForces = finalFrame(result).tools.map(({ force }) => force);
  const isZero = (vector: readonly number[]): boolean => vector.every((component) => component === 0);
  const closed = result.model.tools.filter((_, tool) => !isZero(stops[tool]));
  const { kinetic = 0, elastic = 0 } = result.energy ?? {};
  const wasLetGo = finalForces.every(isZero) && !impulses.every(isZero) && kinetic > 1e-3 * elastic;
  return [
    ...idleToolWarnings(result.model, tools.stops.all, (tool) => !isZero(impulses[tool])),
    ...closed.map(
      ({ name }) => `The sheet drew out from under tool "${name}", which then closed on the tool opposite.`,
    ),
    wasLetGo &&
      'The tools have let go of the sheet, and it still vibrates. For its shape at rest, end with a stage that has no contact pairs.',
  ].filter((warning) => warning !== false);
}

/** `isMassWanted` says that the caller asked for the added mass, and allows for it. */
export function warningsOf(result: SolveResult, runs: StageRun[], tools: Tools, isMassWanted: boolean): string[] {
  const imbalance = Math.abs(result.energy?.imbalance ?? 0);
  const { addedMass = 0 } = result;
  return [
    ...runs.flatMap((run, index) => stageWarnings(result, run, index, isMassWanted ? addedMass : 0)),
    ...toolWarnings(result, tools),
    ...sheetWarnings(finalFrame(result)),
    imbalance > MAX_IMBALANCE &&
      `The energies do not balance: ${percent(imbalance)} is unaccounted for. Lower the time step.`,
    !isMassWanted &&
      addedMass > MAX_ADDED_MASS &&
      `Mass scaling added ${percent(addedMass)} to the sheet's mass. Check that a shorter least time step gives the same result.`,
  ].filter((warning) => warning !== false);
}
