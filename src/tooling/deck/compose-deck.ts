import { block, deckOf, leaf, meshBlocks, pointBlocks } from '../../deck/tree/compose.js';
import type { Block, Deck } from '../../deck/tree/deck.js';
import type { TriangleMesh } from '../../mesh/triangle-mesh.js';
import type { Polyline } from '../../model/polyline.js';
import type { SheetMaterial } from '../input/materials.js';
import { mirroredAxes, wholePartForceFactors, type Tooling } from '../input/schema.js';
import type { Press } from '../press/press.js';
import { MATERIAL_ID, materialBlock } from './material-block.js';
import type { Settings } from './settings.js';

export interface Setup {
  tooling: Tooling;
  material: SheetMaterial;
  blank: TriangleMesh;
  press: Press;
  /** Nodes of the blank that a draw bead locks. */
  clampedNodes: number[];
  settings: Settings;
}

const SHEET = 'sheet';
const FRAMES = 10;
const TIME_STEP_SCALE = 0.8;
/** For each mirrored axis: the translation across the plane, and the two rotations that would kink the sheet there. */
const SYMMETRY_DOFS = [
  [1, 5, 6],
  [2, 4, 6],
];
const ALL_DOFS = [1, 2, 3, 4, 5, 6];

export function composeDeck(setup: Setup, file?: string): Deck {
  const { tooling, settings } = setup;
  const attributes = {
    TITLE: tooling.title ?? `${tooling.shape}, ${tooling.symmetry} model, in mm, g, ms and N`,
    PTYPE: settings.solver,
    OUTPUT_PRECISION: 6,
  };
  const stages = [formingStage(setup), tooling.process.springback ? springbackStage(setup) : undefined];
  return deckOf(block('PROJECT', attributes, stages), file);
}

function formingStage(setup: Setup): Block {
  const { tooling, blank, press, material, settings } = setup;
  const { stroke } = settings;
  const held = press.tools.some(({ name }) => name === 'holder');
  const force = tooling.process.holder_force ?? 0;
  const push = (tool: string, curve: string, share: number): Block =>
    leaf('SET', press.direction * share, { ELEMENTS_SET_ID: tool, DOF: 3, CURVE_ID: curve });
  return block('STAGE', { ID: 'forming' }, [
    control(0, stroke.duration, FRAMES, settings.flow?.forceTolerance),
    ...meshBlocks([
      { name: SHEET, type: 'shell', material: MATERIAL_ID, mesh: blank },
      ...press.tools.map((tool) => ({ ...tool, type: 'rigid' as const })),
    ]),
    materialBlock(material, settings),
    block('CONDITIONS', {}, [
      fixedConditions(setup, setup.clampedNodes, ['punch', 'holder']),
      block('VELOCITY_CONDITION', {}, [push('punch', 'punch_speed', 1)]),
      held ? block('FORCE', {}, [push('holder', 'holder_force', 1 / wholePartForceFactors(tooling)[2])]) : undefined,
    ]),
    contactPairs(setup),
    block('CURVE_DEFINITIONS', {}, [
      curve('punch_speed', stroke.speedCurve()),
      held ? curve('holder_force', stroke.forceCurve(typeof force === 'number' ? [[0, force]] : force)) : undefined,
    ]),
  ]);
}

/** Without contact pairs, Explicit settles the part to equilibrium, however long the stage is said to last. */
function springbackStage(setup: Setup): Block {
  const { duration } = setup.settings.stroke;
  return block('STAGE', { ID: 'springback' }, [
    control(duration, 1.1 * duration, 1),
    block('CONDITIONS', {}, [fixedConditions(setup, [], [])]),
  ]);
}

function control(start: number, end: number, frames: number, forceTolerance?: number): Block {
  return block('CONTROL', {}, [
    block('TIME', {}, [leaf('STRTM', start), leaf('ENDTM', end)]),
    block('TIME_INTEGRATION', { TYPE: 'auto' }, [
      leaf('DTSCAL', TIME_STEP_SCALE),
      forceTolerance === undefined ? undefined : leaf('TOLEF', forceTolerance),
    ]),
    block('OUTPUT', { STRAIN: 'yes', STRESS: 'yes', CONTACT: 'yes' }, [leaf('FREQ', frames)]),
  ]);
}

function fixedConditions(
  { tooling, blank, press }: Setup,
  clampedNodes: readonly number[],
  movingTools: string[],
): Block {
  const clamped = new Set(clampedNodes);
  const nodes = Array.from({ length: blank.coordinates.length / 3 }, (_, node) => {
    const planes = mirroredAxes(tooling).filter((axis) => blank.coordinates[3 * node + axis] === 0);
    const dofs = ALL_DOFS.filter(
      (dof) => clamped.has(node) || planes.some((axis) => SYMMETRY_DOFS[axis].includes(dof)),
    );
    return dofs.map((DOF) => block('NODE', { NODE_ID: node + 1, DOF }));
  });
  const tools = press.tools.map(({ name }) =>
    (movingTools.includes(name) ? [1, 2] : [1, 2, 3]).map((DOF) => block('SET', { ELEMENTS_SET_ID: name, DOF })),
  );
  return block('FIXED_CONDITION', {}, [...nodes, ...tools].flat());
}

function contactPairs({ tooling, press, settings: { penalty } }: Setup): Block {
  const { friction } = tooling.process;
  const pairs = press.tools.map(({ name }) => {
    const COEFF = typeof friction === 'number' ? friction : (friction[name] ?? friction.die);
    return block('CONTACT_PAIR', { ID: name, MASTER: name, SLAVE: SHEET, MODEL: 'slip' }, [
      leaf('PENALTY', penalty),
      block('FRICTION', { MODEL: 'Coulomb', COEFF, REG: 'linear', PENALTY: penalty }),
    ]);
  });
  return block('CONTACT_PAIRS', { PENALTY_TYPE: 'standard', THICKNESS: 'yes' }, pairs);
}

function curve(name: string, points: Polyline): Block {
  return block('CURVE', { ID: name, TYPE: 'discrete' }, pointBlocks(points));
}
