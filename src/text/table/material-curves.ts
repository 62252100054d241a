// Hardening and forming limit curves from CSV files.
import type { InputFiles } from '../input-files.js';
import { quote } from '../wording.js';
import { type Axis, type CurveTable, curveTable } from './curve-table.js';
import { TABLE_LIMITS } from './table.js';

export type CurvePoints = [number, number][];

const ENGINEERING = /\beng|nominal|techn|umown|inżynier/i;
const TRUE = /true|wahr|rzeczyw|log|[φϕ]|phi/i;
const PER_CENT = /%|per ?cent|pro[cz]ent/i;

const HARDENING_AXES: [Axis, Axis] = [
  { name: 'plastic strain', headings: [/strain(?![ _]?rate)|eps|[εφϕ]|odkszt|dehnung|umformgrad/i, /pl/i, TRUE] },
  { name: 'stress', headings: [/stress|sig|σ|napr|spannung|[mg]pa/i, /true|wahr|rzeczyw|flow|yield/i] },
];

const LIMIT_AXES: [Axis, Axis] = [
  { name: 'minor strain', headings: [/min|neben|(\be|eps|epsilon|[εφϕ]|phi)[ _]?[2₂]/i, TRUE] },
  { name: 'major strain', headings: [/maj|max|haupt|(\be|eps|epsilon|[εφϕ]|phi)[ _]?[1₁]/i, TRUE] },
];

/** How many of each make one MPa. */
const STRESS_UNITS: Record<string, number> = { gpa: 1e-3, kpa: 1e3, pa: 1e6, ksi: 0.14503773773, psi: 145.03773773 };

/** No sheet has a limit strain this large, so it must be in per cent. */
const LARGEST_LIMIT_STRAIN = 3;

const tableOf = (files: InputFiles, name: string, axes: [Axis, Axis]): CurveTable =>
  curveTable(files.text(name, TABLE_LIMITS.bytes), files.pathOf(name), axes);

const strainUnit = (heading: string): number => (PER_CENT.test(heading) ? 100 : 1);

function stressUnit(heading: string): number {
  const unit = /(?<![a-z])([gk]?pa|[kp]si)(?![a-z])/i.exec(heading)?.[1];
  return unit ? STRESS_UNITS[unit.toLowerCase()] : 1;
}

/**
 * Plastic strain and yield stress. A deck has no units, so its stresses stay `as written`. Throws an `InputError` that
 * names the lines of the CSV.
 */
export function readHardeningCurve(files: InputFiles, name: string, stress: 'MPa' | 'as written'): CurvePoints {
  const { body, columns } = tableOf(files, name, HARDENING_AXES);
  const { problems, rows } = body;
  const wanted = 'give true stress against true plastic strain';
  for (const { heading, line } of columns.filter(({ heading }) => ENGINEERING.test(heading))) {
    problems.add('engineering', line, `${quote(heading)} is an engineering measure; ${wanted}`);
  }
  const [across, up] = columns;
  const strains = body.numbers(across.index, 'plastic strain', strainUnit(across.heading));
  const stresses = body.numbers(up.index, 'stress', stress === 'MPa' ? stressUnit(up.heading) : 1);
  const points = rows.map(({ line }, k): [number, number] => {
    const [x, y] = [strains[k], stresses[k]];
    if (x < 0) problems.add('range', line, `the plastic strain is ${x}, but must be at least 0`);
    else if (y <= 0)
      problems.add('range', line, `the stress is ${y}; start at the yield stress, with a plastic strain of 0`);
    else if (x <= strains[k - 1]) {
      problems.add('order', line, `the plastic strain ${x} does not come after ${strains[k - 1]}; list it rising`);
    } else if (y < stresses[k - 1]) {
      problems.add(
        'softening',
        line,
        `the stress falls from ${stresses[k - 1]} to ${y}; ${wanted}, and smooth any noise`,
      );
    }
    return [x, y];
  });
  return finished(points, { body, columns });
}

/** Minor and major true strain, by rising minor strain. Throws an `InputError` that names the lines of the CSV. */
export function readFormingLimitCurve(files: InputFiles, name: string): CurvePoints {
  const { body, columns } = tableOf(files, name, LIMIT_AXES);
  const { problems, rows } = body;
  const [minors, majors] = columns.map(({ index, heading }, axis) => {
    const strains = body.numbers(index, LIMIT_AXES[axis].name, strainUnit(heading));
    return ENGINEERING.test(heading) ? strains.map(Math.log1p) : strains;
  });
  const { heading, line } = columns[1];
  if (PER_CENT.test(heading + rows[0].cells[columns[1].index]) && !TRUE.test(heading) && !ENGINEERING.test(heading)) {
    const message = 'these per cents are read as true strains; write "true" or "engineering" in both headings';
    files.warn({ file: problems.file, line, message });
  }
  const points = rows.map(({ line, cells }, k): [number, number] => {
    const isRead = !Number.isNaN(minors[k] + majors[k]) || problems.isEmpty;
    const fault = isRead ? limitPointFault(minors[k], majors[k]) : undefined;
    if (fault) problems.add('range', line, `${quote(columns.map(({ index }) => cells[index]).join(' '))}: ${fault}`);
    return [minors[k], majors[k]];
  });
  return finished(points, { body, columns }).sort(([a], [b]) => a - b);
}

/** What is wrong with a point of a forming limit curve, wherever it is written. */
export function limitPointFault(minor: number, major: number): string | undefined {
  if (!(major > 0 && major < LARGEST_LIMIT_STRAIN && minor > -LARGEST_LIMIT_STRAIN)) {
    return `the major strain must lie between 0 and ${LARGEST_LIMIT_STRAIN}; write fractions, or put % in a CSV's headings`;
  }
  return minor > major ? 'the minor strain exceeds the major; write the minor one first' : undefined;
}

function finished(points: CurvePoints, { body: { problems, rows } }: CurveTable): CurvePoints {
  if (points.length < 2) problems.add('few', rows[0].line, 'a curve needs two points or more; add some');
  problems.throwIfAny();
  return points;
}
