import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import fc from "fast-check";
import * as sdk from "../../sdk";
import { WEEK } from "../support/escrow/votes";
import { describeInFullRun } from "../support/full-run";
import { releaseTraces } from "../support/memory";
import { anyDice, pick, type Dice } from "../support/random/dice";
import { FIRST_SEED, reportCounts, STEPS } from "../support/random/runs";
import { balanceOf, ETH_USDC, loadMarkets } from "../support/sdk/world";

/** About what one of each token is worth in DAI. */
const WORTH = { ETH: 3_000n, USDC: 1n, DAI: 1n, FINE: 2n };
const DECIMALS = { ETH: 18n, USDC: 6n, DAI: 18n, FINE: 24n, TICK: 18n };
const RANGES = [
  { ...ETH_USDC, minPrice: "2000", maxPrice: "4000" },
  { base: "DAI", quote: "USDC", minPrice: "0.95", maxPrice: "1.05" },
];
const BINS = [
  { base: "FINE", quote: "DAI", minPrice: "1.97", maxPrice: "2.03" },
  { base: "ETH", quote: "DAI", minPrice: "2850", maxPrice: "3150" },
];

/** Worth from 10 to 500 DAI, with every digit in use. */
function amountOf(symbol: string, { digits }: Dice) {
  const least = (10n * 10n ** DECIMALS[symbol]) / (WORTH[symbol] ?? 1n);
  return least + (digits % (49n * least));
}

const bothAmounts = ({ base, quote }, dice: Dice) => ({ [base]: amountOf(base, dice), [quote]: amountOf(quote, dice) });
const portionOf = (dice: Dice) => `${1 + (dice.c % 100)}%`;

/** Makes an operation on one of the user's holdings. Alice's first ones are the markets, which stay. */
const onOneOf = (list, kept: number, choose) => async (exchange, dice: Dice, other) => {
  const held = (await list(exchange)).slice(dice.user === 0 ? kept : 0);
  return held.length === 0 ? undefined : choose(pick(held, dice.a), dice, other, held);
};
const onRange = (choose) => onOneOf(sdk.listRangePositions, 2, choose);
const onBins = (choose) => onOneOf(sdk.listBinPositions, 2, choose);
const onLockup = (choose) => onOneOf(sdk.listLockups, 0, choose);

/** Each gives an action and its options, or nothing if there is nothing to act on. None may be refused. */
const OPERATIONS = {
  swap(_, dice: Dice, other) {
    const symbols = Object.keys(WORTH);
    const tokenIn = pick(symbols, dice.a);
    const tokenOut = pick(symbols, dice.a + 1 + (dice.b % 3));
    const fixed = dice.flag ? { amountIn: amountOf(tokenIn, dice) } : { amountOut: amountOf(tokenOut, dice) };
    return [sdk.swap, { tokenIn, tokenOut, ...fixed, ...(dice.c % 4 === 0 && { recipient: other }) }];
  },
  wrap: (_, dice: Dice) => [dice.flag ? sdk.wrapCoin : sdk.unwrapCoin, { amount: amountOf("ETH", dice) }],
  openRange: (_, dice: Dice) => [
    sdk.openRangePosition,
    { ...pick(RANGES, dice.a), amounts: bothAmounts(pick(RANGES, dice.a), dice) },
  ],
  changeRange: onRange(({ id, principal: [{ token }] }, dice: Dice, other) =>
    pick(
      [
        [sdk.increaseRangePosition, { id, amounts: { [token.symbol]: amountOf(token.symbol, dice) } }],
        [sdk.decreaseRangePosition, { id, portion: portionOf(dice) }],
        [sdk.claimRangeFees, { id }],
        [sdk.closeRangePosition, { id }],
        [sdk.transferRangePosition, { id, recipient: other }],
      ],
      dice.b,
    ),
  ),
  openBins(_, dice: Dice) {
    const mode = pick(["static", "right", "left", "both"], dice.b);
    const shape = dice.flag ? "flat" : "bell";
    return [
      sdk.openBinPosition,
      { ...pick(BINS, dice.a), amounts: bothAmounts(pick(BINS, dice.a), dice), mode, shape },
    ];
  },
  changeBins: onBins(({ id }, dice: Dice, other) =>
    dice.b % 2 === 0
      ? [sdk.decreaseBinPosition, { id, portion: portionOf(dice), unwrap: dice.flag }]
      : [sdk.closeBinPosition, { id, unwrap: dice.flag, ...(dice.otherFlag && { recipient: other }) }],
  ),
  lock: (_, dice: Dice) => [
    sdk.lock,
    { amount: amountOf("TICK", dice), duration: "4 weeks", approval: dice.flag ? "auto" : "transaction" },
  ],
  changeLockup: onLockup(async ({ id, end }, dice: Dice) =>
    end.getTime() / 1_000 < (await time.latest())
      ? [sdk.withdrawLockup, { id }]
      : [sdk.extendLockup, { id, by: "4 weeks", amount: amountOf("TICK", dice) }],
  ),
  async share(_, dice: Dice, other) {
    await time.increase(2 * WEEK);
    return dice.flag ? [sdk.sweepFees, {}] : [sdk.claimLockerFees, dice.otherFlag ? { recipient: other } : {}];
  },
};

describeInFullRun("After random actions", () => {
  it("each preview's delta is the receipt's, and each portfolio is the chain's, coin and gas included", async () => {
    const { asAlice, asBob, registry } = await loadMarkets();
    const users = [asAlice, asBob];
    await sdk.createBinPool(asAlice, { base: "ETH", quote: "DAI", price: "3000", tickSpacing: 300, lookback: 60 });
    await sdk.openBinPosition(asAlice, { ...BINS[1], amounts: { ETH: "20" } });
    for (const user of users) await sdk.wrapCoin(user, { amount: "100" });
    const portfolios = await sdk.readPortfolios(asAlice, { accounts: users.map(({ account }) => account) });
    const names = ["swap", "swap", "changeRange", "share", ...Object.keys(OPERATIONS)];
    const counts = {};

    for (const [turn, dice] of fc.sample(anyDice, { seed: FIRST_SEED, numRuns: Math.ceil(0.6 * STEPS) }).entries()) {
      const name = pick(names, turn);
      const exchange = users[dice.user];
      const [action, options] = (await OPERATIONS[name](exchange, dice, users[1 - dice.user].account)) ?? [];
      if (!action) continue;
      const preview = await action(exchange, { ...options, preview: true });
      const sent = await preview.send();
      expect(sent.delta.toJSON(), `${name} at step ${turn}`).to.deep.equal(preview.delta.toJSON());
      portfolios.apply(sent);

      for (const { account } of users) {
        for (const token of registry) {
          const onChain = ((await balanceOf(token, account)) * 10n ** 18n) / 10n ** BigInt(token.decimals);
          expect(portfolios.get(account).get(token.id), `${token.symbol} after ${name} at step ${turn}`).to.equal(
            onChain,
          );
        }
      }
      const label = action === sdk.claimLockerFees && sent.amounts.length > 0 ? "claim" : name;
      counts[label] = (counts[label] ?? 0) + 1;
      await releaseTraces();
    }
    reportCounts(counts, [...Object.keys(OPERATIONS), "claim"]);
  });
});
