import { expect } from "chai";
import { MaxUint256 } from "ethers";
import { payoutTo } from "../bins/market";
import type { Mirror } from "../bins/mirror";
import { E18, eventsOf, FAR_FUTURE } from "../exchange";
import { farmsAbi, withBinFarms } from "./fixtures";
import { FarmLayers, RATE_ONE } from "./layers";

/** The farm's name in its pool's model. */
const ACCOUNT = "farm";

/**
 * A farm in a mirrored pool, in step with the model of its layers. Each call must move the model's shares for the
 * model's amounts, and leave the farm with what its layers owe.
 */
export async function mirrorFarm(mirror: Mirror, binIds: number[], weights = binIds.map(() => E18)) {
  const { pool, model, checker } = mirror;
  const { farms, newFarm, allowFarms, deposit, withdraw, alice } = await withBinFarms(mirror.market);
  await allowFarms(...mirror.tokens);
  const farm = await newFarm(pool, binIds, weights);
  const layers = new FarmLayers(binIds, weights);

  /** The farm's shares of some bins. */
  const held = async (ids: number[]): Promise<bigint[]> => [...(await pool.getShares(farms, farm, ids)).shares];

  async function step<Result extends Record<"amountA" | "amountB", bigint>>(predict: () => Result, send) {
    let outcome;
    const expected = await mirror.execute(predict, async () => (outcome = await send()).sent);
    expect([outcome.amountA, outcome.amountB], "the amounts").to.deep.equal([expected.amountA, expected.amountB]);

    const { parts } = layers.top;
    const top = [pool.target, parts.map(({ binId }) => binId), parts.map(({ rate }) => rate)];
    expect(await farms.getFarm(farm), "the top layer").to.deep.equal(top);
    const owed = layers.owed();
    const ids = [...owed.keys()];
    const shares = await held(ids);
    expect(shares, "the shares").to.deep.equal(ids.map((id) => model.balanceOf(ACCOUNT, id)));
    for (const [i, id] of ids.entries()) expect(shares[i] * RATE_ONE, `bin ${id} [I43]`).to.be.at.least(owed.get(id));
    return { ...expected, sent: outcome.sent };
  }

  return {
    ...{ farms, farm, layers, held },
    async deposit(units: bigint, user = alice) {
      const predict = () => {
        const { following, ...shares } = layers.deposit(model, units);
        return { following, ...checker.deposit(ACCOUNT, shares) };
      };
      const result = await step(predict, () => deposit(farm, units, user));
      const [{ binId, rate }] = layers.top.parts;
      const followed = await eventsOf(result.sent, "FarmFollowed", farmsAbi);
      expect(followed, "FarmFollowed").to.deep.equal(result.following ? [[farm, binId, rate]] : []);
      return result;
    },
    withdraw: (units: bigint, user = alice) =>
      step(
        () => checker.withdraw(ACCOUNT, layers.withdraw(model, units)),
        () => withdraw(farm, units, user),
      ),
    /** What a deposit and its withdrawal in one transaction would lose of each token. It changes nothing. */
    async roundTripLoss(units: bigint): Promise<bigint[]> {
      const answers = await farms.multicall.staticCall([
        farmsAbi.encodeFunctionData("deposit", [farm, units, MaxUint256, MaxUint256, alice.address, FAR_FUTURE]),
        farmsAbi.encodeFunctionData("withdraw", [farm, units, payoutTo(alice.address), FAR_FUTURE]),
      ]);
      const [paid, got] = answers.map((answer) => farmsAbi.decodeFunctionResult("deposit", answer));
      return [paid.amountA - got.amountA, paid.amountB - got.amountB];
    },
  };
}
