import { expect } from 'chai';
import { formingLimitDiagram } from '../../../src/report/run/formability-charts.js';
import { DEFAULT_THRESHOLDS } from '../../../src/results/formability.js';
import { madeUpResult, STEEL, stretch } from '../results/made-up-result.js';

/** The heights of the solid lines, for a blank with a part for each of these level curves. */
function limitsDrawn(...levels) {
  const { model, stageEnds: frames } = madeUpResult({ moves: [stretch(0.1, 0)] });
  model.sheet.parts = levels.map((level) => ({
    material: { ...STEEL, formingLimit: [-1, 1].map((minor) => [minor, level]) },
  }));
  const { spec } = formingLimitDiagram({ frames, thresholds: DEFAULT_THRESHOLDS }, Uint8Array.of(0));
  return spec.layer.filter(({ mark }) => mark.type === 'line' && !mark.strokeDash).map(({ data }) => data.values[0].y);
}

describe('the forming limit diagram', () => {
  it('draws each measured curve of a tailored blank once', () => {
    expect(limitsDrawn(0.25, 0.5, 0.25)).to.eql([0.25, 0.5]);
  });
});
