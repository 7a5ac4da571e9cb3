// Uniswap's SDK is installed on demand, so it is loaded when it is needed, and the members in use are described here.
import { createRequire } from "node:module";
import type { RangeSnapshot } from "../../sdk";
import { SQRT_PRICE_ONE } from "../../sdk/engine/range/ticks";
import { PERCENTAGE_ONE } from "../../sdk/engine/common/shares";
import { countUpTo } from "../../sdk/engine/common/tick-lists";
import { LIQUIDITY_ONE } from "./quoted-pools";
import type { Order, Quote, Quoter } from "./quoters";

/** The peer's own big integer. */
interface Integer {
  toString(): string;
}

interface Amount {
  quotient: Integer;
}

interface Pool {
  token0: object;
  token1: object;
  fee: number;
  sqrtRatioX96: Integer;
  liquidity: Integer;
  tickCurrent: number;
  tickSpacing: number;
  tickDataProvider: object;
  getOutputAmount(input: Amount): Promise<[Amount, Pool]>;
}

interface CoreSdk {
  Token: new (chainId: number, address: string, decimals: number) => object;
  CurrencyAmount: { fromRawAmount(token: object, units: string): Amount };
}

interface V3Sdk {
  Pool: new (
    tokenA: object,
    tokenB: object,
    fee: number,
    sqrtRatioX96: string,
    liquidity: string,
    tickCurrent: number,
    ticks: { index: number; liquidityNet: string; liquidityGross: string }[],
  ) => Pool;
  v3Swap(
    fee: Integer,
    sqrtRatioX96: Integer,
    tickCurrent: number,
    liquidity: Integer,
    tickSpacing: number,
    ticks: object,
    zeroForOne: boolean,
    amount: Integer,
  ): Promise<{ amountCalculated: Integer; tickCurrent: number }>;
}

/** 100%, as the peer writes fees. */
const FEE_ONE = 1_000_000n;

/** The peer's two public ways to quote a copy of a pool: the usual one, and the bare swap that builds no objects. */
export function uniswapQuoters(snapshot: RangeSnapshot): Quoter[] {
  const load = createRequire(__filename);
  const core = load("@uniswap/sdk-core") as CoreSdk;
  const v3 = load("@uniswap/v3-sdk") as V3Sdk;
  const pool = copyPool(core, v3, snapshot);
  const { token0, token1, sqrtRatioX96, tickCurrent, liquidity, tickSpacing, tickDataProvider } = pool;
  const fee = core.CurrencyAmount.fromRawAmount(token0, String(pool.fee)).quotient;

  const inputOf = ({ paysFirst, amount }: Order): Amount =>
    core.CurrencyAmount.fromRawAmount(paysFirst ? token0 : token1, String(amount));
  const crossedTo = (tick: number): number =>
    Math.abs(countUpTo(snapshot.ticks, tick) - countUpTo(snapshot.ticks, tickCurrent));

  return [
    peerQuoter(
      "Pool.getOutputAmount",
      inputOf,
      (input) => pool.getOutputAmount(input),
      ([output, after]) => ({ amountOut: BigInt(`${output.quotient}`), ticksCrossed: crossedTo(after.tickCurrent) }),
    ),
    peerQuoter(
      "v3Swap",
      (order) => ({ down: order.paysFirst, units: inputOf(order).quotient }),
      ({ down, units }) =>
        v3.v3Swap(fee, sqrtRatioX96, tickCurrent, liquidity, tickSpacing, tickDataProvider, down, units),
      (swap) => ({ amountOut: -BigInt(`${swap.amountCalculated}`), ticksCrossed: crossedTo(swap.tickCurrent) }),
    ),
  ];
}

function copyPool({ Token }: CoreSdk, { Pool }: V3Sdk, snapshot: RangeSnapshot): Pool {
  const { key, sqrtPrice, liquidity, currentTick } = snapshot;
  const ticks = snapshot.ticks.map(({ index, liquidityNet }) => {
    const net = liquidityNet / LIQUIDITY_ONE;
    return { index, liquidityNet: String(net), liquidityGross: String(net < 0n ? -net : net) };
  });
  return new Pool(
    new Token(1, key.tokenX, 18),
    new Token(1, key.tokenY, 18),
    Number((key.feeTier.fee * FEE_ONE) / PERCENTAGE_ONE),
    String((sqrtPrice << 96n) / SQRT_PRICE_ONE),
    String(liquidity / LIQUIDITY_ONE),
    currentTick,
    ticks,
  );
}

/** The conversions on either side of `ask` are never timed. */
function peerQuoter<Input, Answer>(
  name: string,
  inputOf: (order: Order) => Input,
  ask: (input: Input) => Promise<Answer>,
  outcomeOf: (answer: Answer) => Quote,
): Quoter {
  return {
    name,
    quote: async (order) => outcomeOf(await ask(inputOf(order))),
    prepare(orders) {
      const inputs = orders.map(inputOf);
      return async () => {
        for (const input of inputs) await ask(input);
      };
    },
  };
}
