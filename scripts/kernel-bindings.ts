// Describes a compiled kernel to TypeScript: its exported functions, and the layout of its @unmanaged classes.
import { Class, Function, NamedTypeNode, PropertyPrototype, type Program, type Property } from 'assemblyscript';
import type { FieldKind, StructLayout } from '../solvers/backend/table.js';

export interface Bindings {
  structs: Record<string, StructLayout>;
  signatures: string[];
}

const SCALAR_KINDS: Record<string, FieldKind> = { f64: 'f64', f32: 'f32', i32: 'i32', bool: 'bool', usize: 'address' };
/** All are v128 to the compiler, so their names tell them apart. TypeScript has no use for a mask. */
const VECTOR_KINDS: Record<string, FieldKind | null> = { Real: 'real', Indices: 'index', Mask: null };

function kindOf(field: Property, owner: Class): FieldKind | null {
  if (field.type.isClass) return 'address';
  const { typeNode } = field.prototype;
  const isVector = field.type.isVectorValue && typeNode instanceof NamedTypeNode;
  const type = isVector ? typeNode.name.identifier.text : field.type.toString();
  const kind = (isVector ? VECTOR_KINDS : SCALAR_KINDS)[type];
  if (kind !== undefined) return kind;
  const known = Object.keys({ ...SCALAR_KINDS, ...VECTOR_KINDS }).join(', ');
  throw new Error(`${owner.name}.${field.name} has the type ${type}. A field is a class or one of ${known}.`);
}

function layoutOf(struct: Class): StructLayout {
  const fields: StructLayout['fields'] = {};
  for (const member of struct.members?.values() ?? []) {
    const property = member instanceof PropertyPrototype ? member.instance : null;
    if (!property?.isField) continue;
    const kind = kindOf(property, struct);
    if (kind) fields[member.name] = [property.memoryOffset, kind];
  }
  return { stride: Math.ceil(struct.nextMemoryOffset / 16) * 16, fields };
}

function signatureOf(name: string, exported: Function): string {
  const parameters = exported.signature.parameterTypes.map((_, k) => `${exported.getParameterName(k)}: number`);
  const result = exported.signature.returnType.toString() === 'void' ? 'void' : 'number';
  return `${name}(${parameters.join(', ')}): ${result};`;
}

export function bindingsOf(program: Program, entry: string): Bindings {
  const structs: Bindings['structs'] = {};
  for (const element of program.instancesByName.values()) {
    if (!(element instanceof Class) || element.internalName.startsWith('~lib')) continue;
    // A generic class is a kind of value, which TypeScript never lays out.
    if (element.typeArguments?.length) continue;
    if (element.name in structs) throw new Error(`${entry}: two kernel classes are named ${element.name}`);
    structs[element.name] = layoutOf(element);
  }
  const signatures: string[] = [];
  for (const [name, element] of program.filesByName.get(entry.replace(/\.ts$/, ''))?.exports ?? []) {
    const instance = program.instancesByName.get(element.internalName);
    if (instance instanceof Function) signatures.push(signatureOf(name, instance));
  }
  return { structs, signatures };
}

/** `builds` maps each precision to its bindings. */
export function bindingsModule(name: string, builds: Map<string, Bindings>): string {
  const lines = [...builds].map(([precision, { structs }]) => {
    const url = `new URL('./${name}-${precision}.wasm', import.meta.url)`;
    const lanes = precision === 'single' ? 4 : 2;
    return `export const ${precision} = { url: ${url}, lanes: ${lanes}, structs: ${JSON.stringify(structs)} };`;
  });
  return `${lines.join('\n')}\n`;
}

export function bindingsDeclaration(builds: Map<string, Bindings>): string {
  const [{ structs, signatures }] = builds.values();
  const fieldsOf = ({ fields }: StructLayout): string =>
    Object.keys(fields)
      .map((f) => `'${f}'`)
      .join(' | ') || 'never';
  return [
    'export interface Exports {',
    ...signatures.map((signature) => `  ${signature}`),
    '}',
    'export interface Structs {',
    ...Object.entries(structs).map(([name, layout]) => `  ${name}: ${fieldsOf(layout)};`),
    '}',
    "type Kind = 'f64' | 'f32' | 'i32' | 'bool' | 'address' | 'real' | 'index';",
    'interface Build {',
    '  url: URL;',
    '  lanes: number;',
    '  structs: { [Name in keyof Structs]: { stride: number; fields: Record<Structs[Name], [number, Kind]> } };',
    '  exports?: Exports;',
    '}',
    ...[...builds.keys()].map((precision) => `export const ${precision}: Build;`),
    '',
  ].join('\n');
}
