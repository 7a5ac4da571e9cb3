import { loadFixture, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256, parseUnits } from "ethers";
import * as sdk from "../../../sdk";
import { DAY, WEEK, weekOf } from "../escrow/votes";
import { farmIdOf } from "../incentives/offers";
import { connect, ETH_USDC, loadMarkets, spyProvider } from "./world";

export const STABLE = { base: "DAI", quote: "USDC" };
export const FINE_BINS = { base: "FINE", quote: "DAI", engine: "bins" } as const;

async function deployFarms() {
  const markets = await loadMarkets();
  const { asAlice, asBob, bob, dai, fine, protocol, newToken } = markets;
  const [ether, stable, bins] = await sdk.listPools(asAlice);
  const { rewards, binFarms } = protocol;
  const shape = [bins.id, [1], [10n ** 18n]] as const;
  await binFarms.createFarm(...shape);
  const ids = { ether: ether.id, stable: stable.id, bins: farmIdOf(...shape) };
  for (const token of [dai, fine]) await token.connect(bob).approve(binFarms, MaxUint256);
  for (const id of [ids.ether, ids.bins]) await rewards.setListed(id, true);
  await sdk.lock(asBob, { amount: "1000", duration: "1 year" });
  const odd = await newToken("AwkwardToken");
  const start = weekOf(await time.latest()) + WEEK;
  await time.increaseTo(start + DAY);
  return { markets, ids, start, odd, binPool: bins.id };
}

/**
 * The markets one day into week 0, with a farm of one FINE/DAI bin that nobody holds. That and the ETH/USDC pool are
 * listed, bob can vote, and `odd` is a token that can be made to fail and that nobody has named.
 */
export async function loadFarms() {
  const { markets, ...deployed } = await loadFixture(deployFarms);
  const world = await connect(markets);
  const { rewards, binFarms } = world.protocol;
  const { bob } = world;
  const week = (number: number) => deployed.start + number * WEEK;
  return {
    ...world,
    ...deployed,
    rewards,
    binFarms,
    week,
    dateOf: (number: number) => new Date(week(number) * 1_000),
    goTo: (number: number, seconds = 0) => time.increaseTo(week(number) + seconds),
    /** Bob's, in whole votes by farm. */
    vote: async (votes: Record<string, number>) =>
      rewards.connect(bob).vote(
        await rewards.currentWeek(),
        Object.keys(votes),
        Object.values(votes).map((each) => parseUnits(String(each))),
      ),
    /** Bob buys units of the bin farm. */
    deposit: (units = 10n ** 18n) =>
      binFarms.connect(bob).deposit(deployed.ids.bins, units, MaxUint256, MaxUint256, bob, MaxUint256),
  };
}

export type Farms = Awaited<ReturnType<typeof loadFarms>>;

/** Funds the ETH/USDC farm with 700 DAI for week 1, unless the options say otherwise. */
export const fund = (exchange: sdk.Exchange, options = {}) =>
  sdk.fundFarm(exchange, { farm: ETH_USDC, token: "DAI", perWeek: "700", weeks: 1, start: "next", ...options });

/** Asserts amounts by symbol, each of which may be short by rounding but never above. */
export function expectAmounts(amounts: sdk.TokenAmount[], expected: Record<string, string>, shortBy = 200n) {
  expect(amounts.map(({ token }) => token.symbol)).to.have.members(Object.keys(expected));
  for (const { token, units } of amounts) {
    const exact = parseUnits(expected[token.symbol], token.decimals);
    expect(units, token.symbol).to.be.within(exact - shortBy, exact);
  }
}

/** A provider that keeps each request. */
export function countingProvider() {
  const requests: { method: string; params }[] = [];
  const provider = spyProvider((method, params, pass) => (requests.push({ method, params }), pass()));
  return { provider, requests };
}

/** The calls inside a transaction to the rewards. */
export function stepsIn({ rewards }: Farms, { data }: { data: string }) {
  const parse = (step: string) => rewards.interface.parseTransaction({ data: step });
  return parse(data).name === "multicall" ? [...parse(data).args[0]].map(parse) : [parse(data)];
}
