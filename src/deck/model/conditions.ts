import type { Load } from '../../model/curve.js';
import type { Pressure, SolverName, Stage, ToolDrive } from '../../model/model.js';
import { CAPABILITIES } from '../../model/solvers.js';
import { listOf, quote } from '../../text/wording.js';
import type { Bodies } from './bodies.js';
import type { Curves } from './curves.js';
import { type Condition, DofConditions, TRANSLATIONS } from './dof-conditions.js';
import type { View } from './view.js';

type Conditions = Pick<Stage, 'fixedDofs' | 'nodeVelocities' | 'nodeForces' | 'pressures' | 'toolDrives'>;

const GROUPS = { FIXED_CONDITION: 'fixed', VELOCITY_CONDITION: 'velocity', FORCE: 'force' } as const;

/** Reads the CONDITIONS of one stage. */
export class ConditionReader {
  private readonly onNodes = new DofConditions((node) => `node ${this.bodies.sheet.nodeIds[node]}`);
  private readonly onTools = new DofConditions((tool) => `the tool ${quote(this.bodies.tools[tool].name)}`);
  private shellNodes?: Set<number>;

  constructor(
    private readonly bodies: Bodies,
    private readonly curves: Curves,
    private readonly solver: SolverName,
  ) {}

  read(view: View): Conditions {
    for (const [group, type] of Object.entries(GROUPS)) {
      for (const entry of view.child(group).children('NODE')) this.addToNode(entry, this.conditionOf(entry, type));
      for (const entry of view.child(group).children('SET')) this.addToSet(entry, this.conditionOf(entry, type));
    }
    const pressures = view.child('PRESSURE').children('SET');
    const conditions: Conditions = {
      fixedDofs: new Uint8Array(this.bodies.sheet.nodeIds.length),
      nodeVelocities: [],
      nodeForces: [],
      pressures: pressures.flatMap((entry) => this.pressureOf(entry) ?? []),
      toolDrives: this.bodies.tools.map((_, t) => [this.driveOf(t, 0), this.driveOf(t, 1), this.driveOf(t, 2)]),
    };
    this.onNodes.forEach((node, dof, condition) => {
      if (condition.type === 'fixed') conditions.fixedDofs[node] |= 1 << dof;
      else
        conditions[condition.type === 'force' ? 'nodeForces' : 'nodeVelocities'].push({ node, dof, ...condition.load });
    });
    return conditions;
  }

  private conditionOf(view: View, type: Condition['type']): Condition | undefined {
    if (type === 'fixed') return { type, view };
    const zero = view.number() === 0;
    const load =
      zero && !view.has('CURVE_ID') ? undefined : type === 'force' ? this.forceOf(view) : this.curves.loadOf(view);
    if (zero && type === 'velocity') return { type: 'fixed', view };
    return load && !Number.isNaN(load.scale) ? { type, view, load } : undefined;
  }

  private forceOf(view: View): Load | undefined {
    const load = this.curves.loadOf(view);
    if (load && !view.has('CURVE_ID')) {
      view.warn('curve', 'this load has no CURVE_ID, so the curve "default", a speed, multiplies it');
    }
    return load;
  }

  private addToNode(view: View, condition?: Condition): void {
    const place = this.bodies.findNode(view, 'NODE_ID');
    if (!place || !condition) return;
    const { sheetNode, tools } = place;
    const node = (): string => `node ${view.number('NODE_ID')}`;
    if (sheetNode !== undefined) this.addToSheet([sheetNode], condition);
    else if (tools.length === 0) view.warn('loose node', `${node()} is in no element, so this condition is ignored`);
    else if (tools.length > 1 && condition.type === 'force') {
      const names = tools.map((tool) => quote(this.bodies.tools[tool].name));
      view.error('set', `${node()} is in the tools ${listOf(names, 'and')}; load one of them with a SET block`);
    } else for (const tool of tools) this.addToTool(tool, condition);
  }

  private addToSet(view: View, condition?: Condition): void {
    const body = this.bodies.sets.find(view, 'ELEMENTS_SET_ID');
    if (!body || !condition) return;
    if (body.isTool) this.addToTool(body.index, condition);
    else if (condition.type !== 'force') this.addToSheet(this.bodies.nodesOfPart(body.index), condition);
    else view.error('set', `${quote(body.name)} is a sheet, and a FORCE on a SET is for tools; use NODE or PRESSURE`);
  }

  private addToSheet(nodes: Iterable<number>, condition: Condition): void {
    const { view, type } = condition;
    const dof = view.number('DOF') - 1;
    if (Number.isNaN(dof) || (type === 'force' && condition.load.scale === 0)) return;
    const turns = dof >= TRANSLATIONS && type !== 'fixed';
    const what = type === 'force' ? 'moment' : 'angular velocity';
    const { title, rotations } = CAPABILITIES[this.solver];
    if (turns && !rotations) view.warn('rotation', `${title} has no rotations, and ignores this ${what}`);
    for (const node of nodes) {
      if (!turns || this.isOnShell(node)) this.onNodes.add(node, dof, condition);
      else if (rotations) view.warn('rotation', `a membrane has no rotations, and ignores this ${what}`);
    }
  }

  private isOnShell(node: number): boolean {
    const { bodies } = this;
    this.shellNodes ??= new Set(
      bodies.sheet.parts.flatMap(({ kind }, part) => (kind === 'shell' ? [...bodies.nodesOfPart(part)] : [])),
    );
    return this.shellNodes.has(node);
  }

  private addToTool(tool: number, condition: Condition): void {
    const { view, type } = condition;
    const dof = view.number('DOF') - 1;
    const name = quote(this.bodies.tools[tool].name);
    if (type === 'force' && condition.load.scale === 0) {
      view.warn('zero force', `a force of 0 counts as none, and ${name} stays fixed where nothing else drives it`);
    } else if (dof < TRANSLATIONS) this.onTools.add(tool, dof, condition);
    else if (dof >= TRANSLATIONS && type === 'velocity') {
      view.error('spin', `DOF ${dof + 1} would spin the tool ${name}, and tools only translate; use DOF 1, 2 or 3`);
    } else if (type === 'force') view.warn('rotation', `tools only translate, so this moment on ${name} is ignored`);
  }

  private driveOf(tool: number, axis: number): ToolDrive {
    const conditions = this.onTools.at(tool, axis);
    const loads = conditions.flatMap((condition) => (condition.type === 'fixed' ? [] : [condition.load]));
    if (loads.length === 0) return { type: 'fixed' };
    return conditions[0].type === 'velocity' ? { type: 'velocity', load: loads[0] } : { type: 'force', loads };
  }

  private pressureOf(view: View): Pressure | undefined {
    const body = this.bodies.sets.find(view, 'ELEMENTS_SET_ID');
    const load = view.number() === 0 && !view.has('CURVE_ID') ? undefined : this.forceOf(view);
    if (body?.isTool)
      return view.error('set', `${quote(body.name)} is a tool, and PRESSURE is for the sheet; use FORCE`);
    return body && load && { part: body.index, ...load };
  }
}
