import { PERCENT_100 } from "../exact";
import { pick, type Dice } from "./dice";
import { expectPaid, type Simulation } from "./simulation";

export async function changeShare(sim: Simulation, dice: Dice) {
  const share = pick([0n, 1n, PERCENT_100, dice.digits % PERCENT_100], dice.b);
  await sim.attempt(
    "change share",
    () => (sim.share = share),
    () => sim.exchange.asAdmin.changeProtocolFee(share),
  );
}

export async function settle(sim: Simulation, dice: Dice) {
  const { key, model } = pick(sim.pools, dice.a);
  const predict = () => {
    model.settle();
    model.share = sim.share;
  };
  await sim.attempt("settle", predict, () => sim.as(dice.user).settlePool(key));
}

export async function withdrawProtocolFee(sim: Simulation, dice: Dice) {
  const pool = pick(sim.pools, dice.a);
  const predict = () => {
    pool.model.settle();
    return pool.model.protocolFees.splice(0, 2, 0n, 0n);
  };
  const { predicted, sent } = await sim.attempt("withdraw protocol fee", predict, () =>
    sim.exchange.asAdmin.withdrawProtocolFee(pool.key),
  );
  await expectPaid(sent, sim.exchange.admin, pool, predicted);
}
