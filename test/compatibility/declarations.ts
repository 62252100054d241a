// The public types of a built numpress, flattened to a line for each thing that a user's code can rely on.
import { join } from 'node:path';
import ts from 'typescript';

const TAGS = ['type', 'kind'];

export class Declarations {
  checker;
  exported;

  constructor(root) {
    const file = join(root, 'dist/index.d.ts');
    const options = { strict: true, target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.NodeNext, types: [] };
    const program = ts.createProgram([file], options);
    const checker = (this.checker = program.getTypeChecker());
    const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
    this.exported = new Map(symbols.map((symbol) => [symbol.name, checker.getAliasedSymbol(symbol)]));
  }

  /**
   * Such as `RunStudyOptions.out?: string`. The types among `names` are spelled out once, and all others wherever they
   * are used, so that renaming or exporting one of those changes no line.
   */
  lines(names = [...this.exported.keys()]) {
    const { checker, exported } = this;
    const known = names.filter((name) => exported.has(name)).map((name) => [name, exported.get(name)]);
    const types = known.filter(([, { flags }]) => flags & ts.SymbolFlags.Type);
    const declared = types.map(([name, symbol]) => [checker.getDeclaredTypeOfSymbol(symbol), name]);
    const named = new Map(declared);
    const values = known.filter(([, { flags }]) => flags & ts.SymbolFlags.Value);
    const lines = [
      ...declared.flatMap(([type, name]) => this.spelledOut(name, type, named, [type])),
      ...values.flatMap(([name, symbol]) => this.describe(name, checker.getTypeOfSymbol(symbol), named, [])),
    ];
    return [...new Set(lines)].sort();
  }

  /** The project's named types that a function takes or gives, itself or through an option, but that are not exported. */
  unnameable() {
    const { checker } = this;
    const [nameable, found] = [new Set(this.exported.values()), new Set()];
    const visit = (whole, isInput) => {
      const type = checker.getNonNullableType(whole);
      const symbol = type.aliasSymbol ?? (type.symbol?.flags & ts.SymbolFlags.Type ? type.symbol : undefined);
      const isNamed = symbol && !symbol.name.startsWith('__') && isOurs(symbol);
      if (isNamed && !nameable.has(symbol)) found.add(symbol.name);
      for (const signature of type.getCallSignatures()) {
        for (const parameter of signature.parameters) visit(checker.getTypeOfSymbol(parameter), !isInput);
        visit(signature.getReturnType(), isInput);
      }
      if (type.symbol && !isOurs(type.symbol)) checker.getTypeArguments(type).forEach((each) => visit(each, isInput));
      else if (symbol && (!isNamed || symbol.name.endsWith('Options')))
        for (const property of type.getProperties()) visit(checker.getTypeOfSymbol(property), isInput);
    };
    for (const symbol of nameable) if (symbol.flags & ts.SymbolFlags.Function) visit(checker.getTypeOfSymbol(symbol));
    return [...found];
  }

  describe(path, type, named, within) {
    const name = named.get(type) ?? named.get(this.checker.getNonNullableType(type));
    if (name) return [`${path}: ${name}`];
    if (within.includes(type)) return [`${path}: itself`];
    return this.spelledOut(path, type, named, [...within, type]);
  }

  spelledOut(path, type, named, within) {
    const { checker } = this;
    const inner = (step, each) => this.describe(path + step, each, named, within);
    const member = (step, symbol, isOptional) => inner(step + (isOptional ? '?' : ''), checker.getTypeOfSymbol(symbol));
    if (type.flags & ts.TypeFlags.Undefined) return path.endsWith('?') ? [] : [`${path}: undefined`];
    if (type.isUnion()) return type.types.flatMap((each) => inner(this.tagOf(each), each));
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)))
      return [`${path}: ${checker.typeToString(type)}`];
    if (checker.isTupleType(type)) {
      const items = checker.getTypeArguments(type);
      return new Set(items).size === 1
        ? inner(`[${items.length} of]`, items[0])
        : items.flatMap((each, k) => inner(`[${k}]`, each));
    }
    if (type.symbol && !type.symbol.name.startsWith('__') && !isOurs(type.symbol)) {
      const { name } = type.symbol;
      if (!/^(Readonly)?(Array|Map|Set|Promise)$/.test(name)) return [`${path}: ${name}`];
      return checker.getTypeArguments(type).flatMap((each, k) => inner(`<${name}${k || ''}>`, each));
    }
    const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()];
    return [
      ...signatures.flatMap((signature) => [
        ...signature.parameters.flatMap((each, k) =>
          member(`(${k + 1})`, each, checker.isOptionalParameter(each.valueDeclaration)),
        ),
        ...inner('()', signature.getReturnType()),
      ]),
      ...checker.getIndexInfosOfType(type).flatMap((index) => inner('.*', index.type)),
      ...type
        .getProperties()
        .filter((property) => !property.declarations || isOurs(property))
        .flatMap((property) => member(`.${property.name}`, property, property.flags & ts.SymbolFlags.Optional)),
    ];
  }

  /** What tells a member of a union from the others. */
  tagOf(type) {
    const tags = TAGS.flatMap((name) => type.getProperty(name) ?? []).map((tag) => this.checker.getTypeOfSymbol(tag));
    return tags[0]?.isStringLiteral() ? `{${tags[0].value}}` : '';
  }
}

const isOurs = ({ declarations = [] }) =>
  declarations.some((node) => !node.getSourceFile().fileName.includes('node_modules'));
