// Questions about TypeScript's types that its checker does not answer directly.
import ts from "typescript";

/** Dependencies make promises of their own, and the contracts' bindings follow from the ABIs. */
const EXTERNAL = /\/(node_modules|typechain-types)\//;

export function isExternal(symbol: ts.Symbol | undefined): boolean {
  return symbol?.declarations?.some((node) => EXTERNAL.test(node.getSourceFile().fileName)) ?? false;
}

/** Whether its members are ours to describe. `Omit` and its like are declared in a library, but hold our members. */
export function isOwnObject(type: ts.Type): boolean {
  const flags = objectFlagsOf(type);
  return (
    flags !== 0 && type.getSymbol() !== undefined && (!!(flags & ts.ObjectFlags.Mapped) || !isExternal(type.symbol))
  );
}

export function typeArgumentsOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  if (!(objectFlagsOf(type) & ts.ObjectFlags.Reference)) return [];
  const reference = type as ts.TypeReference;
  // The list can end with the type of `this`.
  return checker.getTypeArguments(reference).slice(0, reference.target.typeParameters?.length ?? 0);
}

export function publicMembersOf(type: ts.Type): ts.Symbol[] {
  return type.getProperties().filter(({ flags, name, valueDeclaration: node }) => {
    const isHidden = node && ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier;
    return !isHidden && !(flags & ts.SymbolFlags.Prototype) && !name.startsWith("#");
  });
}

export function publicConstructorsOf(type: ts.Type): ts.Signature[] {
  return type.getConstructSignatures().filter(({ declaration: node }) => {
    return !node || !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier);
  });
}

function objectFlagsOf(type: ts.Type): number {
  return type.flags & ts.TypeFlags.Object ? (type as ts.ObjectType).objectFlags : 0;
}
