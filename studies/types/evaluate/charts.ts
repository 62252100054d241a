import { barChart, xAxis } from '../../../src/report/charts.js';
import type { Chart } from '../../../src/report/page.js';
import { legible, listOf } from '../../../src/text/wording.js';
import type { StoredStudy } from '../../running/folder/stored-study.js';
import type { Drawing } from '../charts.js';
import { keptParts } from '../part-maps.js';
import type { EvaluateFindings } from './findings.js';

const MOST = { named: 4, charts: 12, bars: 15 };

function gradientBars({ variables, gradients = {} }: EvaluateFindings): Chart[] {
  return Object.entries(gradients)
    .slice(0, MOST.charts)
    .flatMap(([response, slopes]) => {
      const bars = Object.entries(slopes)
        .filter(([name]) => variables[name] !== 0)
        .map(([label, slope]) => ({ label, x: (slope * Math.abs(variables[label])) / 100 }))
        .sort((a, b) => Math.abs(b.x) - Math.abs(a.x));
      const axes = { x: xAxis(`Change of ${response} for 1 % more`, { zero: true }), labels: 'Variable' };
      const note = bars.length < Object.keys(slopes).length ? 'Variables whose value is zero are left out.' : undefined;
      return bars.length > 0 ? barChart(`What drives ${response}`, bars.slice(0, MOST.bars), axes, note) : [];
    });
}

export function drawEvaluation(study: StoredStudy, result: EvaluateFindings): Drawing {
  const responses = Object.entries(result.responses).slice(0, MOST.named);
  const values = listOf(
    responses.map(([name, value]) => `${name} is ${legible(value)}`),
    'and',
  );
  const rows = Object.entries(result.variables).map(([name, value]) => [name, legible(value, 6)]);
  return {
    kind: 'Evaluation',
    answer: `At the nominal values, ${values}; one point says nothing about scatter.`,
    figures: responses.map(([name, value]) => [name, legible(value)]),
    sections: [
      { heading: 'The part', blocks: keptParts(study, [[1]]) },
      { heading: 'Gradients', blocks: gradientBars(result) },
      {
        heading: 'Nominal values',
        blocks: rows.length > 0 ? [{ type: 'table', head: ['Variable', 'Value'], rows }] : [],
      },
    ],
  };
}
