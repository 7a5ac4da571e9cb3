import fc from "fast-check";

/** The random choices behind one operation. Each is reduced to whatever the operation has to choose from. */
export interface Dice {
  user: number;
  a: number;
  b: number;
  c: number;
  flag: boolean;
  otherFlag: boolean;
  digits: bigint;
  wait: number;
}

export const pick = <T>(list: T[], die: number) => list[die % list.length];
/** From 1 up to `most`, with every order of magnitude alike. */
export function sizeUpTo(most: bigint, { digits, c }: Pick<Dice, "digits" | "c">) {
  return 1n + (digits % (most / 10n ** BigInt(c % most.toString().length) || 1n));
}

const die = fc.nat(2 ** 20);

export const anyDice: fc.Arbitrary<Dice> = fc.noBias(
  fc.record({
    user: fc.nat(1),
    a: die,
    b: die,
    c: die,
    flag: fc.boolean(),
    otherFlag: fc.boolean(),
    digits: fc.bigInt(0n, 2n ** 140n),
    wait: fc.constantFrom(1, 2, 12, 3_600),
  }),
);
