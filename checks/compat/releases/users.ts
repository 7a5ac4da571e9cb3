import type { TransactionResponse } from "ethers";
import * as sdk from "../../../sdk";
import type { Chain } from "./chain";

/** The two accounts of a fixture, each connected to its deployment. */
export interface Users {
  chain: Chain;
  admin: sdk.SignerExchange;
  trader: sdk.SignerExchange;
}

/** The pair that has a pool of each engine. */
export const PAIR = { base: "WETH", quote: "USDC" };

/** Its pool is in an untimed tier, and has no clock as stored. */
export const UNTIMED_PAIR = { base: "WBTC", quote: "USDC" };

/** An account that has only ever been given one range position, so that its list's length is unwritten. */
export const HOLDER = `0x${"01".repeat(20)}`;

const MINING_MILLISECONDS = 30_000;

export async function connectUsers(chain: Chain, record: sdk.Saved<sdk.DeploymentRecord>): Promise<Users> {
  // The swaps are large enough to cross ticks, and so to be warned of.
  const options = { onWarning: (): void => undefined };
  return {
    chain,
    admin: await sdk.connectRecord(chain.admin, record, options),
    trader: await sdk.connectRecord(chain.trader, record, options),
  };
}

/** The first pool of an engine for two tokens. Swaps name their pools, so that a better router changes no result. */
export async function findPool<Engine extends sdk.Engine>(
  exchange: sdk.Exchange,
  engine: Engine,
  tokens: string[] = [PAIR.base, PAIR.quote],
): Promise<sdk.PoolInfo<Engine>> {
  const pool = (await sdk.listPools(exchange, { tokens })).find((each) => each.engine === engine);
  if (!pool) throw new Error(`There is no ${engine} pool of ${tokens.join(" and ")}.`);
  return pool as sdk.PoolInfo<Engine>;
}

/** Gives the holder the last of a user's range positions. */
export async function giveToHolder({ contracts: { clamm }, account }: sdk.SignerExchange): Promise<void> {
  await mined(clamm.transferPosition((await clamm.getUserPositionAmount(account)) - 1n, HOLDER));
}

/** Swaps an exact input in one pool. */
export async function sell(
  exchange: sdk.Exchange,
  engine: sdk.Engine,
  [amountIn, tokenIn, tokenOut]: [amount: string, tokenIn: string, tokenOut: string],
): Promise<sdk.Sent<sdk.Swap>> {
  const pools = [await findPool(exchange, engine, [tokenIn, tokenOut])];
  return sdk.swap(exchange, { tokenIn, tokenOut, amountIn, pools, maxPriceImpact: "20%" });
}

/** Waits for a call that the SDK has no action for. */
export async function mined(sending: Promise<TransactionResponse>): Promise<void> {
  await (await sending).wait(1, MINING_MILLISECONDS);
}
