// Three series for ParaView: the sheet, the tools, and the sheet's derivatives by the deck's parameters.
import { moved } from '../../mesh/triangle-mesh.js';
import type { Model } from '../../model/model.js';
import type { Printout } from './printout.js';
import { oneWord } from './text-file.js';
import { VtuSeries, type VtuArray } from './vtu.js';

function arraysOf({ fields, parameter }: Printout): VtuArray[] {
  if (parameter === undefined) return fields.filter(({ name }) => name !== 'Position');
  return fields.map((field) => ({ ...field, name: `d${field.name}/d${oneWord(parameter)}` }));
}

export class ParaViewFiles {
  private readonly sheet: VtuSeries;
  private readonly tools: VtuSeries;
  private readonly derivatives: VtuSeries;

  constructor(
    stem: string,
    private readonly model: Model,
  ) {
    this.sheet = new VtuSeries(stem);
    this.tools = new VtuSeries(`${stem}.tools`);
    this.derivatives = new VtuSeries(`${stem}.sensitivities`);
  }

  add(printout: Printout): void {
    this.addSheet(this.sheet, [printout]);
    if (printout.tools.length > 0) this.addTools(printout);
  }

  /** By each parameter, at one time. */
  addDerivatives(printouts: Printout[]): void {
    this.addSheet(this.derivatives, printouts);
  }

  close(): void {
    for (const series of [this.sheet, this.tools, this.derivatives]) series.close();
  }

  private addSheet(series: VtuSeries, printouts: Printout[]): void {
    const { triangles, nodeIds, elementIds } = this.model.sheet;
    const { time, positions } = printouts[0].frame;
    series.add(time, { coordinates: positions, triangles }, [
      ...printouts.flatMap(arraysOf),
      { name: 'NodeId', on: 'nodes', values: nodeIds },
      { name: 'ElementId', on: 'elements', values: elementIds },
    ]);
  }

  private addTools({ frame, tools: states }: Printout): void {
    const { tools } = this.model;
    const coordinates = new Float64Array(tools.reduce((sum, tool) => sum + tool.coordinates.length, 0));
    const triangles = new Int32Array(tools.reduce((sum, tool) => sum + tool.triangles.length, 0));
    const numbers = new Int32Array(triangles.length / 3);
    let [nodes, elements] = [0, 0];
    tools.forEach((tool, k) => {
      coordinates.set(moved(tool, states[k].displacement).coordinates, 3 * nodes);
      triangles.set(
        tool.triangles.map((node) => node + nodes),
        3 * elements,
      );
      numbers.fill(k + 1, elements);
      nodes += tool.nodeIds.length;
      elements += tool.elementIds.length;
    });
    this.tools.add(frame.time, { coordinates, triangles }, [{ name: 'Tool', on: 'elements', values: numbers }]);
  }
}
