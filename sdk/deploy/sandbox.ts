import { TestToken__factory } from "../../typechain-types/factories/contracts/mocks/TestToken__factory";
import { isDevelopmentChain } from "../base/chains";
import { min, ONE } from "../base/integers";
import type { Preview } from "../client/actions/action";
import { connectExchange } from "../client/connect";
import type { Exchange } from "../client/exchange";
import { readCoinBalance, withView } from "../client/view";
import { openBinPosition } from "../features/bins/deposits";
import { createBinPool } from "../features/bins/pools";
import { createFarm, type CreatedFarm } from "../features/farms/creation";
import { depositToFarm } from "../features/farms/deposits";
import { setGaugeListed } from "../features/gauges/owning";
import { fundBudget, fundFarm, offerBribe } from "../features/offers/funding";
import { openRangePosition } from "../features/range/deposits";
import { createRangePool } from "../features/range/pools";
import { NATIVE } from "../values/token";
import { parseAmount } from "../values/units";
import { callIn, type Builder } from "./builder";
import type { Addresses } from "./protocol";

export const SANDBOX_PROTOCOL_FEE = 10n ** 11n;

/** Anyone can mint more of each. The signer approves those contracts that a later step pays. */
const TOKENS = [
  { symbol: "WETH", decimals: 18, supply: "10000", spenders: ["clamm", "positions", "binFarms"] },
  { symbol: "USDC", decimals: 6, supply: "20000000", spenders: ["clamm", "positions", "binFarms"] },
  { symbol: "DAI", decimals: 18, supply: "10000000", spenders: ["clamm", "rewards"] },
  { symbol: "WBTC", decimals: 8, supply: "200", spenders: ["clamm"] },
] as const;

export const SANDBOX_SYMBOLS: string[] = TOKENS.map(({ symbol }) => symbol);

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

const BIN_FARM = { minPrice: "2970", maxPrice: "3030" };
const FARM_DEPOSIT = { WETH: "1" };

/** Every offer is in a test token, since the signer may hold none of the one that is locked. */
const OFFER = { token: "DAI", weeks: 4 };
const PER_WEEK = { rangeFarm: "7000", binFarm: "70", budget: "3500", bribe: "100" };

/** A hundredth of the signer's coin is deposited, up to this. Anyone can take it for USDC that they mint for nothing. */
const MOST_COIN = { development: 100n * ONE, elsewhere: ONE / 1_000n };

const GAS = {
  mint: 70_000n,
  approve: 47_000n,
  rangePool: 170_000n,
  range: 400_000n,
  binPool: 300_000n,
  bins: 1_800_000n,
  binFarm: 250_000n,
  units: 380_000n,
  listing: 60_000n,
  funding: 290_000n,
  offer: 190_000n,
};

/** Each action must be one transaction, to be one step. */
const UNSENT = { preview: true, approval: "none" } as const;

/** Adds a step that is one action. The action is worked out only if the step is to be sent. */
type Step = (name: string, gas: bigint, action: (exchange: Exchange) => Promise<Preview<unknown>>) => Promise<void>;

/**
 * Test tokens, all held by the signer, pools that trade them, and a farm of each kind.
 *
 * @param incentivesBlock One from before the incentives were created. Without it, their logs are sought from block 0.
 */
export async function buildSandbox(builder: Builder, addresses: Addresses, incentivesBlock?: number): Promise<void> {
  const tokens = await buildTokens(builder, addresses);
  let connection: Promise<Exchange> | undefined;
  const step: Step = (name, gas, action) =>
    builder.call(name, gas, async () => {
      connection ??= connectExchange(builder.signer, addresses, { tokens, incentivesBlock });
      return callIn(await action(await connection));
    });

  await buildPools(step);
  await buildFarms(step);
  await step(`${nameOf(COIN_POOL)}.coin`, GAS.range, depositCoin);
}

async function buildPools(step: Step): Promise<void> {
  for (const { pool, deposits } of RANGE_POOLS) {
    const name = nameOf(pool);
    await step(`${name}.rangePool`, GAS.rangePool, (exchange) => createRangePool(exchange, { ...pool, ...UNSENT }));
    for (const [index, deposit] of deposits.entries()) {
      await step(`${name}.position${index + 1}`, GAS.range, (exchange) =>
        openRangePosition(exchange, { ...pool, ...deposit, ...UNSENT }),
      );
    }
  }
  await step("WETH/USDC.binPool", GAS.binPool, (exchange) => createBinPool(exchange, { ...ETHER, ...UNSENT }));
  await step("WETH/USDC.bins", GAS.bins, (exchange) =>
    openBinPosition(exchange, { ...ETHER, ...BIN_DEPOSIT, ...UNSENT }),
  );
}

/** The signer provides in both: its positions are in the range farm already. */
async function buildFarms(step: Step): Promise<void> {
  const rangeFarm = { base: ETHER.base, quote: ETHER.quote, fee: ETHER.fee };
  const create = (exchange: Exchange): Promise<Preview<CreatedFarm>> =>
    createFarm(exchange, { ...rangeFarm, ...BIN_FARM, ...UNSENT });
  // Once the farm exists, that action finds it. Its pair alone could also mean a stranger's.
  const farms = {
    rangeFarm: () => Promise.resolve(rangeFarm),
    binFarm: async (exchange: Exchange) => (await create(exchange)).farm,
  };

  await step("binFarm", GAS.binFarm, create);
  await step("binFarm.deposit", GAS.units, async (exchange) =>
    depositToFarm(exchange, { farm: await farms.binFarm(exchange), amounts: FARM_DEPOSIT, ...UNSENT }),
  );
  for (const name of ["rangeFarm", "binFarm"] as const) {
    await step(`${name}.list`, GAS.listing, async (exchange) =>
      setGaugeListed(exchange, { farm: await farms[name](exchange), ...UNSENT }),
    );
    await step(`${name}.fund`, GAS.funding, async (exchange) =>
      fundFarm(exchange, { farm: await farms[name](exchange), ...OFFER, perWeek: PER_WEEK[name], ...UNSENT }),
    );
  }
  await step("budget", GAS.offer, (exchange) =>
    fundBudget(exchange, { ...OFFER, perWeek: PER_WEEK.budget, ...UNSENT }),
  );
  await step("rangeFarm.bribe", GAS.offer, (exchange) =>
    offerBribe(exchange, { farm: rangeFarm, ...OFFER, perWeek: PER_WEEK.bribe, ...UNSENT }),
  );
}

/** The range has no upper end, so that however little coin it holds, no purchase runs out of it. */
async function depositCoin(exchange: Exchange): Promise<Preview<unknown>> {
  const held = await withView(exchange, {}, (view) => readCoinBalance(view, exchange.account as string));
  const units = min(held / 100n, isDevelopmentChain(exchange.chainId) ? MOST_COIN.development : MOST_COIN.elsewhere);
  const deposit = { minPrice: COIN_POOL.price, amounts: { [NATIVE]: units, USDC: "0" } };
  return openRangePosition(exchange, { ...COIN_POOL, ...deposit, ...UNSENT });
}

/** A step's name is the same on every chain, whatever its coin is called. */
function nameOf({ base, quote }: Seed["pool"]): string {
  return `${base === NATIVE ? "ETH" : base}/${quote}`;
}

async function buildTokens(builder: Builder, addresses: Addresses): Promise<string[]> {
  const erc20 = TestToken__factory.createInterface();
  const account = await builder.signer.getAddress();
  const tokens: string[] = [];
  for (const { symbol, decimals, supply, spenders } of TOKENS) {
    const to = await builder.create(symbol, "TestToken", symbol, decimals);
    const units = parseAmount(supply, decimals);
    await builder.call(`${symbol}.mint`, GAS.mint, { to, data: erc20.encodeFunctionData("mint", [account, units]) });
    for (const spender of spenders) {
      const data = erc20.encodeFunctionData("approve", [addresses[spender], units]);
      await builder.call(`${symbol}.approve.${spender}`, GAS.approve, { to, data });
    }
    tokens.push(to);
  }
  return tokens;
}
