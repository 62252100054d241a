// The imports of the source, type-only ones too, and the rules that they must keep.
import { cruise, type ICruiseResult, type IForbiddenRuleType } from 'dependency-cruiser';

const SOURCE = ['commands', 'studies', 'solvers', 'src'];

/** In each list, a layer may not import one before it. */
const LAYERS = [
  ['(index|test/|bench/|scripts/)', ...SOURCE.map((folder) => `${folder}/`)],
  ['studies/[^/]+$', 'studies/types/', 'studies/(methods|running)/', 'studies/plan/'],
];

const rule = (name: string, from: string, to: string): IForbiddenRuleType => ({
  name,
  from: { path: `^${from}` },
  to: { path: `^(${to})` },
});

const RULES: IForbiddenRuleType[] = [
  ...LAYERS.flatMap((layers) =>
    layers.slice(1).map((layer, above) => rule('upward import', layer, layers.slice(0, above + 1).join('|'))),
  ),
  rule('methods must not know running', 'studies/methods/', 'studies/running/'),
  rule('running must not know methods', 'studies/running/', 'studies/methods/'),
  { name: 'cycle of files', from: {}, to: { circular: true } },
];

export type Import = [from: string, to: string];

/** Each of two parts of the source, with one import that leads from the first to the second. */
export type Graph = Map<string, Map<string, Import>>;

export function graphOf(imports: Import[], partsOf: (each: Import) => string[]): Graph {
  const graph: Graph = new Map();
  for (const each of imports) {
    const [from, to] = partsOf(each);
    if (from !== to) graph.set(from, (graph.get(from) ?? new Map()).set(to, each));
  }
  return graph;
}

/** The imports along a shortest way, if there is one. */
export function wayBetween(graph: Graph, start: string, end: string): Import[] | undefined {
  const ways = new Map<string, Import[]>([[start, []]]);
  for (const [part, way] of ways) {
    for (const [next, step] of graph.get(part) ?? []) if (!ways.has(next)) ways.set(next, [...way, step]);
  }
  return ways.get(end);
}

/** The two parts of their common folder that the files lie in. The folder's own files are one part. */
function siblingsOf(files: Import): string[] {
  const [from, to] = files.map((file) => [...file.split('/').slice(0, -1), '*.ts']);
  const depth = from.findIndex((name, index) => name !== to[index]);
  return [from, to].map((names) => names.slice(0, depth + 1).join('/'));
}

/** dependency-cruiser's own rule for folders misses cycles that pass through subfolders. */
function folderCycles(imports: Import[]): string[] {
  const graph = graphOf(imports, siblingsOf);
  const cycles = new Map<string, Import[]>();
  for (const [from, targets] of graph) {
    for (const [to, step] of targets) {
      const back = wayBetween(graph, to, from);
      if (back)
        cycles.set(
          [step, ...back]
            .map((each) => siblingsOf(each)[0])
            .sort()
            .join(', '),
          [step, ...back],
        );
    }
  }
  return [...cycles].map(([parts, steps]) =>
    [`cycle of folders: ${parts}`, ...steps.map((step) => step.join(' > '))].join('\n    '),
  );
}

export async function readImports(baseDir = '.'): Promise<{ imports: Import[]; violations: string[] }> {
  const { output } = await cruise(SOURCE, {
    baseDir,
    includeOnly: `^(${[...SOURCE, 'test', 'bench', 'scripts'].join('|')})/|^index`,
    tsPreCompilationDeps: true,
    skipAnalysisNotInRules: true,
    validate: true,
    ruleSet: { forbidden: RULES },
  });
  const { modules, summary } = output as ICruiseResult;
  const imports = modules.flatMap(({ source, dependencies }) =>
    dependencies.map((to): Import => [source, to.resolved]),
  );
  const broken = summary.violations.map(
    ({ rule, from, to, cycle }) => `${rule.name}: ${[from, ...(cycle?.map(({ name }) => name) ?? [to])].join(' > ')}`,
  );
  return { imports, violations: [...broken, ...folderCycles(imports)] };
}
