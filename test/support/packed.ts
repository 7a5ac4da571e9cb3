// The words of the packed swaps, built from their documented layouts and not by the SDK.

/** Fields from the low bits up, each with its width. */
function pack(...fields: [value: bigint | number | string | boolean, bits: bigint][]) {
  return fields.reduceRight((word, [value, bits]) => {
    if (BigInt(value) >> bits !== 0n) throw new RangeError(`${value} does not fit ${bits} bits.`);
    return (word << bits) | BigInt(value);
  }, 0n);
}

export const LAST_DEADLINE = 2 ** 40 - 1;

/** How many of each word's low bits have a meaning. Any bit above them is stray. */
export const USED_BITS = { start: 201, leg: 240, firstBinLeg: 201, laterBinLeg: 161 };

export const startOf = (tokenIn: string, deadline: bigint | number = LAST_DEADLINE, exactOutput = false) =>
  pack([tokenIn, 160n], [deadline, 40n], [exactOutput, 1n]);

export const sizeOf = (amount: bigint, limit: bigint) => pack([amount, 128n], [limit, 128n]);

export const legOf = (tokenOut: string, { fee, tickSpacing }: { fee: bigint; tickSpacing: number }) =>
  pack([tokenOut, 160n], [fee, 64n], [tickSpacing, 16n]);

/** Only the first leg has a deadline. */
export const binLegOf = (pool: string, tokenAIn: boolean, deadline: bigint | number = 0) =>
  pack([pool, 160n], [tokenAIn, 1n], [deadline, 40n]);
