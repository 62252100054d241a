// Scalar replacement of aggregates. A slot that `new` made (kernel-values.ts) becomes local variables, if one function
// alone reads and writes it and its address goes nowhere else. Node does not do this for memory, and a formula written
// with vectors would otherwise store and load every term.
import binaryen from 'assemblyscript/binaryen';
import type { Slot } from './kernel-values.js';

/** WebAssembly's text format, as nested lists. */
type Expression = string | Expression[];

interface Access {
  slot: Slot;
  owner: Expression[];
  expression: Expression[];
  type: string;
  address: number;
  /** What a store writes. */
  value?: Expression;
}

const TOKEN = /"(?:[^"\\]|\\.)*"|;;.*|[()]|[^\s()"]+(?:"(?:[^"\\]|\\.)*")?/g;
const ACCESS = /^(v128|f64|i32)\.(load|store)$/;
/** They carry constant addresses to their uses, which frees the slots that other slots pointed to. */
const PASSES = ['ssa-nomerge', 'precompute-propagate', 'optimize-instructions', 'simplify-locals', 'vacuum'];

function parse(text: string): Expression[] {
  const open: Expression[][] = [[]];
  for (const [token] of text.matchAll(TOKEN)) {
    if (token === '(') open.push([]);
    else if (!token.startsWith(';;'))
      open[open.length - (token === ')' ? 2 : 1)].push(token === ')' ? open.pop()! : token);
  }
  return open[0][0] as Expression[];
}

const print = (expression: Expression): string =>
  typeof expression === 'string' ? expression : `(${expression.map(print).join(' ')})`;

const isList = (expression: Expression | undefined, ...heads: string[]): expression is Expression[] =>
  Array.isArray(expression) && heads.includes(expression[0] as string);

/** The loads and stores of each slot that can live in variables. */
function findAccesses(module: Expression[], slots: readonly Slot[]): Access[] {
  const slotAt = new Map(
    slots.flatMap((slot) => Array.from({ length: slot.size }, (_, k) => [slot.address + k, slot])),
  );
  const accesses: Access[] = [];
  const escaped = new Set<Slot | undefined>();
  const visit = (expression: Expression, owner: Expression[]): void => {
    if (typeof expression === 'string') return;
    if (isList(expression, 'i32.const')) escaped.add(slotAt.get(Number(expression[1])));
    const [head, pointer, value] = expression as Expression[];
    const type = ACCESS.exec(String(head))?.[1];
    const address = type && isList(pointer, 'i32.const') ? Number(pointer[1]) : -1;
    const slot = slotAt.get(address);
    if (type && slot) accesses.push({ slot, owner, expression, type, address, value });
    for (const child of slot ? [value ?? ''] : expression) visit(child, owner);
  };
  for (const item of module) if (isList(item, 'func')) visit(item, item);
  const firsts = new Map(accesses.map((access) => [access.slot, access]));
  for (const { slot, owner, type } of accesses)
    if (owner !== firsts.get(slot)!.owner || type !== firsts.get(slot)!.type) escaped.add(slot);
  return accesses.filter(({ slot }) => !escaped.has(slot));
}

function replaceByVariables(accesses: readonly Access[]): void {
  const declared = new Set<string>();
  for (const { owner, expression, type, address, value } of accesses) {
    const name = `$slot${address}`;
    expression.splice(0, Infinity, ...(value ? ['local.set', name, value] : ['local.get', name]));
    if (declared.has(name)) continue;
    declared.add(name);
    const body = owner.findIndex((item) => Array.isArray(item) && !isList(item, 'type', 'param', 'result'));
    owner.splice(body, 0, ['local', name, type]);
  }
}

export function keepSlotsInRegisters(wasm: Uint8Array, slots: readonly Slot[]): Uint8Array {
  const module = binaryen.readBinary(wasm);
  const [tree, features] = [parse(module.emitText()), module.getFeatures()];
  module.dispose();
  const accesses = findAccesses(tree, slots);
  if (accesses.length === 0) return wasm;
  replaceByVariables(accesses);
  const changed = binaryen.parseText(print(tree));
  changed.setFeatures(features);
  changed.runPasses(PASSES);
  binaryen.setDebugInfo(true);
  const result = changed.emitBinary();
  changed.dispose();
  return keepSlotsInRegisters(result, slots);
}
