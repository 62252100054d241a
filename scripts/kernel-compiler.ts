// Compiles one AssemblyScript kernel so that it reads like its formulas and still runs at full speed.
import { existsSync, readFileSync } from 'node:fs';
import {
  ClassDeclaration,
  DoStatement,
  ForStatement,
  Function,
  FunctionDeclaration,
  Node,
  WhileStatement,
} from 'assemblyscript';
import type { Parser, Program, Source } from 'assemblyscript';
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';
import { bindingsOf, type Bindings } from './kernel-bindings.js';
import { keepSlotsInRegisters } from './kernel-registers.js';
import { allocateStatically, type Slot } from './kernel-values.js';

export interface KernelOptions {
  entry: string;
  precision: 'single' | 'double';
  /** Several threads run it in one memory. */
  threaded?: boolean;
  /** It changes the speed, and never a result. */
  inline?: boolean;
  read?: (file: string) => string;
}

const OPERATORS = 'solvers/backend/kernel/operators.ts';
const VECTOR_LIBRARY = '~lib/vector';
const LOOPS = [ForStatement, WhileStatement, DoStatement];

/** Puts a class with arithmetic operators in place of AssemblyScript's own vector class. */
function replaceVectorClass(parser: Parser, text: string): void {
  const original = parser.sources.findIndex((source) => source.internalPath === VECTOR_LIBRARY);
  parser.sources.splice(original, 1);
  parser.donelog.delete(VECTOR_LIBRARY);
  parser.seenlog.delete(VECTOR_LIBRARY);
  parser.parseFile(text, `${VECTOR_LIBRARY}.ts`, false);
}

function hasLoop(node: unknown): boolean {
  return (
    node instanceof Node && (LOOPS.some((loop) => node instanceof loop) || Object.values(node).flat().some(hasLoop))
  );
}

/** Node 20 inlines nothing in WebAssembly, and a call makes it save every vector register. */
function inlineLooplessFunctions(source: Source): void {
  for (const node of source.statements.flatMap<Node>((it) => (it instanceof ClassDeclaration ? it.members : it))) {
    if (!(node instanceof FunctionDeclaration) || hasLoop(node)) continue;
    const inline = Node.createDecorator(Node.createIdentifierExpression('inline', node.range), null, node.range);
    node.decorators = [...(node.decorators ?? []), inline];
  }
}

/** Merged into one function, the loops would compete for registers, and a profile could not tell them apart. */
function keepApart(module: binaryen.Module, program: Program, inline: boolean): void {
  const withLoops = [...program.instancesByName.values()].filter(
    (element) => element instanceof Function && hasLoop(element.declaration),
  );
  for (const pattern of inline ? withLoops.map(({ internalName }) => internalName) : ['*']) {
    binaryen.setPassArgument('no-inline', pattern);
    module.runPasses(['no-inline']);
  }
}

/** `files` are the sources that it read. One compilation must end before the next begins. */
export async function compileKernel({
  entry,
  precision,
  threaded = false,
  inline = true,
  read = (file) => readFileSync(file, 'utf8'),
}: KernelOptions): Promise<{ wasm: Uint8Array; bindings: Bindings; files: string[] }> {
  const files = [OPERATORS];
  let program: Program;
  let slots: Slot[] = [];
  let bindings: Bindings | undefined;
  let wasm: Uint8Array | undefined;
  const transform = {
    afterParse(parser: Parser): void {
      replaceVectorClass(parser, read(OPERATORS));
      const own = parser.sources.filter((source) => !source.isLibrary || source.internalPath === VECTOR_LIBRARY);
      if (inline) own.forEach(inlineLooplessFunctions);
    },
    afterInitialize(initialized: Program): void {
      program = initialized;
      slots = allocateStatically(threaded);
    },
    afterCompile(module: binaryen.Module): void {
      bindings = bindingsOf(program, entry);
      keepApart(module, program, inline);
    },
  };
  const { error, stderr } = await asc.main(
    [
      ...[entry, '--outFile', 'kernel.wasm', '-O3', '--noAssert', '--debug', '--runtime', 'stub'],
      ...['--enable', 'simd,threads', '--use', `SINGLE=${Number(precision === 'single')}`, '--use', 'abort='],
      ...['--importMemory', '--sharedMemory', '--initialMemory', '1', '--maximumMemory', '65536'],
    ],
    {
      transforms: [transform as never],
      readFile(file) {
        if (!file.endsWith('.ts') || !existsSync(file)) return null;
        files.push(file);
        return read(file);
      },
      writeFile: (_, contents) => void (wasm = contents as Uint8Array),
    },
  );
  if (error || !wasm || !bindings) throw new Error(`${entry} does not compile:\n${stderr.toString() || error?.stack}`);
  return { wasm: inline && slots.length > 0 ? keepSlotsInRegisters(wasm, slots) : wasm, bindings, files };
}
