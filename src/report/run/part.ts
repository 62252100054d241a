import { triangleAreas } from '../../mesh/triangle-mesh.js';
import { principalStrains, thinningField } from '../../results/fields.js';
import { formability, ZONES } from '../../results/formability.js';
import { marginField } from '../../results/forming-limit.js';
import type { Sensitivity } from '../../results/result.js';
import { strokeOf } from '../../results/stroke.js';
import { legible } from '../../text/wording.js';
import { colourMap, type Scale } from '../colours.js';
import { packCoordinates, packShape, packValues, stillOf, toBase64 } from '../packing.js';
import type { ColourMap, PartView } from '../page.js';
import { ZONE_COLOURS, ZONE_NAMES } from './formability-charts.js';
import type { RunView, Snapshot } from './run-view.js';

/** A field for each frame that has one. */
interface Layer {
  map: ColourMap;
  fields: (Float64Array | undefined)[];
}

function layer(label: string, scale: Scale, fields: Layer['fields']): Layer {
  const known = fields.filter((field) => field !== undefined);
  return { map: colourMap(label, scale, known), fields };
}

const thinningPercent = (frame: Snapshot): Float64Array => thinningField(frame).map((share) => 100 * share);

function stateLayers({ frames, formingLimit, thresholds }: RunView): Layer[] {
  const strains = frames.map(principalStrains);
  const zones = frames.map((frame) => Float64Array.from(formability(frame, { formingLimit, thresholds }).zones));
  const layerOf = (label: string, scale: Scale, fieldOf: (frame: Snapshot, k: number) => Float64Array): Layer =>
    layer(label, scale, frames.map(fieldOf));
  return [
    layerOf('Thinning (%)', 'diverging', thinningPercent),
    {
      map: { label: 'Formability zone', range: [0, ZONES.length - 1], colours: ZONE_COLOURS, categories: ZONE_NAMES },
      fields: zones,
    },
    layerOf('Thickness', 'sequential', ({ thickness }) => thickness),
    layerOf('Major strain', 'sequential', (_, k) => strains[k].major),
    layerOf('Minor strain', 'diverging', (_, k) => strains[k].minor),
    layerOf('Plastic strain', 'sequential', ({ plasticStrain }) => plasticStrain),
    layerOf('Margin to the forming limit', 'sequential', (frame) => marginField(frame, formingLimit)),
  ];
}

function sensitivityLayers(
  { result, frames, formingLimit }: RunView,
  { name, step, result: moved }: Sensitivity,
): Layer[] {
  const derivativeLayer = (what: string, fieldOf: (frame: Snapshot) => Float64Array): Layer => {
    const derivatives = frames.map((frame) => {
      if (frame.step !== result.stageEnds?.[frame.stage].step) return undefined;
      const after = fieldOf(moved.stageEnds[frame.stage]);
      return fieldOf(frame).map((value, k) => (after[k] - value) / step);
    });
    return layer(`Sensitivity of ${what} to ${name}`, 'diverging', derivatives);
  };
  return [
    derivativeLayer('thickness', ({ thickness }) => thickness),
    derivativeLayer('the margin', (frame) => marginField(frame, formingLimit)),
  ];
}

export function partOfRun(view: RunView): PartView {
  const { model, sensitivities = [] } = view.result;
  const layers = [...stateLayers(view), ...sensitivities.flatMap((each) => sensitivityLayers(view, each))];
  const stroke = strokeOf({ model, history: view.frames });
  const labelOf = ({ stage, time }: Snapshot, k: number): string =>
    `Stage ${model.stages[stage].name}, time ${legible(time, 3)}${stroke ? `, stroke ${legible(stroke.travel[k], 3)}` : ''}`;
  return {
    type: 'part',
    triangles: toBase64(model.sheet.triangles),
    elementIds: toBase64(model.sheet.elementIds),
    mirrors: view.frames[0].symmetry,
    maps: layers.map(({ map }) => map),
    frames: view.frames.map((frame, k) => ({
      label: labelOf(frame, k),
      positions: packCoordinates(frame.positions),
      values: layers.map(({ fields }) => (fields[k] ? packValues(fields[k]) : null)),
      toolShifts: frame.tools.map(({ displacement }) => displacement),
    })),
    tools: model.tools.map(({ name, coordinates, triangles }) => ({
      name,
      coordinates: packCoordinates(coordinates),
      triangles: toBase64(triangles),
    })),
  };
}

/** The formed part with its elements' edges drawn. */
export function meshOfRun(frame: Snapshot): PartView {
  const [thinning, sizes] = [thinningPercent(frame), triangleAreas(frame.sheet).map((area) => Math.sqrt(2 * area))];
  const maps = [
    colourMap('Thinning (%)', 'diverging', [thinning]),
    colourMap('Size of the element in the blank', 'sequential', [sizes]),
  ];
  return stillOf(packShape(frame), maps, [thinning, sizes], { showsEdges: true });
}
