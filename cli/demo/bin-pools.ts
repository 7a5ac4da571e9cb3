import {
  closeBinPosition,
  createBinPool,
  getBinPosition,
  listBins,
  openBinPosition,
  swap,
  TokenAmount,
  type Bin,
  type BinMode,
  type ExecOutcome,
  type PoolInfo,
  type Price,
  type SignerExchange,
} from "../../sdk";
import { shortPrice } from "../output/values";
import { HOUR, MINUTE } from "../clock";
import { showAmount, showPool, showRange, type Tour } from "./narration";
import { ETHER } from "./range-pools";

interface BinDeposit {
  name: string;
  id: bigint;
  paid: TokenAmount;
}

const HOURS = 6;
/** The bins that the price passes in each hour: a dip, the recovery, and three rises. */
const HOURLY_MOVES = [-2, 2, 1, 1, 1];
const LOOKBACK = 10 * MINUTE;

/** Returns the pool, in which it leaves the static depth. */
export async function tourBinPools(tour: Tour): Promise<PoolInfo> {
  const { alice, bob, heading, say, wait } = tour;
  heading("Create a bin pool");
  const created = await createBinPool(alice, { ...ETHER, price: "3000", fee: "0.3%", lookback: LOOKBACK });
  say(showPool(created.pool), created);
  const depth = await openBinPosition(alice, { ...ETHER, minPrice: "2965", maxPrice: "3186", amounts: { ETH: "32" } });
  say(`Spread liquidity over ${depth.binCount} static bins, from ${showRange(depth)}`, depth);

  const edges = (await listBins(bob, ETHER)).map(({ minPrice }) => minPrice);
  let place = edges.findIndex(({ value }) => value === created.pool.price.value);
  const move = (bins: number): Promise<ExecOutcome> => tradeTo(bob, edges[(place += bins)] as Price, bins > 0);

  // A new pool's average is half a tick off its price, to a side that depends on the order of the tokens' addresses.
  await move(1);
  await wait(LOOKBACK);
  await move(-1);
  const deposits = [await provideBin(tour, "static", "static"), await provideBin(tour, "moving", "both")];

  heading(`Let the price trend for ${HOURS} hours, with a dip in each`);
  for (let hour = 1; hour <= HOURS; hour++) {
    let trade: ExecOutcome | undefined;
    for (const bins of HOURLY_MOVES) {
      await wait(HOUR / HOURLY_MOVES.length);
      trade = await move(bins);
    }
    const places = await Promise.all(deposits.map((each) => showPlace(alice, each)));
    const { pool } = await getBinPosition(alice, { id: depth.id });
    say(`Hour ${hour}: price ${shortPrice(pool.price)}, ${places.join(", ")}`, trade);
  }

  // Both bins are below the price again and hold only USDC, so whatever they have gained is fees.
  heading("Leave, and compare the fees");
  for (const { name, id, paid } of deposits) {
    const closed = await closeBinPosition(alice, { id });
    const earned = new TokenAmount(paid.token, closed.amounts[1].units - paid.units);
    say(`The ${name} bin earned ${showAmount(earned)} in fees`, closed);
  }
  say("The price always came back here. In a lasting reversal, a moving bin loses more than a static one.");
  return created.pool;
}

/** Puts 10,000 USDC into the bin just below the price. */
async function provideBin({ alice, say }: Tour, name: string, mode: BinMode): Promise<BinDeposit> {
  const deposit = { ...ETHER, minPrice: "2995", maxPrice: "2995", amounts: { USDC: "10000" }, mode };
  const opened = await openBinPosition(alice, deposit);
  const [, paid] = opened.amounts;
  say(`Put ${showAmount(paid)} into a ${name} bin, from ${showRange(opened)}`, opened);
  return { name, id: opened.id, paid };
}

/** Takes the price up to the edge of a bin by buying all the ETH below that, or down by buying all the USDC above. */
async function tradeTo(trader: SignerExchange, edge: Price, isRise: boolean): Promise<ExecOutcome> {
  const bins = await listBins(trader, ETHER);
  const split = bins.findIndex(({ minPrice }) => minPrice.value === edge.value);
  const total = (part: Bin[], side: 0 | 1): bigint => part.reduce((sum, { amounts }) => sum + amounts[side].units, 0n);
  return isRise
    ? swap(trader, { tokenIn: "USDC", tokenOut: "ETH", amountOut: total(bins.slice(0, split), 0) })
    : swap(trader, { tokenIn: "ETH", tokenOut: "USDC", amountOut: total(bins.slice(split), 1) });
}

async function showPlace(provider: SignerExchange, { name, id }: BinDeposit): Promise<string> {
  const { bins } = await getBinPosition(provider, { id });
  return `${name} ${bins.map(showRange).join(" and ")}`;
}
