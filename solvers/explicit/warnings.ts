// What makes a finished run doubtful, in an engineer's words.
import type { Model } from '../../src/model/model.js';
import type { EnergyBalance, Frame, HistoryPoint } from '../../src/results/result.js';
import { sheetWarnings } from '../sheet-warnings.js';
import type { PairRecord } from './contact-pairs.js';
import type { Simulation } from './simulation.js';
import type { StageRun } from './stage-run.js';

const MAX_KINETIC_SHARE = 0.1;
const MAX_IMBALANCE = 0.05;
const MAX_ADDED_MASS = 0.05;
/** As shares of the blank's thickness. */
const MAX_PENETRATION = 0.25;
const MAX_STARTING_OVERLAP = 0.25;

const percent = (share: number): string => `${Number((100 * share).toPrecision(2))} %`;
const brief = (value: number): number => Number(value.toPrecision(3));

function pairWarnings({ sheet, tools }: Model, record: PairRecord): string[] {
  const { pair, cappedPenalty, startingOverlap, deepest } = record;
  const tool = `tool "${tools[pair.tool].name}"`;
  const { thickness } = sheet.parts[pair.part].material;
  return [
    cappedPenalty !== undefined &&
      `the PENALTY ${pair.penalty} of ${tool} is stiffer than the time step bears, and was capped at about ${brief(cappedPenalty)}.`,
    startingOverlap > MAX_STARTING_OVERLAP * thickness &&
      `the sheet starts ${brief(startingOverlap)} inside ${tool}, and was eased out. Tools belong half a thickness from the mid-surface: move them with INITIAL_SHIFT.`,
    deepest > MAX_PENETRATION * thickness &&
      `the sheet penetrates ${tool} by ${percent(deepest / thickness)} of its thickness. Raise the PENALTY, or widen the gap between the tools.`,
    record.sankTooDeep &&
      `nodes penetrated ${tool} deeper than DSAFE, and then passed through it. Raise the PENALTY or DSAFE.`,
    record.metFromBehind &&
      `${tool} faces the wrong way: the sheet meets its back, and passes through. Reverse the order of its elements' nodes, so that their normals point at the sheet.`,
  ].filter((warning) => warning !== false);
}

/** The start is left out: any motion is large beside no work. */
function kineticShare(history: HistoryPoint[]): number {
  const energies = history.flatMap((point) => point.energy ?? []);
  const largest = Math.max(0, ...energies.map(({ external }) => external));
  const underWay = energies.filter(({ external }) => external > 0.2 * largest);
  return Math.max(0, ...underWay.map(({ kinetic, external }) => kinetic / external));
}

export function stageWarnings(simulation: Simulation, run: StageRun, history: HistoryPoint[]): string[] {
  const { stage, stepper, ending } = run;
  const [first, last] = [history[0].energy?.plastic ?? 0, history[history.length - 1].energy?.plastic ?? 0];
  // An elastic sheet that has come to rest does not remember how fast it was loaded.
  const kinetic = ending === 'at rest' && last <= first ? 0 : kineticShare(history);
  const fixedStep = stage.stepping.step ?? 0;
  return [
    ...run.contact.records().flatMap((record) => pairWarnings(simulation.model, record)),
    ...simulation.tools
      .idleTools()
      .map(
        ({ name }) =>
          `tool "${name}" never reached the sheet. Check the sign of its force, its contact pair, and that it faces the sheet.`,
      ),
    kinetic > MAX_KINETIC_SHARE &&
      `the kinetic energy reaches ${percent(kinetic)} of the work done, so inertia shapes the result. Slow the tools and loads down.`,
    fixedStep > stepper.stableSoFar &&
      `DTIME ${fixedStep} is over the step that is sure to be stable, ${brief(stepper.stableSoFar)}. Leave it out, or lower it.`,
    ending === 'restless' && 'the sheet did not come to rest. It may be collapsing under its loads.',
    ending === 'unsupported' &&
      'nothing holds the sheet against its loads, so it has no equilibrium and is still moving.',
  ]
    .filter((warning) => warning !== false)
    .map((warning) => `In stage "${stage.name}", ${warning}`);
}

export function finalWarnings({ sheet }: Model, frame: Frame, energy: EnergyBalance, addedMass: number): string[] {
  return [
    ...sheetWarnings(sheet, frame),
    Math.abs(energy.imbalance) > MAX_IMBALANCE &&
      `The energies do not balance: ${percent(Math.abs(energy.imbalance))} is unaccounted for. Lower the time step.`,
    addedMass > MAX_ADDED_MASS &&
      `Mass scaling added ${percent(addedMass)} to the sheet's mass. Check that a shorter least time step gives the same result.`,
  ].filter((warning) => warning !== false);
}
