import ts from "typescript";
import { isForeign, isOwnObject, publicConstructorsOf, publicMembersOf, typeArgumentsOf } from "./types";

/** Whether a program gives a value to the SDK, gets it from the SDK, or does either. */
export type Direction = "in" | "out" | "inout";

/** What a member or a signature has in common with its inherited and instantiated copies. */
export type Origin = ts.Node | ts.Symbol;

/** Like an instance of a class, it is only ever made by the SDK, so it may gain members. */
const HANDLE = "Exchange";

/** A member of a `Record` has no declaration. */
export function originOf(symbol: ts.Symbol): Origin {
  return symbol.declarations?.[0] ?? symbol;
}

/** Follows the exported values through every signature and member, and notes which way each declaration is used. */
export class Directions {
  private readonly byOrigin = new Map<Origin, Direction>();
  private readonly visited = { in: new Set<ts.Type>(), out: new Set<ts.Type>() };

  constructor(
    private readonly checker: ts.TypeChecker,
    values: ts.Symbol[],
  ) {
    for (const value of values) this.visitSymbol(value, "out");
  }

  /** What no value leads to could be used either way. */
  of(origin: Origin | undefined): Direction {
    return (origin && this.byOrigin.get(origin)) ?? "inout";
  }

  private visitSymbol(symbol: ts.Symbol, way: "in" | "out"): void {
    this.note(originOf(symbol), way);
    if (!isForeign(symbol)) this.visit(this.checker.getTypeOfSymbol(symbol), way);
  }

  private visit(type: ts.Type, given: "in" | "out"): void {
    const symbol = type.getSymbol();
    const way = symbol && (symbol.flags & ts.SymbolFlags.Class || symbol.name === HANDLE) ? "out" : given;
    if (this.visited[way].has(type)) return;
    this.visited[way].add(type);

    if (type.isUnionOrIntersection()) return type.types.forEach((part) => this.visit(part, way));
    if (!isOwnObject(type)) return typeArgumentsOf(this.checker, type).forEach((each) => this.visit(each, way));
    for (const member of publicMembersOf(type)) this.visitSymbol(member, way);
    for (const index of this.checker.getIndexInfosOfType(type)) this.visit(index.type, way);
    for (const signature of [...type.getCallSignatures(), ...publicConstructorsOf(type)]) {
      for (const parameter of signature.parameters) this.visitSymbol(parameter, way === "in" ? "out" : "in");
      this.note(signature.declaration, way);
      this.visit(signature.getReturnType(), way);
    }
  }

  private note(origin: Origin | undefined, way: "in" | "out"): void {
    if (!origin) return;
    this.byOrigin.set(origin, (this.byOrigin.get(origin) ?? way) === way ? way : "inout");
  }
}
