// What `numpress deck check --json` prints.
import { extentOf, type Vec3 } from '../mesh/triangle-mesh.js';
import { LoadHistory, peakOf, type Load } from '../model/curve.js';
import { yieldStress } from '../model/material.js';
import type { Model, SheetPart, SolverName, Stage, ToolDrive } from '../model/model.js';
import { CAPABILITIES, chooseSolver } from '../model/solvers.js';
import { buildModel } from './build-model.js';
import type { Deck } from './tree/deck.js';
import { readDeck } from './read.js';
import { sensitivityOf } from './sensitivity.js';

export interface DeckSummary {
  title: string;
  solver: SolverName;
  sheet: { nodes: number; elements: number; size: Vec3; parts: PartSummary[] };
  tools: { name: string; nodes: number; elements: number }[];
  stages: StageSummary[];
  sensitivity: { method: string; parameters: string[] };
  warnings: string[];
}

export interface PartSummary {
  name: string;
  type: string;
  elements: number;
  material: string;
  thickness: number;
  yield_criterion: string;
  hardening: string;
  initial_yield: number;
}

export interface StageSummary {
  name: string;
  start: number;
  end: number;
  fixed_nodes: number;
  driven_nodes: number;
  loaded_nodes: number;
  pressures: { part: string; peak: number }[];
  /** Along an axis with no entry, a tool is fixed. */
  tools: { name: string; drives: DriveSummary[] }[];
  contacts: { tool: string; part: string; stick: boolean; friction: number }[];
}

export type DriveSummary = { axis: string } & ({ travel: number } | { peak_force: number });

/** Checks a deck, and tells what it describes. Throws an `InputError`. */
export function summariseDeck(deck: Deck, asked?: SolverName): DeckSummary {
  const { model, warnings } = buildModel(deck, asked);
  const { sheet } = model;
  const { method, parameters } = sensitivityOf(deck);
  const solver = chooseSolver(model, asked);
  if (model.solver && model.solver !== solver) {
    warnings.unshift(`${deck.file}:${deck.root.line}: the deck was written for the ${model.solver} solver (PTYPE)`);
  }
  const counts = { nodes: sheet.nodeIds.length, elements: sheet.elementIds.length };
  return {
    title: model.title,
    solver,
    sheet: { ...counts, size: extentOf(sheet), parts: sheet.parts.map(summarisePart) },
    tools: model.tools.map(({ name, nodeIds, elementIds }) => ({
      name,
      nodes: nodeIds.length,
      elements: elementIds.length,
    })),
    stages: model.stages.map((stage) => summariseStage(stage, model, solver)),
    sensitivity: { method, parameters: parameters.map(({ id }) => id) },
    warnings,
  };
}

function summarisePart({ name, kind, elementCount, material }: SheetPart): PartSummary {
  return {
    name,
    type: kind,
    elements: elementCount,
    material: material.name,
    thickness: material.thickness,
    yield_criterion: material.criterion.type,
    hardening: material.hardening.type,
    initial_yield: yieldStress(material.hardening, 0),
  };
}

function summariseStage(stage: Stage, { sheet, tools }: Model, solver: SolverName): StageSummary {
  const nodesIn = (loads: { node: number }[]): number => new Set(loads.map(({ node }) => node)).size;
  const historyOf = (load: Load): LoadHistory =>
    new LoadHistory(load, stage, { ramp: 0, fallsAtEnd: CAPABILITIES[solver].elasticity });
  const summariseDrive = (drive: ToolDrive, axis: number): DriveSummary[] => {
    if (drive.type === 'fixed') return [];
    if (drive.type === 'force') return [{ axis: 'xyz'[axis], peak_force: peakOf(drive.loads.map(historyOf), stage) }];
    return [{ axis: 'xyz'[axis], travel: historyOf(drive.load).integralFrom(stage.start) }];
  };
  return {
    name: stage.name,
    start: stage.start,
    end: stage.end,
    fixed_nodes: stage.fixedDofs.filter(Boolean).length,
    driven_nodes: nodesIn(stage.nodeVelocities),
    loaded_nodes: nodesIn(stage.nodeForces),
    pressures: stage.pressures.map((load) => ({
      part: sheet.parts[load.part].name,
      peak: peakOf([historyOf(load)], stage),
    })),
    tools: tools.map(({ name }, tool) => ({ name, drives: stage.toolDrives[tool].flatMap(summariseDrive) })),
    contacts: stage.contact.pairs.map(({ tool, part, stick, friction }) => ({
      tool: tools[tool].name,
      part: sheet.parts[part].name,
      stick,
      friction: friction?.coefficient ?? 0,
    })),
  };
}

/** What `numpress deck check` does. The warnings are those for `solver`. Throws an `InputError`. */
export function checkDeck(file: string, solver?: SolverName): DeckSummary {
  return summariseDeck(readDeck(file), solver);
}
