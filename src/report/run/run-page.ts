import { formability } from '../../results/formability.js';
import { finalFrame, type SolveResult } from '../../results/result.js';
import { SUMMARY_KEYS, type RunReport, type Summary } from './run-report.js';
import { counted, legible } from '../../text/wording.js';
import { meshLines, meshVerdict } from '../mesh-summary.js';
import { summaryBlocks, text, type Block, type Page, type Section, type Tone } from '../page.js';
import { runFacts, verdict } from './describe-run.js';
import { formingLimitDiagram, zoneChart } from './formability-charts.js';
import { energyChart, forceChart } from './history-charts.js';
import { meshOfRun, partOfRun } from './part.js';
import { lastFrame, type RunView } from './run-view.js';
import { shapeSections } from './shape-charts.js';

function pictures(view: RunView): Section[] {
  const { zones, shares } = formability(lastFrame(view), view);
  return [
    { heading: 'The part', blocks: [partOfRun(view)] },
    { heading: 'Formability', blocks: [formingLimitDiagram(view, zones), zoneChart(shares, view.thresholds)] },
    ...shapeSections(view),
    { heading: 'Forces and energy', blocks: [...forceChart(view), ...energyChart(view)] },
  ];
}

function sensitivityTable({ sensitivities }: RunReport): Block[] {
  if (!sensitivities) return [];
  const head = [
    'Derivative by',
    'Least thickness',
    'Greatest thickness',
    'Greatest thinning',
    'Margin to the forming limit',
  ];
  const cellsOf = (slopes: Summary): string[] => SUMMARY_KEYS.map((key) => legible(slopes[key]));
  const rows = Object.entries(sensitivities).map(([name, slopes]) => [name, ...cellsOf(slopes)]);
  return [{ type: 'table', head, rows }, text('The maps on the part show these derivatives for each element.')];
}

function meshBlocks(view: RunView, { mesh }: RunReport, finest?: SolveResult): Block[] {
  if (!mesh) return [];
  const picture = meshOfRun(finest ? finalFrame(finest) : lastFrame(view));
  const caption = finest ? 'The finest mesh of the check:' : 'The mesh of this run:';
  return [...summaryBlocks(meshLines(mesh)), text(caption), picture];
}

function aboutRun({ result: { model }, file }: RunView, facts: string[][]): Section {
  const parts = model.sheet.parts.map(({ name, kind, elementCount, material }) => [
    'Blank',
    `${name}: ${counted(elementCount, `${kind} element`)} of ${material.name}, ${legible(material.thickness)} thick`,
  ]);
  const rows = [['Deck', file], ['Author', model.author], ['Date', model.created], ...parts, ...facts];
  const table: Block = { type: 'table', rows: rows.filter(([, value]) => value.trim()) };
  return { heading: 'The run', blocks: [table, text("Lengths, forces and times are in the deck's own units.")] };
}

function toneOf({ zones, warnings }: RunReport): Tone {
  if (zones.splits > 0) return 'bad';
  return zones.risk_of_splits + zones.excessive_thinning > 0 || warnings.length > 0 ? 'caution' : 'good';
}

const headingOf = ({ result, file }: RunView): Pick<Page, 'kind' | 'title'> => ({
  kind: 'Stamping simulation',
  title: result.model.title.trim() || file,
});

export function runPage(view: RunView, report: RunReport, finest?: SolveResult): Page {
  const { max_thinning, min_thickness, max_thickness, fld_margin } = report.summary;
  return {
    ...headingOf(view),
    answer: [...meshVerdict(report.mesh), verdict(report)].join(' '),
    tone: toneOf(report),
    figures: [
      ['Greatest thinning', `${(100 * Math.max(max_thinning, 0)).toFixed(1)} %`],
      ['Least thickness', legible(min_thickness)],
      ['Greatest thickness', legible(max_thickness)],
      ['Margin to the limit', legible(fld_margin, 2)],
    ],
    warnings: report.warnings,
    sections: [
      ...pictures(view),
      { heading: 'The mesh', blocks: meshBlocks(view, report, finest) },
      { heading: 'Sensitivities', blocks: sensitivityTable(report) },
      aboutRun(view, runFacts(report)),
    ],
  };
}

export function stoppedRunPage(view: RunView, reason: string, warnings: string[]): Page {
  return {
    ...headingOf(view),
    answer: `The run did not finish. ${reason}`,
    tone: 'bad',
    figures: [],
    warnings: [
      `The pictures end at time ${legible(lastFrame(view).time)}, and do not show the finished part.`,
      ...warnings,
    ],
    sections: [...pictures(view), aboutRun(view, [['Solver', view.result.solver]])],
  };
}
