// What makes a finished run doubtful, in an engineer's words.
import { triangleAreas } from '../../src/mesh/triangle-mesh.js';
import { yieldStress } from '../../src/model/material.js';
import { elementField, type Stage } from '../../src/model/model.js';
import type { Frame } from '../../src/results/result.js';
import { quote, rounded } from '../../src/text/wording.js';
import { facingAway, idleToolWarnings, MAX_PENETRATION, percent, sheetWarnings } from '../common/warnings.js';
import type { Equations } from './equations.js';
import type { Pair } from './pair.js';
import { innerProduct } from '../../src/maths/long-vectors.js';

/** Of material that is just below its yield stress for a whole stage. */
const MAX_CREEP = 0.02;
/** Of the work that regularised friction fails to do, against all the work. */
const MAX_SHORTFALL = 0.03;

interface PairRecord {
  stage: Stage;
  deepest: number;
  /** The work that Coulomb's friction would have done besides. */
  shortfall: number;
}

/** Roughly: by the yield stress half-way. */
function plasticWork({ sheet, plasticStrain }: Frame): number {
  const perArea = elementField(sheet, ({ material }) => (element) => {
    const strain = plasticStrain[element];
    return material.thickness * strain * yieldStress(material.hardening, strain / 2);
  });
  return innerProduct(perArea, triangleAreas(sheet));
}

export class RunWarnings {
  private readonly records = new Map<Pair, PairRecord>();
  private readonly pressed = new Set<number>();
  private readonly rested = new Map<number, string>();
  private frictionWork = 0;

  constructor(private readonly equations: Equations) {}

  /** After each step. */
  observe(frame: Frame): void {
    const { pairs, stage, stopSprings, model, time, duration } = this.equations;
    for (const stop of stopSprings.stops.all) {
      const { tool, support } = stop;
      if (this.rested.has(tool) || stopSprings.shareCarried(stop, 0) === 0) continue;
      const [name, other] = [tool, support].map((index) => quote(model.tools[index].name));
      const when = `In stage ${quote(stage.name)}, by time ${rounded(time, 4)}`;
      this.rested.set(tool, `${when}, the sheet no longer carries the force on tool ${name}, which rests on ${other}.`);
    }
    frame.tools.forEach(({ force }, tool) => force.some(Boolean) && this.pressed.add(tool));
    for (const pair of pairs) {
      const { deepest = 0, shortfall = 0 } = this.records.get(pair) ?? {};
      const power = pair.frictionPower();
      this.frictionWork += duration * power.coulomb;
      this.records.set(pair, {
        stage,
        deepest: Math.max(deepest, pair.deepest()),
        shortfall: shortfall + duration * power.shortfall,
      });
    }
  }

  list(lastFrame: Frame): string[] {
    const { model } = this.equations;
    const work = plasticWork(lastFrame) + this.frictionWork;
    return [
      ...[...this.records].flatMap(([pair, record]) => this.pairWarnings(pair, record, work)),
      ...idleToolWarnings(model, this.equations.stopSprings.stops.all, (tool) => this.pressed.has(tool)),
      ...this.rested.values(),
      ...model.stages.flatMap((stage) => this.stageWarnings(stage)),
      ...sheetWarnings(lastFrame),
    ];
  }

  private pairWarnings(
    { settings, facesAway }: Pair,
    { stage, deepest, shortfall }: PairRecord,
    work: number,
  ): string[] {
    const { sheet, tools } = this.equations.model;
    const { name } = tools[settings.tool];
    const share = deepest / sheet.parts[settings.part].material.thickness;
    const advice = stage.contact.penaltyType === 'adaptive' ? 'Lower the ACCURACY' : 'Raise the PENALTY';
    return [
      facesAway && facingAway(name),
      share > MAX_PENETRATION &&
        `the sheet penetrates tool ${quote(name)} by ${percent(share)} of its thickness. ${advice}, or check that the tool faces the sheet and leaves room for it.`,
      shortfall > MAX_SHORTFALL * work &&
        `the sheet slides on tool ${quote(name)} with less than Coulomb's friction, which needs a slip speed of a node's force over the FRICTION's PENALTY. Raise that PENALTY tenfold.`,
    ].flatMap((warning) => (warning ? `In stage ${quote(stage.name)}, ${warning}` : []));
  }

  private stageWarnings({ name, start, end }: Stage): string[] {
    const materials = new Set(this.equations.model.sheet.parts.map(({ material }) => material));
    return [...materials].flatMap((material) => {
      const creep = (material.minStrainRate ?? 0) * (end - start);
      if (creep <= MAX_CREEP) return [];
      return `In stage ${quote(name)}, the MIN_STRAIN_RATE of material ${quote(material.name)} lets it creep by a strain of up to ${rounded(creep, 2)} below its yield stress. Lower it, or leave it out.`;
    });
  }
}
