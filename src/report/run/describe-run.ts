import { norm, type Vec3 } from '../../mesh/triangle-mesh.js';
import type { EnergyBalance } from '../../results/result.js';
import { SUMMARY_KEYS, type RunReport, type Summary } from './run-report.js';
import { rounded, share, table } from '../../text/wording.js';
import { meshLines, meshVerdict } from '../mesh-summary.js';

const percent = (fraction: number): string => `${(100 * fraction).toFixed(1)} %`;

/** Components under a millionth of the whole are rounding. */
const vector = (value: Vec3): string =>
  `(${value.map((component) => (Math.abs(component) < 1e-6 * norm(value) ? 0 : rounded(component, 4))).join(', ')})`;

export function verdict({ summary, zones, forming_limit }: RunReport): string {
  const margin = rounded(Math.abs(summary.fld_margin), 2);
  if (summary.fld_margin < 0)
    return `The part splits: its strain passes the forming limit by ${margin} (${forming_limit}).`;
  const opening = zones.risk_of_splits > 0 ? 'The part is close to splitting' : 'The part does not split';
  const thin =
    zones.excessive_thinning > 0 ? ` It thins excessively over ${share(zones.excessive_thinning)} of its area.` : '';
  return `${opening}: its strain stays ${margin} below the forming limit (${forming_limit}).${thin}`;
}

function energyInWords({ external, imbalance, ...parts }: EnergyBalance): string {
  const shares = Object.entries(parts).filter(([, energy]) => Math.abs(energy) > 5e-4 * Math.abs(external));
  const listed = external === 0 ? [] : shares.map(([name, energy]) => `${name} ${percent(energy / external)}`);
  return `${rounded(external, 4)} put in: ${[...listed, `unaccounted for ${percent(Math.abs(imbalance))}`].join(', ')}`;
}

/** The run's figures, each with its label. */
export function runFacts(report: RunReport): [string, string][] {
  const { summary, energy, added_mass, factorizations } = report;
  const thickness = `${rounded(summary.min_thickness, 4)} to ${rounded(summary.max_thickness, 4)}`;
  const rows: [string, string | undefined][] = [
    ['Thickness', `${thickness}, thinned by ${percent(Math.max(summary.max_thinning, 0))} at most`],
    ...Object.entries(report.tools).map(([name, { force, displacement }]): [string, string] => {
      return [`Tool ${name}`, `force ${vector(force)}, moved ${vector(displacement)}`];
    }),
    ['Energy', energy && energyInWords(energy)],
    ['Added mass', added_mass ? percent(added_mass) : undefined],
    ['Solver', `${report.solver}, ${report.steps} steps${factorizations ? `, ${factorizations} factorizations` : ''}`],
  ];
  return rows.filter((row): row is [string, string] => row[1] !== undefined);
}

function describeSensitivities({ sensitivities, sensitivity_check: check }: RunReport): string[] {
  if (!sensitivities) return [];
  const row = (label: string, values: Summary): string[] => [
    label,
    ...SUMMARY_KEYS.map((key) => rounded(values[key], 4)),
  ];
  const rows = Object.keys(sensitivities).flatMap((name) =>
    check
      ? [row(`${name} (semi)`, check.semi[name]), row(`${name} (fdm)`, check.fdm[name])]
      : [row(name, sensitivities[name])],
  );
  const lines = table([['Derivative by', ...SUMMARY_KEYS], ...rows]).map((line) => line.trimStart());
  const largest = check && rounded(100 * Math.max(...Object.values(check.differences)), 2);
  return ['', ...lines, ...(check ? ['', `Semi and fdm differ by ${largest} % at most.`] : [])];
}

export function describeRun(report: RunReport): string {
  const shown = runFacts(report);
  const width = Math.max(...shown.map(([label]) => label.length));
  const heading = report.title.trim() ? [report.title.trim(), ''] : [];
  const facts = shown.map(([label, text]) => `${label.padEnd(width)}  ${text}`);
  const mesh = report.mesh ? ['', ...meshLines(report.mesh)] : [];
  const lines = [...meshVerdict(report.mesh), verdict(report), '', ...facts, ...mesh, ...describeSensitivities(report)];
  return [...heading, ...lines].join('\n');
}
