import type { TriangleMesh } from '../../mesh/triangle-mesh.js';

export type ToolName = 'punch' | 'die' | 'holder';

/** The tools, facing the sheet and touching it. */
export interface Press {
  tools: { name: ToolName; mesh: TriangleMesh }[];
  /** The punch and the holder push along z with this sign. */
  direction: 1 | -1;
  warnings: string[];
}

/** What the tools are fitted to. */
export interface Workpiece {
  blank: TriangleMesh;
  thickness: number;
  /** Whether a holder presses on it. */
  held: boolean;
}
