// Tools do not touch each other, so a holder would fall for ever once the flange has slid out from under it. Instead, a
// force-driven tool that has pinched the sheet against another comes to rest on that one. A solver finds the pinches,
// and holds the tools to their stops.
import type { Vec3 } from '../../src/mesh/triangle-mesh.js';
import type { Stage } from '../../src/model/model.js';
import type { ToolStop } from '../../src/model/sheet-state.js';

/** The cosine under which two tools' normals at a node are opposite. */
export const OPPOSITE = -0.9;

/** Where two tools press on the sheet from opposite sides. */
export interface Pinch {
  /** The sum of the first tool's normals there. */
  normal: Vec3;
  /** How much closer the tools may come. */
  gap: number;
}

export class ToolStops {
  readonly all: ToolStop[];

  constructor(
    private readonly displacementOf: (tool: number, axis: number) => number,
    earlier: readonly ToolStop[] = [],
  ) {
    this.all = earlier.map((stop) => ({ ...stop }));
  }

  /** `pinchOf` takes two of the stage's contact pairs. Returns the pinches in which neither tool can give way. */
  survey<Found extends Pinch>(
    { contact: { pairs }, toolDrives }: Stage,
    pinchOf: (first: number, second: number) => Found | undefined,
  ): { tools: [number, number]; pinch: Found }[] {
    return pairs.flatMap(({ tool: a, part }, first) =>
      pairs.slice(0, first).flatMap(({ tool: b, part: other }, second) => {
        const pinch = part === other && a !== b && pinchOf(first, second);
        if (!pinch) return [];
        const sizes = pinch.normal.map(Math.abs);
        const axis = sizes.indexOf(Math.max(...sizes));
        const direction = Math.sign(pinch.normal[axis]);
        const stops = [
          { tool: a, support: b, axis, direction },
          { tool: b, support: a, axis, direction: -direction },
        ].filter(({ tool }) => toolDrives[tool][axis].type === 'force');
        for (const stop of stops) this.add(stop, pinch.gap);
        return stops.length > 0 ? [] : { tools: [b, a], pinch };
      }),
    );
  }

  private add(stop: Omit<ToolStop, 'limit'>, gap: number): void {
    if (this.all.some(({ tool, axis }) => tool === stop.tool && axis === stop.axis)) return;
    this.all.push({ ...stop, limit: gap + travelTowards(stop, this.displacementOf) });
  }
}

/** The tool's displacement, or velocity, towards its support. */
export const travelTowards = (
  { tool, support, axis, direction }: Omit<ToolStop, 'limit'>,
  valueOf: (tool: number, axis: number) => number,
): number => direction * (valueOf(tool, axis) - valueOf(support, axis));
