import { time } from "@nomicfoundation/hardhat-network-helpers";
import type { Signer } from "ethers";
import { binHop, BinKind, deployBinPool, Shape, type BinFactory, type BinPool, type Periphery } from "../../sdk";
import type {
  PositionDecreasedEvent,
  PositionIncreasedEvent,
} from "../../typechain-types/contracts/periphery/BinPositions";
import { Ladder } from "./ladder";
import { heading, mined, say, type Outcome } from "./narration";
import { amountOf, showAmount, type Token } from "./tokens";

export interface BinCast extends Periphery {
  factory: BinFactory;
  provider: Signer;
  trader: Signer;
  weth: Token;
  usdc: Token;
}

interface Scene extends BinCast {
  ladder: Ladder;
  pool: BinPool;
}

const HOURS = 6;
/** The rungs by which the price moves in each hour: a dip, the recovery, and three rises. */
const HOURLY_MOVES = [-2, 2, 1, 1, 1];
const MINUTES = 60;
const LOOKBACK = 10 * MINUTES;

export async function tourBinPools(cast: BinCast): Promise<void> {
  const { factory, positions, provider, weth, usdc } = cast;
  const ladder = new Ladder(weth, usdc, 30, 3_000);

  heading("Create a bin pool");
  const pool = await deployBinPool(provider, factory, {
    tokenA: ladder.tokenA.address,
    tokenB: ladder.tokenB.address,
    fee: 3n * 10n ** 15n,
    tickSpacing: ladder.spacing,
    lookback: LOOKBACK,
    activeTick: ladder.openingTick,
  });
  const scene = { ...cast, ladder, pool };
  say(`WETH/USDC with a 0.3% fee, at ${ladder.showRung(0)} USDC per WETH`);

  const depth = ladder.deposit(-4, 20, amountOf("20000", usdc), amountOf("40", weth));
  const deep = await mined(
    positions
      .connect(provider)
      .openPosition(pool, { ...depth, kind: BinKind.Static, shape: Shape.Flat }, provider, await soon()),
  );
  say(`Spread liquidity over 24 static bins, from ${ladder.showRung(-4)} to ${ladder.showRung(20)}`, deep);
  await settleAverage(scene);
  const stakes = [await stake(scene, "static", BinKind.Static), await stake(scene, "moving", BinKind.Both)];

  heading(`Let the price trend for ${HOURS} hours, with a dip in each`);
  let rung = 0;
  for (let hour = 1; hour <= HOURS; hour++) {
    let trade: Outcome | undefined;
    for (const move of HOURLY_MOVES) {
      await time.increase((60 * MINUTES) / HOURLY_MOVES.length);
      trade = await tradeTo(scene, (rung += move), move > 0);
    }
    const places = await Promise.all(stakes.map(async ({ name, id }) => `${name} ${await placeOf(scene, id)}`));
    say(`Hour ${hour}: price ${ladder.showRung(rung)}, ${places.join(", ")}`, trade);
  }

  // Both bins are below the price again and hold only USDC, so whatever they have gained is fees.
  heading("Leave, and compare the fees");
  for (const { name, id, paid } of stakes) {
    const [minAmountA, minAmountB] = ladder.inPoolOrder(paid, 0n);
    const payout = { recipient: provider, minAmountA, minAmountB, unwrap: false };
    const closed = await mined(positions.connect(provider).closePosition(id, payout, await soon()));
    const { amountA, amountB } = closed.event<PositionDecreasedEvent.OutputObject>("PositionDecreased");
    const [received] = ladder.inPoolOrder(amountA, amountB);
    say(`The ${name} bin earned ${showAmount(received - paid, usdc)} in fees`, closed);
  }
  say("The price always came back here. In a lasting reversal, a moving bin loses more than a static one.");
}

/** A new pool's average is half a tick off its price, to a side that depends on the order of the tokens' addresses. */
async function settleAverage(scene: Scene): Promise<void> {
  await tradeTo(scene, 1, true);
  await time.increase(LOOKBACK);
  await tradeTo(scene, 0, false);
}

/** Puts 10,000 USDC into the tick just below the price. */
async function stake(scene: Scene, name: string, kind: BinKind): Promise<{ name: string; id: bigint; paid: bigint }> {
  const { ladder, pool, positions, provider, usdc } = scene;
  const deposit = { ...ladder.deposit(-1, 0, amountOf("10000", usdc), 0n), kind, shape: Shape.Single };
  const opened = await mined(positions.connect(provider).openPosition(pool, deposit, provider, await soon()));
  const { tokenId, amountA, amountB } = opened.event<PositionIncreasedEvent.OutputObject>("PositionIncreased");
  const [paid] = ladder.inPoolOrder(amountA, amountB);
  say(`Put ${showAmount(paid, usdc)} into a ${name} bin, from ${await placeOf(scene, tokenId)}`, opened);
  return { name, id: tokenId, paid };
}

/** Asks the quoter what it takes to reach a rung, and trades that through the router. */
async function tradeTo(
  { ladder, pool, quoter, router, trader }: Scene,
  rung: number,
  rising: boolean,
): Promise<Outcome> {
  const [tokenIn, tokenOut] = rising ? [ladder.quote, ladder.base] : [ladder.base, ladder.quote];
  const tickLimit = ladder.tickAbove(rising ? rung - 1 : rung);
  const order = { amount: 2n ** 100n, tokenAIn: tokenIn === ladder.tokenA, exactOutput: true, tickLimit };
  const { amountIn, amountOut } = await quoter.quoteSwap(pool, order);
  const hops = [binHop(pool, tokenOut.address)];
  return mined(
    router.connect(trader).swapExactOutput(tokenIn.address, hops, amountOut, amountIn, trader, await soon()),
  );
}

async function placeOf({ ladder, positions }: Scene, tokenId: bigint): Promise<string> {
  const { bins } = await positions.getPosition(tokenId);
  return bins.map(({ tick }) => ladder.showTick(Number(tick))).join(" and ");
}

async function soon(): Promise<number> {
  return (await time.latest()) + 5 * MINUTES;
}
