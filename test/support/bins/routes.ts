import { loadFixture } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ethers } from "hardhat";
import { binHop, rangeHop, wrapHop } from "../../../sdk";
import { ANY_PRICE, byAddress, E18, NATIVE, TIER } from "../exchange";
import { loadMarket } from "./market";

async function deployRoutes() {
  const market = await loadMarket();
  const { A, B, C, wrapped, exchange, router } = market;
  const D = await market.supply(await ethers.deployContract("PermitToken"));
  const tokens = { A: A.target, B: B.target, C: C.target, D: D.target, W: wrapped.target, N: NATIVE };

  const binPools = { AB: market.pool };
  for (const pair of ["BC", "CD", "AD", "AW", "BW"]) {
    binPools[pair] = await market.seededPool(
      {},
      [...pair].map((name) => tokens[name]),
    );
  }
  await exchange.open(-1000, 1000, 10n ** 27n);
  for (const pair of ["BC", "CD", "AD", "AN", "BN", "AW"]) {
    const key = await exchange.createPool(...[...pair].map((name) => tokens[name]));
    await exchange.clamm.createPosition(key, -1000, 1000, 10n ** 27n, ...ANY_PRICE, { value: 100n * E18 });
  }

  /** Reads a route such as "A=B-C": "=" is a bin pool, "-" a range pool and "~" a wrap. N is the coin, W its wrapper. */
  function routeOf(text: string) {
    const steps = [...text.matchAll(/(?=(\w)([=~-])(\w))/g)].map(([, from, engine, to]) => {
      if (engine === "~") return { hop: wrapHop(wrapped.target, tokens[to]) };
      const pool =
        engine === "="
          ? binPools[
              [from, to]
                .map((name) => name.replace("N", "W"))
                .sort()
                .join("")
            ]
          : undefined;
      const [taken, given] = [from, to].map((name) => tokens[pool && name === "N" ? "W" : name]);
      return { pool, taken, given, hop: pool ? binHop(pool.target, tokens[to]) : rangeHop(TIER, tokens[to]) };
    });
    return { steps, tokenIn: tokens[text[0]], tokenOut: tokens[text.at(-1)], hops: steps.map(({ hop }) => hop) };
  }

  /** What the route's pools give one by one, each asked directly, without the router or the quoter. */
  async function poolByPool(text: string, amount: bigint, exactOutput: boolean) {
    const { steps } = routeOf(text);
    for (const { pool, taken, given } of exactOutput ? steps.reverse() : steps) {
      if (!taken) continue;
      const lowerIn = byAddress(taken, given) < 0;
      const [tokenX, tokenY] = [taken, given].sort(byAddress);
      const order = { amount, tokenAIn: lowerIn, exactOutput, tickLimit: lowerIn ? 999 : -999 };
      const { amountIn, amountOut } = pool
        ? await pool.swap.staticCall(market.bob, order, "0x01")
        : await exchange.clamm.quote(
            { tokenX, tokenY, feeTier: TIER },
            lowerIn,
            amount,
            !exactOutput,
            ANY_PRICE[Number(!lowerIn)],
          );
      amount = exactOutput ? amountIn : amountOut;
    }
    return amount;
  }

  async function expectRouterEmpty() {
    expect(await ethers.provider.getBalance(router), "the router's coin").to.equal(0n);
    for (const token of [A, B, C, D, wrapped]) {
      expect([await token.balanceOf(router), await token.allowance(router, exchange.clamm)]).to.deep.equal([0n, 0n]);
    }
  }

  return { ...market, D, binPools, routeOf, poolByPool, expectRouterEmpty };
}

/** The market, with pools of both engines around a ring of four tokens and the native coin. D takes permits. */
export const loadRoutes = () => loadFixture(deployRoutes);
