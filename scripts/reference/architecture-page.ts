// The page is written by hand, but for its diagram.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { graphOf, readImports, wayBetween, type Graph } from '../imports.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
/** Nearly everything imports these. */
const LEFT_OUT = /^src\/(text\/|[^/]+$)/;

/** A folder of the second level, or the top folder for its own files. */
function boxOf(file: string): string {
  const folders = file.split('/').slice(0, -1);
  return folders.slice(0, folders[0] === 'commands' ? 1 : 2).join('/');
}

/** The transitive reduction: an arrow is left out where others lead the same way. */
function arrowsOf(graph: Graph): string[][] {
  for (const [from, targets] of graph) {
    for (const [to, step] of [...targets]) {
      targets.delete(to);
      if (!wayBetween(graph, from, to)) targets.set(to, step);
    }
  }
  return [...graph].flatMap(([from, targets]) => [...targets.keys()].map((to) => [from, to]));
}

export async function architecturePage(): Promise<string> {
  const imports = (await readImports(ROOT)).imports.filter((files) => !files.some((file) => LEFT_OUT.test(file)));
  const arrows = arrowsOf(graphOf(imports, (files) => files.map(boxOf)));
  const diagram = [
    '```mermaid',
    '%%{init: {"flowchart": {"rankSpacing": 22, "nodeSpacing": 20, "padding": 6}}}%%',
    'flowchart TD',
    ...arrows.map((boxes) => `  ${boxes.join(' --> ')}`).sort(),
    '```',
  ];
  return readFileSync(`${ROOT}/docs/architecture.md`, 'utf8').replace(/```mermaid[^]*?```/, diagram.join('\n'));
}
