import type { OutputGroups, SolverName, Stage, Stepping } from '../../model/model.js';
import type { Bodies } from './bodies.js';
import { type Clock, clockOf } from './clock.js';
import { ConditionReader } from './conditions.js';
import { buildContact } from './contact.js';
import { Curves } from './curves.js';
import { checkNamesDiffer, type View } from './view.js';

export function buildStages(views: readonly View[], bodies: Bodies, solver: SolverName): Stage[] {
  checkNamesDiffer(views);
  let clock: Clock | undefined;
  return views.map((view, stage) => {
    const control = view.child('CONTROL');
    const output = control.child('OUTPUT');
    const previousEnd = clock ? clock.end + clock.offset : -Infinity;
    clock = clockOf(control.child('TIME'), clock);
    return {
      name: view.text('ID'),
      start: Math.max(previousEnd, clock.start + clock.offset),
      end: clock.end + clock.offset,
      stepping: steppingOf(control.child('TIME_INTEGRATION')),
      output: { groups: groupsOf(output), frequency: output.child('FREQ').number() },
      track: trackOf(control.child('TRACK'), bodies),
      ...new ConditionReader(bodies, new Curves(view, clock), solver).read(view.child('CONDITIONS')),
      contact: buildContact(view.child('CONTACT_PAIRS'), bodies, solver, stage === 0),
    };
  });
}

function steppingOf(view: View): Stepping {
  return {
    adaptive: view.text('TYPE') === 'auto',
    step: view.child('DTIME').optionalNumber(),
    stepsBetweenEstimates: view.child('NCDLT').number(),
    stepScale: view.child('DTSCAL').number(),
    maxIterations: view.child('MITER').number(),
    forceTolerance: view.child('TOLEF').number(),
    velocityTolerance: view.child('TOLEV').number(),
    implicitness: view.child('ACOEF').number(),
  };
}

function groupsOf(view: View): OutputGroups {
  return {
    position: view.flag('POSITION'),
    velocity: view.flag('VELOCITY'),
    reaction: view.flag('REACTION'),
    contact: view.flag('CONTACT'),
    stress: view.flag('STRESS'),
    strain: view.flag('STRAIN'),
    strainRate: view.flag('STRAINRATE'),
    thickness: view.flag('THICKNESS'),
  };
}

function trackOf(view: View, bodies: Bodies): Stage['track'] {
  if (!view.present) return undefined;
  const nodes = view.children('NODE').flatMap((entry) => {
    const place = bodies.findNode(entry);
    if (place && place.sheetNode === undefined) {
      entry.error('track', `node ${entry.number()} is not on the sheet, and only the sheet can be tracked`);
    }
    return place?.sheetNode ?? [];
  });
  const elements = view.children('ELEMENT').flatMap((entry) => bodies.findSheetElement(entry) ?? []);
  return { groups: groupsOf(view), nodes, elements };
}
