import { RangeFixture } from "./range/fixture";
import { keyOf, limitsOf, LIQUIDITY_ONE, type TickworkVenue } from "./venues/tickwork";
import { E18, type Environment } from "./environment";

export interface ListCosts {
  length: number;
  open: number;
  claim: number;
  transfer: number;
  close: number;
}

const POSITION = { lower: -600, upper: 600, liquidity: E18 };
const POSITIONS_PER_BATCH = 50;

/** What managing a position costs an owner who holds `length` of them. */
export async function measureList(env: Environment, venue: TickworkVenue, length: number): Promise<ListCosts> {
  const fixture = new RangeFixture(env, venue, false);
  const pool = await fixture.pool();
  const clamm = venue.clamm.connect(env.user);
  const { lower, upper, liquidity } = POSITION;
  const create = clamm.interface.encodeFunctionData("createPosition", [
    keyOf(pool),
    lower,
    upper,
    liquidity * LIQUIDITY_ONE,
    ...limitsOf(pool),
  ]);
  for (let left = length; left > 0; left -= POSITIONS_PER_BATCH) {
    await clamm.multicall(Array<string>(Math.min(left, POSITIONS_PER_BATCH)).fill(create));
  }

  const gasOf = async (action: Parameters<RangeFixture["measure"]>[0]): Promise<number> => {
    await fixture.tradeEachWay(pool);
    return (await fixture.measure(action)).gas;
  };
  return {
    length,
    open: await gasOf(() => venue.open(env.user, pool, POSITION)),
    claim: await gasOf(() => clamm.claimFee(0)),
    transfer: await gasOf(() => clamm.transferPosition(0, env.provider)),
    close: await gasOf(() => clamm.removePosition(0)),
  };
}
