// The mesh's error in words, for a study and for one run.
import type { ConvergedFigure, MeshFindings, MeshResponse } from '../refinement/findings.js';
import { counted, grouped, legible, listOf, share, table } from '../text/wording.js';

const MOST_NAMED = 4;

const within = ({ converged, error }: Pick<MeshResponse, 'converged' | 'error'>): string =>
  `${legible(converged)} ± ${legible(error, 2)}`;

const between = ({ interval }: Pick<ConvergedFigure, 'interval'>): string => interval.map(share).join(' and ');

function responsesWith(
  { responses }: MeshFindings,
  test: (response: MeshResponse) => boolean,
): [string, MeshResponse][] {
  return Object.entries(responses).filter(([, response]) => test(response));
}

const listed = (phrases: string[]): string => listOf(phrases, 'and', MOST_NAMED);

function unsettled(mesh: MeshFindings): string[] {
  const names = responsesWith(mesh, ({ converges }) => !converges).map(([name]) => name);
  if (names.length === 0) return [];
  const [verb, its] = names.length > 1 ? ['do', 'their'] : ['does', 'its'];
  return [
    `${listed(names)} ${verb} not converge with the mesh, as where the sheet necks: ${its} value depends on the size of the elements.`,
  ];
}

function unconfirmed({ confirmed, constraints = [], gain }: MeshFindings): string[] {
  if (confirmed !== false) return [];
  const broken = constraints.filter(({ satisfied }) => !satisfied);
  const faults = [
    ...broken.map(({ constraint, margin }) => `breaks ${constraint} by ${legible(-margin, 2)}`),
    ...(gain && gain.converged < 0 && broken.length === 0
      ? [`is worse than the initial one by ${legible(-gain.converged, 2)}`]
      : []),
  ];
  return [
    faults.length > 0
      ? `On a converged mesh, the best design ${listed(faults)}.`
      : 'No better design holds on a converged mesh.',
  ];
}

function tooCoarse(mesh: MeshFindings): string[] {
  const moved = responsesWith(mesh, ({ differs, converges }) => differs && converges);
  const phrases = moved.map(([name, each]) => `${name} is ${within(each)}, not ${legible(each.on_mesh)}`);
  return moved.length > 0
    ? [`The mesh is too coarse: on a converged one, ${phrases.slice(0, MOST_NAMED).join('; ')}.`]
    : [];
}

function failingShare({ pf, interval }: MeshFindings, failure: string): string {
  if (interval![0] > 0.999) return `On a converged mesh, nearly all parts fail by ${failure}, whatever its error.`;
  const range = `between ${between({ interval: interval! })}, with the mesh's error`;
  return `On a converged mesh, about ${share(pf!)} of the parts fail by ${failure}: ${range}.`;
}

/** What a study's `failure` and `type` tell of its `mesh.pf`. */
interface Question {
  type?: string;
  failure?: string;
}

/** Where the part's answer is not the study's, or has none. */
export function meshDoubts(mesh: MeshFindings | undefined, { type, failure }: Question = {}): string[] {
  if (!mesh) return [];
  if (mesh.mode === 'auto' && mesh.failure) {
    return [`The answer holds for one mesh only, which may be far from converged, because ${mesh.failure}.`];
  }
  const place = type === 'process-window' ? ' at the best point' : '';
  const moved = mesh.pf_differs ? [failingShare(mesh, failure + place)] : mesh.mode === 'check' ? tooCoarse(mesh) : [];
  return [...unconfirmed(mesh), ...moved, ...unsettled(mesh)];
}

/** What must be read before the answer itself. */
export function meshVerdict(mesh: MeshFindings | undefined, question: Question = {}): string[] {
  if (!mesh) return [];
  const leads = mesh.mode === 'check' && question.type === 'reliability' && mesh.pf !== undefined;
  const lines = [
    ...new Set([...(leads ? [failingShare(mesh, question.failure!)] : []), ...meshDoubts(mesh, question)]),
  ];
  return lines.length > 0 && mesh.mode === 'check' ? [...lines, 'What follows is for the mesh as given.'] : lines;
}

/** `remedy` says how to ask for a converged answer. */
export function meshWarnings(mesh: MeshFindings | undefined, remedy: string, question: Question = {}): string[] {
  if (!mesh) return [];
  if (mesh.mode === 'check') {
    if (mesh.failure) return [`The mesh's error is unknown, because ${mesh.failure}. ${remedy}`];
    const found = meshDoubts(mesh, question).join(' ');
    return found ? [unsettled(mesh).length > 0 ? found : `${found} ${remedy}`] : [];
  }
  const rough = responsesWith(mesh, ({ within_tolerance, converges }) => converges && !within_tolerance);
  const phrases = rough.map(([name, each]) => `${name} is ${within(each)}`);
  const short = `Refinement ended before the mesh's error was within ${share(mesh.tolerance)}: ${listed(phrases)}.`;
  return [...meshDoubts(mesh, question), ...(rough.length > 0 ? [short] : [])];
}

function responseTable({ responses, initial }: MeshFindings): string[] {
  const rowsOf = (each: Record<string, MeshResponse>, suffix: string): string[][] =>
    Object.entries(each).map(([name, { on_mesh, converged, error, converges }]) => [
      name + suffix,
      legible(on_mesh),
      converges ? legible(converged) : `${legible(converged)} so far`,
      legible(error, 2),
    ]);
  const rows = [...rowsOf(responses, ''), ...rowsOf(initial ?? {}, ' at the start')];
  return rows.length > 0 ? table([['', 'on that mesh', 'converged', 'error'], ...rows]) : [];
}

/** More constraints than this go into a table. */
const MOST_SENTENCES = 3;

function figures({ mode, gain, constraints = [], statistics = {} }: MeshFindings): string[] {
  const opening = 'On a converged mesh,';
  const margins = constraints.map(({ constraint, margin, error }) => [
    constraint,
    within({ converged: margin, error }),
  ]);
  return [
    ...(gain ? [`${opening} the gain is ${within(gain)}.`] : []),
    ...(margins.length > MOST_SENTENCES
      ? [`${opening} the constraints have these margins:`, ...table([['', 'margin'], ...margins])]
      : margins.map(([constraint, margin]) => `${opening} ${constraint} has a margin of ${margin}.`)),
    ...Object.entries(mode === 'check' ? statistics : {}).map(
      ([name, { converged, interval }]) =>
        `${opening} ${name} is ${legible(converged)} (${interval.map((end) => legible(end)).join(' to ')}).`,
    ),
  ];
}

/** The mesh, and each response's error where the answer is decided. */
export function meshLines(mesh: MeshFindings | undefined): string[] {
  if (!mesh) return [];
  const { mode, elements, finest_elements: finest, runs, failure } = mesh;
  if (failure) return [`Mesh: ${counted(elements, 'element')}. Its error is unknown, because ${failure}.`];
  const purpose = mode === 'auto' ? 'The answer is corrected to a converged mesh' : 'Against a converged mesh';
  const opening = `Mesh: ${counted(elements, 'element')}, and up to ${grouped(finest!)} in ${counted(runs, 'mesh run')}. ${purpose}:`;
  return [opening, ...responseTable(mesh), ...figures(mesh)];
}
