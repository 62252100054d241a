// NAME.msg: how the run is going, written while it goes.
import { gather, patchAround, type Patch } from '../../mesh/patch.js';
import type { Model, Stage } from '../../model/model.js';
import type { Step } from '../step.js';
import { Blank, quantitiesOf } from './quantities.js';
import { NumberFile, oneLine, oneWord, timeText } from './text-file.js';

/** Explicit's steps are too many to list: it gets this many reports a stage. */
const REPORTS = 100;

interface Tracking extends NonNullable<Stage['track']> {
  patch: Patch;
  blank: Blank;
}

function trackingOf({ track }: Stage, { mesh, thickness }: Blank): Tracking | undefined {
  if (!track) return undefined;
  const [nodes, elements] = [[...new Set(track.nodes)], [...new Set(track.elements)]];
  const patch = patchAround(mesh.triangles, nodes, elements);
  const initial = { coordinates: gather(mesh.coordinates, patch.nodes, 3), triangles: patch.triangles };
  return { groups: track.groups, nodes, elements, patch, blank: new Blank(initial, gather(thickness, patch.elements)) };
}

export class Messages extends NumberFile {
  private stage = -1;
  private reports = 0;
  private tracking?: Tracking;

  /** `echo` gets all that the file does. */
  constructor(
    path: string,
    model: Model,
    private readonly blank: Blank,
    private readonly echo?: (text: string) => void,
  ) {
    super(path, model);
  }

  write(lines: string[]): void {
    if (lines.length === 0) return;
    const text = lines.join('\n');
    this.line(text);
    this.flush();
    this.echo?.(`${text}\n`);
  }

  note(lines: string[]): void {
    this.write(lines.map(oneLine));
  }

  addStep(step: Step): void {
    const stage = this.model.stages[step.stage];
    if (step.stage !== this.stage) this.beginStage(step.stage);
    const reports = Math.floor((REPORTS * (step.time - stage.start)) / (stage.end - stage.start) + 1e-9);
    const isReported = step.convergence !== undefined || reports > this.reports;
    this.reports = reports;
    if (!isReported && !this.tracking) return;
    this.write([this.stepLine(step), ...(isReported ? this.contactLines(step) : []), ...this.trackLines(step)]);
  }

  private beginStage(index: number): void {
    const stage = this.model.stages[index];
    [this.stage, this.reports, this.tracking] = [index, 0, trackingOf(stage, this.blank)];
    this.write(['', `STAGE ${oneWord(stage.name)} FROM ${timeText(stage.start)} TO ${timeText(stage.end)}`]);
  }

  private stepLine({ step, time, duration, convergence }: Step): string {
    const line = `STEP ${step} TIME ${timeText(time)} DT ${this.number(duration)}`;
    if (!convergence) return line;
    const { iterations, residual, cuts } = convergence;
    return `${line} CONVERGED ITERATIONS ${iterations} RESIDUAL ${this.number(residual)} CUTS ${cuts}`;
  }

  private contactLines(step: Step): string[] {
    const { pairs } = this.model.stages[step.stage].contact;
    return step
      .contacts()
      .map(({ slip, stick }, k) => `  CONTACT ${oneWord(pairs[k].name)} SLIP ${slip} STICK ${stick}`);
  }

  private trackLines(step: Step): string[] {
    if (!this.tracking) return [];
    const { groups, patch, blank, ...tracked } = this.tracking;
    const { nodeIds, elementIds } = this.model.sheet;
    const frame = step.frame(patch);
    const quantities = quantitiesOf(groups, frame);
    const valuesAt = (on: 'nodes' | 'elements', place: number): string =>
      quantities
        .filter((quantity) => quantity.on === on)
        .flatMap(({ at, components }) =>
          at(place, frame, blank).map((value, k) => ` ${components[k]} ${this.number(value)}`),
        )
        .join('');
    return [
      ...tracked.nodes.map((node, place) => `  TRACK NODE ${nodeIds[node]}${valuesAt('nodes', place)}`),
      ...tracked.elements.map(
        (element, place) => `  TRACK ELEMENT ${elementIds[element]}${valuesAt('elements', place)}`,
      ),
    ];
  }
}
