import { triangleAreas } from '../../src/mesh/triangle-mesh.js';
import type { Sheet } from '../../src/model/model.js';
import { blankThickness } from '../../src/model/sheet-state.js';
import type { FlowKernel } from './kernel.js';
import type { Part } from './part.js';

/**
 * The thickness that contact sees: at each node, the mean of its elements' by volume. It is carried on from the last two
 * steps to the end of this one, which is second-order accurate, and keeps the gaps out of the step's unknowns.
 */
export class NodeThickness {
  /** Half of it, at the end of the step. */
  readonly halves: Float64Array;
  private last: Float64Array;
  private beforeLast: Float64Array;
  private readonly ofElements: Float64Array;
  /** For each corner of each element, half of its share in the node's volume. */
  private readonly weights: Float64Array;

  constructor(
    kernel: FlowKernel,
    private readonly sheet: Sheet,
    private readonly parts: readonly Part[],
  ) {
    this.halves = kernel.float64s(sheet.nodeIds.length);
    [this.last, this.beforeLast] = [0, 1].map(() => new Float64Array(this.halves.length));
    this.ofElements = blankThickness(sheet);
    const volumes = triangleAreas(sheet).map((area, element) => area * this.ofElements[element]);
    const atNodes = new Float64Array(this.halves.length);
    sheet.triangles.forEach((node, corner) => (atNodes[node] += volumes[Math.floor(corner / 3)]));
    this.weights = Float64Array.from(sheet.triangles, (node, k) => volumes[Math.floor(k / 3)] / atNodes[node] / 2);
    this.commit();
  }

  /** For a step that is `ratio` times as long as the last. */
  predict(ratio: number): void {
    const { halves, last, beforeLast } = this;
    for (let k = 0; k < halves.length; k++) halves[k] = last[k] + ratio * (last[k] - beforeLast[k]);
  }

  commit(): void {
    [this.last, this.beforeLast] = [this.beforeLast.fill(0), this.last];
    const { last, weights, ofElements } = this;
    const { triangles } = this.sheet;
    for (const part of this.parts) part.read(['thickness'], ofElements);
    for (let element = 0, k = 0; element < ofElements.length; element++)
      for (let corner = 0; corner < 3; corner++, k++) last[triangles[k]] += weights[k] * ofElements[element];
  }
}
