import ts from "typescript";
import { isExternal, isOwnObject, publicConstructorsOf, publicMembersOf, typeArgumentsOf } from "./types";

/** Whether a program gives a value to the SDK, gets it from the SDK, or does either. */
export type Direction = "in" | "out" | "inout";

/** What a member or a signature has in common with its inherited and instantiated copies. */
export type Declaration = ts.Node | ts.Symbol;

/** Like an instance of a class, it is only ever made by the SDK, so it may gain members. */
const EXCHANGE_TYPE = "Exchange";

/** A member of a `Record` has no declaration. */
export function declarationOf(symbol: ts.Symbol): Declaration {
  return symbol.declarations?.[0] ?? symbol;
}

/**
 * Follows the exported values through every signature and member, and notes which direction each declaration is used.
 */
export class Directions {
  private readonly byDeclaration = new Map<Declaration, Direction>();
  private readonly visited = { in: new Set<ts.Type>(), out: new Set<ts.Type>() };

  constructor(
    private readonly checker: ts.TypeChecker,
    values: ts.Symbol[],
  ) {
    for (const value of values) this.visitSymbol(value, "out");
  }

  /** What no value leads to could be used either direction. */
  of(declaration: Declaration | undefined): Direction {
    return (declaration && this.byDeclaration.get(declaration)) ?? "inout";
  }

  private visitSymbol(symbol: ts.Symbol, direction: "in" | "out"): void {
    this.note(declarationOf(symbol), direction);
    if (!isExternal(symbol)) this.visit(this.checker.getTypeOfSymbol(symbol), direction);
  }

  private visit(type: ts.Type, given: "in" | "out"): void {
    const symbol = type.getSymbol();
    const direction = symbol && (symbol.flags & ts.SymbolFlags.Class || symbol.name === EXCHANGE_TYPE) ? "out" : given;
    if (this.visited[direction].has(type)) return;
    this.visited[direction].add(type);

    if (type.isUnionOrIntersection()) return type.types.forEach((part) => this.visit(part, direction));
    if (!isOwnObject(type)) return typeArgumentsOf(this.checker, type).forEach((each) => this.visit(each, direction));
    for (const member of publicMembersOf(type)) this.visitSymbol(member, direction);
    for (const index of this.checker.getIndexInfosOfType(type)) this.visit(index.type, direction);
    for (const signature of [...type.getCallSignatures(), ...publicConstructorsOf(type)]) {
      for (const parameter of signature.parameters) this.visitSymbol(parameter, direction === "in" ? "out" : "in");
      this.note(signature.declaration, direction);
      this.visit(signature.getReturnType(), direction);
    }
  }

  private note(declaration: Declaration | undefined, direction: "in" | "out"): void {
    if (!declaration) return;
    this.byDeclaration.set(
      declaration,
      (this.byDeclaration.get(declaration) ?? direction) === direction ? direction : "inout",
    );
  }
}
