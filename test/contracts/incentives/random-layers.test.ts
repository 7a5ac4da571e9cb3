import { expect } from "chai";
import fc from "fast-check";
import { BinKind } from "../../../sdk";
import { loadMarket, span } from "../../support/bins/market";
import { Mirror } from "../../support/bins/mirror";
import { catchUp, tradeInto } from "../../support/bins/walking";
import { min } from "../../support/exact";
import { E18 } from "../../support/exchange";
import { describeInFullRun } from "../../support/full-run";
import { mirrorFarm } from "../../support/incentives/farm-mirror";
import { anyDice, type Dice, pick, sizeUpTo } from "../../support/random/dice";
import { FIRST_SEED, reportCounts, STEPS } from "../../support/random/runs";

const OTHERS = 0;
const REACH = 12;

/** `drift` is the way in which the price mostly goes. */
const FARMS = [
  { kind: BinKind.Static, drift: 1, required: [] },
  { kind: BinKind.Right, drift: 1, required: ["layer added", "withdrawal from several layers"] },
  { kind: BinKind.Both, drift: -1, required: ["layer added", "withdrawal from several layers"] },
];

async function play({ kind, drift }: (typeof FARMS)[number], rolls: Dice[]) {
  // The fee is high, so that the bins' shares soon differ in worth.
  const mirror = await Mirror.open(await loadMarket(), { fee: E18 / 5n });
  const users = [mirror.market.alice, mirror.market.bob];
  const ticks = span(-REACH, REACH);
  await mirror.add(OTHERS, BinKind.Static, ticks, Array(ticks.length).fill(E18));
  // The further along the price's way a bin is, the older it is, so each absorbs all that come to it.
  const moving = kind === BinKind.Static ? [] : span(-REACH, 1).map((tick) => -drift * tick);
  for (const tick of moving) await mirror.add(OTHERS, kind, [tick], [E18]);
  const { farms, farm, layers, deposit, withdraw, roundTripLoss } = await (kind === BinKind.Static
    ? mirrorFarm(mirror, [REACH, REACH + 1, REACH + 3], [E18 / 3n, E18, 10n ** 12n + 7n])
    : mirrorFarm(mirror, [mirror.model.bins.size]));

  async function add({ user, ...dice }: Dice) {
    const { following } = await deposit(sizeUpTo(10n * E18, dice), users[user]);
    return following ? `layer ${following}` : "deposit";
  }
  async function take(dice: Dice) {
    const { user, a, digits } = dice;
    const balance = await farms.balanceOf(users[user], farm);
    const units = min(balance, pick([balance, layers.top.units, layers.top.units + 1n, digits % (balance + 1n)], a));
    if (units === 0n) return add(dice);
    const isDeep = units > layers.top.units;
    await withdraw(units, users[user]);
    return isDeep ? "withdrawal from several layers" : "withdrawal";
  }
  async function trade({ a }: Dice) {
    const target = mirror.activeTick + (a % 6 === 0 ? -drift : drift);
    if (Math.abs(target) > REACH) return "at the end of the liquidity";
    await tradeInto(mirror, target, 60n);
    await catchUp(mirror);
    return "trade";
  }

  const counts: Record<string, number> = {};
  for (const dice of rolls) {
    const what = await pick([add, take, take, trade], dice.b)(dice);
    counts[what] = (counts[what] ?? 0) + 1;
    for (const loss of await roundTripLoss(sizeUpTo(10n * E18, dice))) expect(loss, "a round trip").to.be.at.least(0n);
  }
  for (const user of users) {
    const balance = await farms.balanceOf(user, farm);
    if (balance > 0n) await withdraw(balance, user);
  }
  expect([layers.supply, await farms.totalSupply(farm)]).to.deep.equal([0n, 0n]);
  return counts;
}

describeInFullRun("Random deposits, withdrawals and trades", () => {
  for (const [index, shape] of FARMS.entries()) {
    it(`leave a ${BinKind[shape.kind]} farm with what it owes, and let no round trip gain [I2, I43]`, async () => {
      const rolls = fc.sample(anyDice, { seed: FIRST_SEED * FARMS.length + index, numRuns: Math.ceil(STEPS / 3) });
      reportCounts(await play(shape, rolls), ["deposit", "withdrawal", "trade", ...shape.required]);
    });
  }
});
