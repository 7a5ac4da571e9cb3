import { TestToken__factory } from "../../typechain-types/factories/contracts/mocks/TestToken__factory";
import { isDevelopmentChain } from "../base/chains";
import { min, ONE } from "../base/integers";
import { connectExchange } from "../client/connect";
import type { Exchange } from "../client/exchange";
import { readCoinBalance, withView } from "../client/view";
import { openBinPosition } from "../features/bins/deposits";
import { createBinPool } from "../features/bins/pools";
import { openRangePosition } from "../features/range/deposits";
import { createRangePool } from "../features/range/pools";
import { NATIVE } from "../values/token";
import { parseAmount } from "../values/units";
import { callIn, type Builder, type Request } from "./builder";
import type { Addresses } from "./protocol";

export const SANDBOX_PROTOCOL_FEE = 10n ** 11n;

/** Anyone can mint more of each. */
const TOKENS = [
  { symbol: "WETH", decimals: 18, supply: "10000" },
  { symbol: "USDC", decimals: 6, supply: "20000000" },
  { symbol: "DAI", decimals: 18, supply: "10000000" },
  { symbol: "WBTC", decimals: 8, supply: "200" },
];

export const SANDBOX_SYMBOLS = TOKENS.map(({ symbol }) => symbol);

interface Seed {
  pool: { base: string; quote: string; price: string; fee: string };
  deposits: { minPrice: string; maxPrice: string; amounts: Record<string, string> }[];
}

const ETHER = { base: "WETH", quote: "USDC", price: "3000", fee: "0.3%" };

const COIN_POOL = { ...ETHER, base: NATIVE };

const RANGE_POOLS: Seed[] = [
  {
    pool: ETHER,
    deposits: [
      { minPrice: "1500", maxPrice: "6000", amounts: { WETH: "1000" } },
      { minPrice: "2880", maxPrice: "3120", amounts: { WETH: "100" } },
    ],
  },
  {
    pool: { base: "WBTC", quote: "WETH", price: "20", fee: "0.3%" },
    deposits: [{ minPrice: "10", maxPrice: "40", amounts: { WBTC: "50" } }],
  },
  {
    pool: { base: "DAI", quote: "USDC", price: "1", fee: "0.01%" },
    deposits: [{ minPrice: "0.99", maxPrice: "1.01", amounts: { DAI: "1000000" } }],
  },
  // The coin is deposited last, by `depositCoin`.
  {
    pool: COIN_POOL,
    deposits: [{ minPrice: "1500", maxPrice: "2995", amounts: { USDC: "3000000", [NATIVE]: "0" } }],
  },
];

const BIN_DEPOSIT = { minPrice: "2940", maxPrice: "3060", amounts: { WETH: "30" }, shape: "bell" } as const;

/** A hundredth of the signer's coin is deposited, up to this. Anyone can take it for USDC that they mint for nothing. */
const MOST_COIN = { development: 100n * ONE, elsewhere: ONE / 1_000n };

const GAS = {
  mint: 70_000n,
  approve: 47_000n,
  rangePool: 170_000n,
  range: 400_000n,
  binPool: 300_000n,
  bins: 2_500_000n,
};

/** Each action must be one transaction, to be one step. */
const UNSENT = { preview: true, approval: "none" } as const;

/** Test tokens, all held by the signer, and pools that trade them. */
export async function buildSandbox(builder: Builder, addresses: Addresses): Promise<void> {
  const tokens = await buildTokens(builder, addresses);
  let connection: Promise<Exchange> | undefined;
  const exchange = (): Promise<Exchange> => (connection ??= connectExchange(builder.signer, addresses, { tokens }));

  for (const { pool, deposits } of RANGE_POOLS) {
    const name = nameOf(pool);
    await builder.call(`${name}.rangePool`, GAS.rangePool, async () =>
      callIn(await createRangePool(await exchange(), { ...pool, ...UNSENT })),
    );
    for (const [index, deposit] of deposits.entries()) {
      await builder.call(`${name}.position${index + 1}`, GAS.range, async () =>
        callIn(await openRangePosition(await exchange(), { ...pool, ...deposit, ...UNSENT })),
      );
    }
  }
  await builder.call("WETH/USDC.binPool", GAS.binPool, async () =>
    callIn(await createBinPool(await exchange(), { ...ETHER, ...UNSENT })),
  );
  await builder.call("WETH/USDC.bins", GAS.bins, async () =>
    callIn(await openBinPosition(await exchange(), { ...ETHER, ...BIN_DEPOSIT, ...UNSENT })),
  );
  await builder.call(`${nameOf(COIN_POOL)}.coin`, GAS.range, async () => depositCoin(await exchange()));
}

/** The range has no upper end, so that however little coin it holds, no purchase runs out of it. */
async function depositCoin(exchange: Exchange): Promise<Request> {
  const held = await withView(exchange, {}, (view) => readCoinBalance(view, exchange.account as string));
  const units = min(held / 100n, isDevelopmentChain(exchange.chainId) ? MOST_COIN.development : MOST_COIN.elsewhere);
  const deposit = { minPrice: COIN_POOL.price, amounts: { [NATIVE]: units, USDC: "0" } };
  return callIn(await openRangePosition(exchange, { ...COIN_POOL, ...deposit, ...UNSENT }));
}

/** A step's name is the same on every chain, whatever its coin is called. */
function nameOf({ base, quote }: Seed["pool"]): string {
  return `${base === NATIVE ? "ETH" : base}/${quote}`;
}

async function buildTokens(builder: Builder, addresses: Addresses): Promise<string[]> {
  const erc20 = TestToken__factory.createInterface();
  const account = await builder.signer.getAddress();
  const tokens: string[] = [];
  for (const { symbol, decimals, supply } of TOKENS) {
    const to = await builder.create(symbol, "TestToken", symbol, decimals);
    const units = parseAmount(supply, decimals);
    await builder.call(`${symbol}.mint`, GAS.mint, { to, data: erc20.encodeFunctionData("mint", [account, units]) });
    const isInBins = symbol === ETHER.base || symbol === ETHER.quote;
    for (const spender of isInBins ? (["clamm", "positions"] as const) : (["clamm"] as const)) {
      const data = erc20.encodeFunctionData("approve", [addresses[spender], units]);
      await builder.call(`${symbol}.approve.${spender}`, GAS.approve, { to, data });
    }
    tokens.push(to);
  }
  return tokens;
}
