import { Stage } from "./stage";
import { keyOf, limitsOf, LIQUIDITY_ONE, type TickworkVenue } from "./venues/tickwork";
import { E18, type World } from "./world";

export interface ListCosts {
  length: number;
  open: number;
  claim: number;
  transfer: number;
  close: number;
}

const STAKE = { lower: -600, upper: 600, liquidity: E18 };
const POSITIONS_PER_BATCH = 50;

/** What managing a position costs an owner who holds `length` of them. */
export async function measureList(world: World, venue: TickworkVenue, length: number): Promise<ListCosts> {
  const stage = new Stage(world, venue, false);
  const market = await stage.pool();
  const clamm = venue.clamm.connect(world.user);
  const { lower, upper, liquidity } = STAKE;
  const create = clamm.interface.encodeFunctionData("createPosition", [
    keyOf(market),
    lower,
    upper,
    liquidity * LIQUIDITY_ONE,
    ...limitsOf(market),
  ]);
  for (let left = length; left > 0; left -= POSITIONS_PER_BATCH) {
    await clamm.multicall(Array<string>(Math.min(left, POSITIONS_PER_BATCH)).fill(create));
  }

  const gasOf = async (action: Parameters<Stage["measure"]>[0]): Promise<number> => {
    await stage.tradeEachWay(market);
    return (await stage.measure(action)).gas;
  };
  return {
    length,
    open: await gasOf(() => venue.open(world.user, market, STAKE)),
    claim: await gasOf(() => clamm.claimFee(0)),
    transfer: await gasOf(() => clamm.transferPosition(0, world.provider)),
    close: await gasOf(() => clamm.removePosition(0)),
  };
}
