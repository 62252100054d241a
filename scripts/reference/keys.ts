// The keys of a schema, as the rows of a reference page.
import type { JsonSchema } from './json-schema.js';
import { code, table } from './markdown.js';

export interface Key {
  /** From the schema's top, with points between. NAME stands for a key that the user chooses. */
  path: string;
  holds: string;
  leftOut: string;
  meaning: string;
}

const WORDS: Record<string, string> = {
  array: 'a list',
  boolean: '`true`, `false`',
  integer: 'a whole number',
  number: 'a number',
  string: 'text',
};

function holds(schema: JsonSchema): string[] {
  if (schema.title) return [schema.title];
  if (schema.const !== undefined) return [code(`${schema.const}`)];
  if (schema.enum) return [schema.enum.map((option) => code(`${option}`)).join(', ')];
  if (schema.anyOf) return [...new Set(schema.anyOf.flatMap(holds))];
  if (schema.type === 'object') return [schema.properties ? 'a block' : 'lines `NAME: ...`'];
  return [schema.type ?? []].flat().flatMap((type) => WORDS[type] ?? []);
}

function keyOf(path: string, schema: JsonSchema, isRequired: boolean): Key {
  if (!schema.description) throw new Error(`${path} has no description; add .describe('...') to its schema`);
  const [meaning, usual] = schema.description.split(' Default: ');
  const preset = `${schema.default ?? ''}` === '' ? '' : code([schema.default].flat().join(', '));
  return {
    path,
    holds: holds(schema).join('; ') || 'a block',
    leftOut: isRequired ? 'error' : (usual ?? preset),
    meaning,
  };
}

/** The keys of all the forms, each once. A key that some forms lack says which ones have it. */
export function merged(forms: Record<string, Key[]>): Key[] {
  const found = new Map<string, { key: Key; names: string[] }>();
  for (const [name, keys] of Object.entries(forms)) {
    for (const key of keys) {
      const identity = JSON.stringify(key);
      found.set(identity, { key, names: [...(found.get(identity)?.names ?? []), code(name)] });
    }
  }
  return [...found.values()].map(({ key, names }) => {
    const isPlain = names.length === Object.keys(forms).length || key.holds === names[0];
    return isPlain ? key : { ...key, meaning: `${key.meaning} For ${names.join(', ')}.` };
  });
}

const tagOf = (form: JsonSchema): unknown => Object.values(form.properties ?? {})[0]?.const;

/** Every key at any depth. Throws if one has no description. */
export function keysIn(schema: JsonSchema, prefix = ''): Key[] {
  const { anyOf, properties = {}, required = [], additionalProperties: named } = schema;
  if (anyOf?.every(tagOf)) return merged(Object.fromEntries(anyOf.map((form) => [tagOf(form), keysIn(form, prefix)])));
  if (anyOf) return anyOf.flatMap((form) => keysIn(form, prefix));
  if (typeof named === 'object') return keysIn(named, `${prefix}NAME.`);
  return Object.entries(properties).flatMap(([name, value]) => [
    keyOf(prefix + name, value, required.includes(name)),
    ...keysIn(value, `${prefix}${name}.`),
  ]);
}

export function keyTable(keys: Key[]): string {
  const rows = keys.map(({ path, holds, leftOut, meaning }) => [code(path), holds, leftOut, meaning]);
  return table(['Key', 'Holds', 'If left out', 'Meaning'], rows);
}

/** A table of the top's own keys, and then a section for each of the blocks that it holds, at any depth. */
export function sections(keys: Key[]): string[] {
  const blocks = new Map<string, Key[]>([['', []]]);
  for (const key of keys) {
    const names = key.path.split('.');
    const block = names.slice(0, -1).join('.');
    blocks.set(block, [...(blocks.get(block) ?? []), { ...key, path: names.at(-1)! }]);
  }
  return [...blocks].flatMap(([block, own]) => {
    const order = own.map(({ path }) => path);
    const together = own.toSorted((a, b) => order.indexOf(a.path) - order.indexOf(b.path));
    return [...(block ? [`## ${block}`] : []), keyTable(together)];
  });
}
