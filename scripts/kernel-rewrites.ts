// What lets kernels read like their formulas and still run at full speed.
import { readFileSync } from 'node:fs';
import { ClassDeclaration, FunctionDeclaration, Node, type Parser, type Source } from 'assemblyscript';

/** Gives vectors their arithmetic operators. */
export function replaceVectorClass(parser: Parser): void {
  const library = '~lib/vector';
  const original = parser.sources.findIndex((source) => source.internalPath === library);
  parser.sources.splice(original, 1);
  parser.donelog.delete(library);
  parser.seenlog.delete(library);
  parser.parseFile(readFileSync('solvers/backend/kernel/operators.ts', 'utf8'), `${library}.ts`, false);
}

/**
 * Node 20 inlines nothing in WebAssembly, and a call makes it save every vector register. So every function
 * without a loop is inlined. Returns the names of the others.
 */
export function inlineLooplessFunctions(source: Source): string[] {
  const withLoops: string[] = [];
  for (const node of source.statements.flatMap<Node>((node) =>
    node instanceof ClassDeclaration ? node.members : node,
  )) {
    if (!(node instanceof FunctionDeclaration)) continue;
    const inline = Node.createDecorator(Node.createIdentifierExpression('inline', node.range), null, node.range);
    if (/\b(for|while) \(/.test(node.range.toString())) withLoops.push(`${source.internalPath}/${node.name.text}`);
    else node.decorators = [...(node.decorators ?? []), inline];
  }
  return withLoops;
}
