import { MaxUint256 } from "ethers";
import type { Clamm } from "../../sdk";
import type { RangeDepositStruct } from "../../typechain-types/contracts/interfaces/IClamm";
import { E18, type Environment } from "../environment";
import type { RangeFixture, RangeMeasurement } from "../range/fixture";
import { NEIGHBOURS, ON_EXISTING_TICKS, ON_NEW_TICKS, type RangeRow } from "../range/rows";
import { keyOf, limitsOf, mintedId } from "../venues/tickwork";
import type { PendingTransaction, PoolSpec, Position } from "../venues/venue";

/** About what the positions of the listed rows cost in each token. */
const MAXIMUM = 3n * E18;

type Range = Pick<Position, "lower" | "upper">;

function depositOn(pool: PoolSpec, { lower, upper }: Range, maximum: bigint): RangeDepositStruct {
  const [slippageLimitLower, slippageLimitUpper] = limitsOf(pool);
  return { lowerTick: lower, upperTick: upper, maxX: maximum, maxY: maximum, slippageLimitLower, slippageLimitUpper };
}

function mint({ clamm, env: { user } }: RangeFixture, pool: PoolSpec, range: Range): PendingTransaction {
  return clamm.connect(user).mintNft(keyOf(pool), depositOn(pool, range, MAXIMUM), user);
}

function minting(range: Range): RangeRow["run"] {
  return async (fixture) => {
    const pool = await fixture.pool({}, NEIGHBOURS);
    return fixture.measure(() => mint(fixture, pool, range));
  };
}

/** A token that has earned fees in both of its pool's tokens. */
interface Held {
  clamm: Clamm;
  env: Environment;
  pool: PoolSpec;
  id: bigint;
}

function changing(change: (held: Held) => PendingTransaction): RangeRow["run"] {
  return async (fixture): Promise<RangeMeasurement> => {
    const { clamm, env } = fixture;
    const pool = await fixture.pool({}, NEIGHBOURS);
    const id = await mintedId(clamm, mint(fixture, pool, ON_NEW_TICKS));
    await fixture.tradeEachWay(pool);
    return fixture.measure(() => change({ clamm: clamm.connect(env.user), env, pool, id }));
  };
}

function reinvesting(range: Range, maximum: bigint): RangeRow["run"] {
  return changing(({ clamm, env, pool, id }) => clamm.reinvestNft(id, depositOn(pool, range, maximum), env.user));
}

function withdrawing(liquidity: bigint): RangeRow["run"] {
  return changing(({ clamm, env, id }) => clamm.withdrawNft(id, liquidity, 1, 1, env.user));
}

export const TOKEN_ROWS: RangeRow[] = [
  { id: "N1a", title: "mint a token, new ticks", run: minting(ON_NEW_TICKS) },
  { id: "N1b", title: "mint a token, existing ticks", run: minting(ON_EXISTING_TICKS) },
  { id: "N2a", title: "add to a token", run: reinvesting(ON_NEW_TICKS, MAXIMUM) },
  { id: "N2b", title: "claim its fees", run: withdrawing(0n) },
  { id: "N2c", title: "compound its fees", run: reinvesting(ON_NEW_TICKS, 0n) },
  { id: "N3a", title: "move it to new ticks", run: reinvesting({ lower: -300, upper: 300 }, 0n) },
  {
    id: "N3b",
    title: "transfer it",
    run: changing(({ clamm, env, id }) => clamm.transferFrom(env.user, env.provider, id)),
  },
  { id: "N3c", title: "close it", run: withdrawing(MaxUint256) },
];
