import ts from "typescript";
import { sorted, type Section, type Surface } from "../surface";
import { AS_IN_ROOT } from "./compare";
import { Directions, declarationOf, type Declaration } from "./directions";
import { isExternal, isOwnObject, publicConstructorsOf, publicMembersOf, typeArgumentsOf } from "./types";

interface Export {
  name: string;
  symbol: ts.Symbol;
  isValue: boolean;
}

/** What each exported thing is called. */
type Names = Map<ts.Symbol | ts.Type, string>;

const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.Node16,
  lib: ["lib.es2022.d.ts"],
  types: [],
  strict: true,
  esModuleInterop: true,
};

/**
 * Each export of a package. A part's name is its path from the export: `.amount` is a member, `(1)` a first parameter,
 * `()` a result, and `#2` a second overload. Its description is a direction, "optional" if it is, and a type.
 *
 * A narrower entry point has a section, such as "tickwork/engine", that lists what it shares with the root. Any other
 * export of it is described in a section such as "tickwork/engine sqrtPriceAt".
 *
 * @param root The source file of the root entry point.
 * @param narrower That of each other entry point, by its name.
 */
export function describeExports(root: string, narrower: Record<string, string> = {}): Surface {
  const program = ts.createProgram([root, ...Object.values(narrower)], OPTIONS);
  const checker = program.getTypeChecker();
  const rootExports = exportsOf(program, root);
  const entryPoints = Object.entries(narrower).map(([name, path]) => ({ name, exports: exportsOf(program, path) }));

  // What one entry point gives, a program can pass to another.
  const values = [...rootExports, ...entryPoints.flatMap(({ exports }) => exports)].filter(({ isValue }) => isValue);
  const directions = new Directions(
    checker,
    values.map(({ symbol }) => symbol),
  );
  const describe = ({ symbol, isValue }: Export, names: Names): Section => {
    const describer = new ExportDescriber(checker, directions, names);
    if (isValue) describer.addValue(symbol);
    if (symbol.flags & ts.SymbolFlags.Type) describer.addType(symbol);
    return sorted(describer.parts);
  };

  const rootNames = namesOf(checker, rootExports);
  const surface: Surface = Object.fromEntries(rootExports.map((each) => [each.name, describe(each, rootNames)]));
  for (const { name, exports } of entryPoints) {
    const names = new Map([...namesOf(checker, exports), ...rootNames]);
    const shared: Section = {};
    for (const each of exports) {
      if (rootExports.some((other) => isSameExport(each, other))) shared[each.name] = AS_IN_ROOT;
      else surface[`${name} ${each.name}`] = describe(each, names);
    }
    surface[name] = sorted(shared);
  }
  return sorted(surface);
}

function exportsOf(program: ts.Program, path: string): Export[] {
  const checker = program.getTypeChecker();
  const file = program.getSourceFile(path);
  const module = file && checker.getSymbolAtLocation(file);
  if (!module) throw new Error(`${path} is not a module.`);

  return checker.getExportsOfModule(module).map((alias) => {
    const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
    if (!symbol.declarations) throw new Error(`The export ${alias.name} leads nowhere. Run: npx hardhat compile`);
    const isTypeOnly = alias.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration);
    return { name: alias.name, symbol, isValue: !!(symbol.flags & ts.SymbolFlags.Value) && !isTypeOnly };
  });
}

function isSameExport(one: Export, other: Export): boolean {
  return one.name === other.name && one.symbol === other.symbol && one.isValue === other.isValue;
}

function namesOf(checker: ts.TypeChecker, exports: Export[]): Names {
  const names: Names = new Map(exports.map(({ symbol, name }) => [symbol, name]));
  // The checker forgets an alias of another alias, such as one of `Required<Exchange>`.
  for (const { symbol, name } of exports.filter((each) => each.symbol.flags & ts.SymbolFlags.TypeAlias)) {
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    if (type.aliasSymbol !== symbol && isOwnObject(type)) names.set(type, name);
  }
  return names;
}

/** Describes one export. Other exports are named, and our unexported types are expanded, so they can be renamed. */
class ExportDescriber {
  readonly parts: Section = {};
  /** The objects that are being expanded, since one may contain itself. */
  private readonly open = new Set<ts.Type>();
  private readonly objectsAt = new Map<string, number>();

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly directions: Directions,
    private readonly names: Names,
  ) {}

  addValue(symbol: ts.Symbol): void {
    const type = this.checker.getTypeOfSymbol(symbol);
    this.parts.value = `out ${type.getSymbol() === symbol ? this.expand(type, "value") : this.write(type, "value")}`;
  }

  addType(symbol: ts.Symbol): void {
    const type = this.checker.getDeclaredTypeOfSymbol(symbol);
    if (!type.isUnion()) this.parts.type = `inout ${this.expand(type, "type")}`;
    else if (type.types.every((part) => part.isStringLiteral())) {
      for (const part of type.types) this.parts[this.checker.typeToString(part)] = "out literal";
    } else {
      // A union is expanded wherever it is used, and it is there that a wider one could do harm.
      this.parts.type = `in ${this.write(type, "type")}`;
    }
  }

  private add(path: string, type: ts.Type, declaration: Declaration | undefined, isOptional: boolean = false): void {
    const alternatives = this.alternativesOf(type, path).filter((each) => !isOptional || each !== "undefined");
    this.parts[path] = `${this.directions.of(declaration)} ${isOptional ? "optional " : ""}${alternatives.join(" | ")}`;
  }

  /** Only the outermost union has spaces around its bars, which is how a comparison takes it apart. */
  private write(type: ts.Type, path: string, bar: string = " | "): string {
    return this.alternativesOf(type, path).join(bar);
  }

  private alternativesOf(type: ts.Type, path: string): string[] {
    const all = this.writeEach(type.isUnion() ? type.types : [type], path);
    const isBoolean = all.includes("true") && all.includes("false");
    return [...new Set(all.map((each) => (isBoolean && /^(true|false)$/.test(each) ? "boolean" : each)))].sort();
  }

  /** The checker's own order depends on which types it met first. */
  private writeEach(types: readonly ts.Type[], path: string): string[] {
    const keyOf = (type: ts.Type): string => (types.length > 1 ? this.checker.typeToString(type) : "");
    return [...types].sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1)).map((type) => this.writeOne(type, path));
  }

  private writeOne(type: ts.Type, path: string): string {
    const alias = type.aliasSymbol && this.names.get(type.aliasSymbol);
    if (alias) return this.applied(alias, type.aliasTypeArguments ?? [], path);
    const name = this.names.get(type) ?? this.names.get(type.symbol);
    return name ? this.applied(name, typeArgumentsOf(this.checker, type), path) : this.expand(type, path);
  }

  private applied(name: string, types: readonly ts.Type[], path: string): string {
    const written = types.map((type, index) =>
      this.write(type, types.length > 1 ? `${path}<${index + 1}>` : path, "|"),
    );
    return types.length > 0 ? `${name}<${written.join(", ")}>` : name;
  }

  private expand(type: ts.Type, path: string): string {
    if (type.isStringLiteral() || type.isNumberLiteral()) return JSON.stringify(type.value);
    if (type.isIntersection()) return this.writeEach(type.types, path).sort().join(" & ");
    if (isOwnObject(type)) return this.expandObject(type, path);
    if (this.checker.isTupleType(type)) return this.applied("Tuple", typeArgumentsOf(this.checker, type), path);
    if (isExternal(type.getSymbol()) && type.flags & ts.TypeFlags.Object) {
      // A library can add type parameters with defaults, as TypeScript did to `Iterable` and `Uint8Array`.
      const parameters = (type as ts.TypeReference).target?.typeParameters ?? [];
      const needed = typeArgumentsOf(this.checker, type).filter((_, index) => !parameters[index]?.getDefault());
      return this.applied(type.symbol.name, needed, path);
    }
    return this.checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.InTypeAlias);
  }

  private expandObject(type: ts.Type, place: string): string {
    if (this.open.has(type)) return "itself";
    const count = (this.objectsAt.get(place) ?? 0) + 1;
    this.objectsAt.set(place, count);
    const path = count > 1 ? `${place}~${count}` : place;

    this.open.add(type);
    for (const member of publicMembersOf(type).filter((each) => !this.isFromExternalClass(each))) {
      const name = member.name.startsWith("__@") ? this.checker.symbolToString(member) : member.name;
      const isOptional = !!(member.flags & ts.SymbolFlags.Optional);
      this.add(`${path}.${name}`, this.checker.getTypeOfSymbol(member), declarationOf(member), isOptional);
    }
    for (const index of this.checker.getIndexInfosOfType(type)) {
      this.add(`${path}.[${this.checker.typeToString(index.keyType)}]`, index.type, index.declaration);
    }
    this.addSignatures(type.getCallSignatures(), path);
    this.addSignatures(publicConstructorsOf(type), `${path}.new`);
    this.open.delete(type);
    return type.getCallSignatures().length > 0 ? "function" : "object";
  }

  private isFromExternalClass(member: ts.Symbol): boolean {
    return isExternal(member) && !(member.flags & ts.SymbolFlags.Transient);
  }

  private addSignatures(signatures: readonly ts.Signature[], place: string): void {
    for (const [overload, signature] of signatures.entries()) {
      const path = overload > 0 ? `${place}#${overload + 1}` : place;
      for (const [index, parameter] of signature.parameters.entries()) {
        const node = parameter.valueDeclaration as ts.ParameterDeclaration | undefined;
        const isOptional = !!node && (!!node.dotDotDotToken || this.checker.isOptionalParameter(node));
        this.add(`${path}(${index + 1})`, this.checker.getTypeOfSymbol(parameter), node, isOptional);
      }
      this.add(`${path}()`, signature.getReturnType(), signature.declaration);
    }
  }
}
