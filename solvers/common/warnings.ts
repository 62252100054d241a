// What makes a run doubtful, whichever solver made it.
import type { Model } from '../../src/model/model.js';
import type { ToolStop } from '../../src/model/sheet-state.js';
import { largest } from '../../src/results/fields.js';
import type { Frame } from '../../src/results/result.js';
import { quote, rounded } from '../../src/text/wording.js';

/** As shares of the blank's thickness. */
const TORN_THICKNESS = 0.25;
export const MAX_PENETRATION = 0.25;

export const percent = (share: number): string => `${rounded(100 * share, 2)} %`;

export function sheetWarnings(frame: Frame): string[] {
  const { sheet } = frame;
  return sheet.parts.flatMap(({ material, firstElement, elementCount }) => {
    const own = (values: Float64Array): Float64Array => values.subarray(firstElement, firstElement + elementCount);
    const torn = own(frame.thickness).findIndex((thickness) => thickness < TORN_THICKNESS * material.thickness);
    const strain = largest(own(frame.peakPlasticStrain));
    const lastPoint = material.hardening.type === 'discrete' ? material.hardening.points.at(-1)?.[0] : undefined;
    return [
      torn >= 0 &&
        `Element ${sheet.elementIds[firstElement + torn]} lost over ${100 * (1 - TORN_THICKNESS)} % of its thickness. A real sheet would have split, so the results around it mean little.`,
      lastPoint !== undefined &&
        strain > lastPoint &&
        `The plastic strain of material "${material.name}" reaches ${rounded(strain, 3)}, past its hardening curve's last point at ${lastPoint}. The yield stress stayed level from there: add points.`,
    ].filter((warning) => warning !== false);
  });
}

/** Of each tool that is driven, and that the sheet never pressed on. */
export function idleToolWarnings(
  { tools, stages }: Model,
  stops: readonly ToolStop[],
  wasPressed: (tool: number) => boolean,
): string[] {
  const isDriven = (tool: number): boolean =>
    stages.some(({ toolDrives }) => toolDrives[tool].some(({ type }) => type !== 'fixed'));
  return tools
    .filter((_, tool) => isDriven(tool) && !wasPressed(tool) && !stops.some((stop) => stop.tool === tool))
    .map(
      ({ name }) =>
        `The driven tool ${quote(name)} never reached the sheet. Check its contact pair, the sign of its velocity or force, that it faces the sheet, and that it is larger than the sheet's elements.`,
    );
}

export const facingAway = (name: string): string =>
  `tool ${quote(name)} faces the wrong way, or starts beyond the sheet: the sheet meets its back. Its normals must point at the sheet; reversing the order of its elements' nodes turns them.`;
