// The sheet and the tools, and the way from the deck's names and numbers to them.
import type { Material } from '../../model/material.js';
import type { Sheet, SheetPart, Tool } from '../../model/model.js';
import type { Findings } from '../../text/problem-list.js';
import { quote } from '../../text/wording.js';
import { IdIndex } from '../tree/id-index.js';
import { type Surface, Surfaces } from './surfaces.js';
import { Names, type View } from './view.js';

/** An element set: a tool or a part of the sheet, by its index. */
export interface Body {
  name: string;
  isTool: boolean;
  index: number;
}

/** Where a node is: on the sheet, on tools, or on nothing. */
export interface NodePlace {
  sheetNode?: number;
  tools: number[];
}

export class Bodies {
  readonly sheet: Sheet;
  readonly tools: Tool[];
  readonly sets = new Names<Body>('ELEMENTS_SET');
  /** False when faults that are already reported keep elements out of the meshes. */
  private readonly complete: boolean;
  private readonly surfaces: Surfaces;
  private readonly sheetNodes: Int32Array;
  private readonly toolSurfaces: Surface[];
  private toolsAtNodes?: Map<number, number[]>;
  private sheetElements?: IdIndex;

  constructor(stage: View, materials: Names<Material>, findings: Findings) {
    const views = stage.child('ELEMENTS').children('ELEMENTS_SET');
    const partSets: number[] = [];
    const toolSets: number[] = [];
    views.forEach((view, set) => {
      const type = view.text('TYPE');
      const isTool = type === 'rigid' || (type === '' && !view.has('MATERIAL_ID'));
      const name = view.text('ID');
      this.sets.add(view, { name, isTool, index: (isTool ? toolSets : partSets).push(set) - 1 });
    });
    if (views.length > 0 && partSets.length === 0) {
      stage.child('ELEMENTS').error('no sheet', 'there is no sheet; one ELEMENTS_SET needs TYPE="shell" or "membrane"');
    }
    this.surfaces = new Surfaces(stage.child('NODES'), views, findings);
    const sheet = this.surfaces.cut(partSets, true);
    const partViews = partSets.map((set) => views[set]);
    this.sheet = { ...sheet.mesh, parts: partsOf(partViews, sheet.counts, materials) };
    this.sheetNodes = new Int32Array(this.surfaces.nodes.ids.length).fill(-1);
    sheet.nodeRows.forEach((row, node) => (this.sheetNodes[row] = node));
    this.toolSurfaces = toolSets.map((set) => this.surfaces.cut([set], false));
    this.tools = toolSets.map((set, tool) => ({ name: views[set].text('ID'), ...this.toolSurfaces[tool].mesh }));
    this.tools.forEach((_, tool) => this.checkApartFromSheet(tool));
    this.complete = this.surfaces.nodes.complete && this.surfaces.elements.complete;
  }

  /** The node that an attribute, or else the block's value, names. It reports an unknown one. */
  findNode(view: View, attribute?: string): NodePlace | undefined {
    const id = view.number(attribute);
    const row = this.surfaces.nodes.index.find(id);
    if (row >= 0) {
      const sheetNode = this.sheetNodes[row];
      return sheetNode >= 0 ? { sheetNode, tools: [] } : { tools: this.toolsAt(row) };
    }
    if (this.complete && id > 0) view.error('unknown node', `there is no node ${id} in any NODES_SET`, attribute);
    return undefined;
  }

  /** The element of the sheet that the block's value names. It reports any other. */
  findSheetElement(view: View): number | undefined {
    const id = view.number();
    const element = (this.sheetElements ??= new IdIndex(this.sheet.elementIds)).find(id);
    if (element >= 0) return element;
    if (this.complete && id > 0) view.error('unknown element', `the sheet has no element ${id}`);
    return undefined;
  }

  nodesOfPart(part: number): Set<number> {
    const { firstElement, elementCount } = this.sheet.parts[part];
    return new Set(this.sheet.triangles.subarray(3 * firstElement, 3 * (firstElement + elementCount)));
  }

  private toolsAt(row: number): number[] {
    if (!this.toolsAtNodes) {
      const found = (this.toolsAtNodes = new Map<number, number[]>());
      this.toolSurfaces.forEach(({ nodeRows }, tool) => {
        for (const nodeRow of nodeRows) (found.get(nodeRow) ?? found.set(nodeRow, []).get(nodeRow)!).push(tool);
      });
    }
    return this.toolsAtNodes.get(row) ?? [];
  }

  private checkApartFromSheet(tool: number): void {
    const fault = (): string =>
      `is in both the sheet and the tool ${quote(this.tools[tool].name)}; give each its own nodes`;
    for (const row of this.toolSurfaces[tool].nodeRows) {
      if (this.sheetNodes[row] >= 0) this.surfaces.nodes.error('shared', row, fault);
    }
  }
}

function partsOf(views: readonly View[], counts: readonly number[], materials: Names<Material>): SheetPart[] {
  let end = 0;
  return views.map((view, part) => ({
    name: view.text('ID'),
    kind: view.text('TYPE') === 'membrane' ? 'membrane' : 'shell',
    // Undefined only beside an error, and then the model is never handed out.
    material: materials.find(view, 'MATERIAL_ID')!,
    firstElement: (end += counts[part]) - counts[part],
    elementCount: counts[part],
  }));
}
