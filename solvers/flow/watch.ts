// What makes a finished run doubtful, in an engineer's words.
import type { Stage } from '../../src/model/model.js';
import type { Frame } from '../../src/results/result.js';
import { quote, rounded } from '../../src/text/wording.js';
import { sheetWarnings } from '../sheet-warnings.js';
import type { Equations } from './equations.js';
import type { Pair } from './pair.js';

/** As a share of the blank's thickness. */
const MAX_PENETRATION = 0.25;
/** Of material that is just below its yield stress for a whole stage. */
const MAX_CREEP = 0.02;

export class Watch {
  private readonly deepest = new Map<Pair, { stage: Stage; depth: number }>();
  private readonly rested = new Map<number, string>();

  constructor(private readonly equations: Equations) {}

  /** After each step. */
  observe(): void {
    const { pairs, stage, toolStops, model, time } = this.equations;
    for (const [tool, { anvil }] of toolStops.stops) {
      if (this.rested.has(tool) || toolStops.shareCarried(tool, 0) === 0) continue;
      const [name, other] = [tool, anvil].map((index) => quote(model.tools[index].name));
      const when = `In stage ${quote(stage.name)}, by time ${rounded(time, 4)}`;
      this.rested.set(tool, `${when}, the sheet no longer carries the force on tool ${name}, which rests on ${other}.`);
    }
    for (const pair of pairs) {
      this.deepest.set(pair, { stage, depth: Math.max(pair.deepest(), this.deepest.get(pair)?.depth ?? 0) });
    }
  }

  warnings(lastFrame: Frame): string[] {
    const { model } = this.equations;
    return [
      ...this.penetrationWarnings(),
      ...this.rested.values(),
      ...model.stages.flatMap((stage) => this.stageWarnings(stage)),
      ...sheetWarnings(model.sheet, lastFrame),
    ];
  }

  private penetrationWarnings(): string[] {
    const { sheet, tools } = this.equations.model;
    return [...this.deepest].flatMap(([{ settings }, { stage, depth }]) => {
      const share = depth / sheet.parts[settings.part].material.thickness;
      if (share <= MAX_PENETRATION) return [];
      const advice = stage.contact.penaltyType === 'adaptive' ? 'Lower the ACCURACY' : 'Raise the PENALTY';
      return `In stage ${quote(stage.name)}, the sheet penetrates tool ${quote(tools[settings.tool].name)} by ${rounded(100 * share, 2)} % of its thickness. ${advice}, or check that the tool faces the sheet and leaves room for it.`;
    });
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
