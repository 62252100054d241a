import { compile, type Config, type TopLevelSpec } from 'vega-lite';
import { Handler } from 'vega-tooltip';
import { parse, View } from 'vega';
import type { Chart } from '../page.js';
import { download, drawFigures, make } from './dom.js';

const tooltip = new Handler().call;
/** What a square chart leaves for its y axis. */
const AXIS_WIDTH = 80;

function configFor(width: number): Config {
  const text = { labelFontSize: 12, titleFontSize: 12, labelColor: '#3d4854', titleColor: '#1c2530' };
  return {
    aria: false,
    // Vega does not always leave room for the last label of the x axis.
    padding: { left: 2, top: 5, right: 14, bottom: 4 },
    font: 'system-ui, sans-serif',
    view: { stroke: null },
    text: { fontSize: 12 },
    axis: {
      ...text,
      titleFontWeight: 600,
      titlePadding: 8,
      gridColor: '#e8ebee',
      domainColor: '#9aa3ad',
      tickColor: '#9aa3ad',
    },
    axisQuantitative: { tickCount: width < 420 ? 5 : 7, labelOverlap: true, labelSeparation: 8 },
    legend: {
      ...text,
      orient: 'bottom',
      columns: width < 420 ? 2 : 3,
      symbolOpacity: 1,
      symbolStrokeWidth: 3,
      labelLimit: 150,
      offset: 12,
    },
  };
}

/** Vega takes the text "if", or one such as "constructor", for a name of its own, unless it ends in a space. */
function withPlainWords(spec: object): TopLevelSpec {
  const isTaken = (value: unknown): boolean => typeof value === 'string' && (value in {} || value === 'if');
  return JSON.parse(JSON.stringify(spec), (_, value) => (isTaken(value) ? `${value} ` : value));
}

async function render({ spec, square }: Chart, plot: HTMLElement): Promise<View> {
  const width = plot.clientWidth;
  const side = Math.min(width - AXIS_WIDTH, spec.height as number);
  const size = square ? { width: side, height: side } : { width, autosize: { type: 'fit-x', contains: 'padding' } };
  const compiled = compile(withPlainWords({ ...spec, ...size }), { config: configFor(width) }).spec;
  return new View(parse(compiled), { renderer: 'svg', container: plot, tooltip, hover: true }).runAsync();
}

void drawFigures<Chart>('chart', async (chart, place) => {
  const plot = make('div', { className: 'plot', role: 'img', ariaLabel: chart.title });
  place.append(plot);
  let [view, width] = [await render(chart, plot), plot.clientWidth];
  const save = async (): Promise<void> =>
    download(`${chart.title}.svg`, new Blob([await view.toSVG()], { type: 'image/svg+xml' }));
  place.append(make('button', { className: 'save', onclick: save }, 'Save SVG'));
  new ResizeObserver(async () => {
    if (plot.clientWidth === width || plot.clientWidth === 0) return;
    width = plot.clientWidth;
    view.finalize();
    view = await render(chart, plot);
  }).observe(plot);
});
