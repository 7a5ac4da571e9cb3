// The words of the packed swaps. From the low bits up:
//
//   Start    input token 160, deadline 40, exact output 1
//   Size     amount 128, limit 128
//   Leg      output token 160, fee 64, tick spacing 16
//   bin leg  pool 160, token A in 1, and in the first leg the deadline 40
import type { BaseContract, Result } from "ethers";
import * as v from "valibot";
import type { PoolKeyStruct } from "../../typechain-types/contracts/interfaces/IClamm";
import { address, checkOneOf, group, invalidOption, parseOptions, type Parsed } from "../values/options";
import { fields, type Schema } from "../values/schemas";

/** A trade through range pools. Amounts are in smallest units. */
export interface PackedSwapOptions {
  tokenIn: string | BaseContract;
  /** One of the two: exactly what to pay, or exactly what to receive. */
  amountIn?: bigint;
  amountOut?: bigint;
  /** The least to receive or, for an exact output, the most to pay. */
  limit: bigint;
  /** In Unix seconds, up to `MAX_PACKED_DEADLINE`. */
  deadline: bigint | number;
}

/** A sale through bin pools, whose input is always exact. */
export interface PackedSaleOptions extends Pick<PackedSwapOptions, "limit" | "deadline"> {
  amountIn: bigint;
}

/** A bin pool, and which of its tokens it is paid. */
export interface BinLeg {
  pool: string | BaseContract;
  tokenAIn: boolean;
}

/** The latest deadline that a packed swap can hold, in the year 36812. Give it to mean none. */
export const MAX_PACKED_DEADLINE = 2n ** 40n - 1n;

/** An address, or a contract that knows its own. */
const ADDRESS = v.pipe(
  unwrapped((value) => (value as BaseContract | undefined)?.target ?? value),
  address,
);
const KEY = struct({ tokenX: ADDRESS, tokenY: ADDRESS, feeTier: struct({ fee: field(64), tickSpacing: field(16) }) });
const BIN_LEG = struct({ pool: ADDRESS, tokenAIn: v.boolean("true or false") });
const SALE = { amountIn: field(128), limit: field(128), deadline: field(40) };
const SWAP = { ...SALE, tokenIn: ADDRESS, amountIn: v.optional(field(128)), amountOut: v.optional(field(128)) };

/**
 * The arguments of the range pools' `swapOne`.
 *
 * @example
 * await clamm.swapOne(...packSwapOne(key, { tokenIn: usdc, amountIn, limit, deadline }));
 */
export function packSwapOne(
  key: PoolKeyStruct,
  options: PackedSwapOptions,
): [start: bigint, size: bigint, leg: bigint] {
  const [start, size, [leg]] = packSwapPath([parseArgument("key", KEY, key)], options);
  return [start, size, leg as bigint];
}

/**
 * The arguments of the range pools' `swapPath`. The keys run from the input to the output, whichever of them is exact.
 *
 * @example
 * await clamm.swapPath(...packSwapPath([daiUsdc, usdcWeth], { tokenIn: dai, amountOut, limit, deadline }));
 */
export function packSwapPath(
  keys: readonly PoolKeyStruct[],
  options: PackedSwapOptions,
): [start: bigint, size: bigint, legs: bigint[]] {
  const { tokenIn, amountIn, amountOut, limit, deadline } = parseOptions(group(SWAP), options);
  checkOneOf({ amountIn, amountOut });
  let token = tokenIn;
  const legs = parseArgument("keys", v.array(KEY, "a list"), keys).map(({ tokenX, tokenY, feeTier }, index) => {
    if (token !== tokenX && token !== tokenY) {
      const sentence = `Pool ${index + 1} of the path would be paid ${token}, which is not one of its tokens.`;
      throw invalidOption(sentence, "List the keys from the input to the output.");
    }
    token = token === tokenX ? tokenY : tokenX;
    return BigInt(token) | (feeTier.fee << 160n) | (feeTier.tickSpacing << 224n);
  });
  const start = BigInt(tokenIn) | (deadline << 160n) | (BigInt(amountIn === undefined) << 200n);
  return [start, sizeOf(amountIn ?? (amountOut as bigint), limit), legs];
}

/**
 * The arguments of the router's `sellInBins`.
 *
 * @example
 * await router.sellInBins(...packSellInBins({ pool, tokenAIn: true }, { amountIn, limit, deadline }));
 */
export function packSellInBins(leg: BinLeg, options: PackedSaleOptions): [leg: bigint, size: bigint] {
  const [[word], size] = packSellAlongBins([parseArgument("leg", BIN_LEG, leg)], options);
  return [word as bigint, size];
}

/**
 * The arguments of the router's `sellAlongBins`.
 *
 * @example
 * const legs = [{ pool: daiUsdc, tokenAIn: true }, { pool: usdcWeth, tokenAIn: false }];
 * await router.sellAlongBins(...packSellAlongBins(legs, { amountIn, limit, deadline }));
 */
export function packSellAlongBins(legs: readonly BinLeg[], options: PackedSaleOptions): [legs: bigint[], size: bigint] {
  const { amountIn, limit, deadline } = parseOptions(group(SALE), options);
  const words = parseArgument("legs", v.array(BIN_LEG, "a list"), legs).map(
    ({ pool, tokenAIn }, index) => BigInt(pool) | (BigInt(tokenAIn) << 160n) | (index === 0 ? deadline << 161n : 0n),
  );
  return [words, sizeOf(amountIn, limit)];
}

function sizeOf(amount: bigint, limit: bigint): bigint {
  return amount | (limit << 128n);
}

/** A number that is too wide would spill into the next field, and change what that means. */
function field(bits: number): Schema<bigint> {
  const fits = (value: unknown): boolean =>
    (typeof value === "bigint" || Number.isSafeInteger(value)) && BigInt(value as bigint) >> BigInt(bits) === 0n;
  return v.pipe(
    v.custom<bigint | number>(fits, `a whole number from 0 to 2^${bits} - 1`),
    v.transform((value) => BigInt(value)),
  );
}

/** What a contract returns is a list with names, from which the fields are picked. */
function struct<Shape extends v.ObjectEntries>(shape: Shape): Schema<Parsed<Shape>> {
  const pick = (list: Result): unknown => Object.fromEntries(Object.keys(shape).map((name) => [name, list[name]]));
  const plain = unwrapped((value) => (Array.isArray(value) ? pick(value as Result) : value));
  return v.pipe(plain, fields(shape));
}

/** A bare transform would take a promise that someone forgot to await for its own result. */
function unwrapped(unwrap: (value: unknown) => unknown): Schema<unknown> {
  return v.pipe(
    v.custom<unknown>((value) => !(value instanceof Promise), "awaited"),
    v.transform(unwrap),
  );
}

function parseArgument<Value>(name: string, schema: Schema<Value>, value: unknown): Value {
  return parseOptions(fields({ [name]: schema }), { [name]: value })[name] as Value;
}
