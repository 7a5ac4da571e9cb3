// Calls straight to a bin pool. The client makes them, since it takes a contract to answer a pool's callbacks.
import type { Deposit, Withdrawal } from "../../../test/support/bins/checker";
import { CALL_BACK, orderOf } from "../../../test/support/bins/orders";
import { refuseIf } from "../../../test/support/model";
import type { Call, Operation } from "../call";
import { calldataOf } from "../contract";
import { mapPair, SIDES, type Pair } from "../lists";
import { tradedTokens } from "../paths";
import type { Random } from "../random";
import type { World } from "../world";
import { anyDeposit, anyMigration, anyWithdrawal, binsOf, firstDeposit, orderAhead, orderToLimit } from "./choices";
import { MAX_FEE } from "./factory";
import type { BinPoolState, Subaccount } from "./pool";

const SUBACCOUNTS = 3;

function onAnyPool(choose: (world: World, random: Random, pool: BinPoolState) => Call | undefined): Operation {
  return (world, random) => {
    const pool = random.maybePick(world.factory.pools);
    return pool && choose(world, random, pool);
  };
}

function addLiquidity(world: World, pool: BinPoolState, subaccount: number, params: Deposit): Call {
  const from = world.deployment.client.address;
  const pay = (cost: Pair<bigint>): void =>
    SIDES.forEach((i) => world.ledger.move(pool.tokens[i], from, pool.contract, cost[i]));
  return {
    ...pool.contract.prepare("addLiquidity", from, subaccount, params, CALL_BACK),
    from,
    predict: () => pool.deposit(world, from, subaccount, params, pay),
  };
}

/** Prefers a pool that is still empty. */
export function seed(world: World, random: Random): Call | undefined {
  const { pools } = world.factory;
  const pool = pools.findLast(({ model }) => model.ticks.size === 0) ?? random.maybePick(pools);
  return pool && addLiquidity(world, pool, 0, firstDeposit(pool.model, pool.depth));
}

export const deposit = onAnyPool((world, random, pool) =>
  addLiquidity(world, pool, random.below(SUBACCOUNTS), anyDeposit(pool.model, random.dice(), pool.depth)),
);

/** Now and then a user asks without paying, which only an earlier donation can make good. */
export const swap = onAnyPool((world, random, pool) => {
  const { client, quoter } = world.deployment;
  const order = (random.oneIn(8) ? orderToLimit : orderAhead)(pool.model, random.dice());
  const recipient = world.anyRecipient(random, pool.contract);
  const pays = !random.oneIn(24);
  const from = pays ? client.address : world.anyUser(random);
  const [tokenIn] = tradedTokens(pool, order.tokenAIn);
  const pay = (amount: bigint): void => world.ledger.move(tokenIn, from, pool.contract, pays ? amount : 0n);
  return {
    ...pool.contract.prepare("swap", recipient, order, pays ? CALL_BACK : "0x"),
    from,
    predict: () => pool.swap(world, from, recipient, order, pay),
    quote: {
      ...quoter.prepare("quoteSwap", pool.contract, order),
      predict() {
        const { amountIn, amountOut, partial } = pool.trade(world, order);
        return { amountIn, amountOut, isPartial: partial, endTick: pool.model.activeTick };
      },
    },
  };
});

export function removeLiquidity(
  world: World,
  pool: BinPoolState,
  subaccount: Subaccount,
  recipient: string,
  params: Withdrawal,
): Call {
  const from = world.deployment.client.address;
  return {
    ...pool.contract.prepare("removeLiquidity", recipient, subaccount, params),
    from,
    predict: () => pool.withdraw(world, from, subaccount, recipient, params),
  };
}

export const withdraw = onAnyPool((world, random, pool) => {
  const { account, subaccount } = pool.holder(world.deployment.client.address, random.below(SUBACCOUNTS));
  if (binsOf(pool.model, account).length === 0) return undefined;
  const parts = Array.from({ length: random.mostly(1, [2, 3], 4) }, () =>
    anyWithdrawal(pool.model, random.dice(), account),
  );
  const params = { binIds: parts.flatMap(({ binIds }) => binIds), amounts: parts.flatMap(({ amounts }) => amounts) };
  return removeLiquidity(world, pool, subaccount, world.anyRecipient(random, pool.contract), params);
});

export function migrateBin(world: World, from: string, pool: BinPoolState, binId: number, maxRecursion: number): Call {
  function predict(): void {
    pool.checkAccess(from, "liquidity");
    pool.migrate(world, binId, maxRecursion);
  }
  return { ...pool.contract.prepare("migrateBinUpStack", binId, maxRecursion), from, predict };
}

export const migrate = onAnyPool((world, random, pool) => {
  const from = random.pick([world.deployment.client.address, world.anyUser(random)]);
  return migrateBin(world, from, pool, ...anyMigration(pool.model, random.dice()));
});

/** Mostly a tick that has shares, and as often as not the active one, which is where `inflate` works. */
export const split = onAnyPool((world, random, pool) => {
  const { ticks, activeTick } = pool.model;
  const tick = random.mostly(random.flag() ? activeTick : random.maybePick([...ticks.keys()]), [2 ** 31 - 1]) ?? 0;
  const from = world.anyUser(random);
  return { ...pool.contract.prepare("splitTick", tick), from, predict: () => pool.split(world, tick) };
});

/**
 * Makes the active tick's shares dear, by crossing it to and fro in one transaction. At the highest fee each crossing
 * multiplies its reserves by about ten.
 */
export function inflate(world: World, random: Random): Call | undefined {
  const { client } = world.deployment;
  const pool = random.maybePick(world.factory.pools.filter(({ model }) => model.feeAIn + model.feeBIn >= MAX_FEE));
  if (!pool) return undefined;
  const tickLimit = pool.model.activeTick;
  const startsUp = pool.model.getTick(tickLimit).reserveB > 0n;
  const orders = Array.from({ length: 6 + random.below(7) }, (_, turn) =>
    orderOf(startsUp === (turn % 2 === 0), 2n ** 127n, { exactOutput: true, tickLimit }),
  );
  const calls = orders.map((order) => ({
    target: pool.contract,
    value: 0n,
    data: calldataOf(pool.contract.prepare("swap", client, order, CALL_BACK)),
  }));
  const predict = (): void => {
    for (const order of orders) {
      const [tokenIn] = tradedTokens(pool, order.tokenAIn);
      pool.swap(world, client, client, order, (amount) => world.ledger.move(tokenIn, client, pool.contract, amount));
    }
  };
  return { ...client.prepare("run", calls), from: world.anyUser(random), predict };
}

export const borrow = onAnyPool((world, random, pool) => {
  const { ledger } = world;
  const from = world.deployment.client.address;
  const amounts = mapPair(pool.tokens, (token) => {
    const held = ledger.of(token, pool.contract);
    return random.mostly(random.pick([0n, held, random.size(held + 1n)]), [held + 1n]);
  });
  return {
    ...pool.contract.prepare("flashLoan", from, ...amounts, "0x"),
    from,
    predict() {
      const { feeA, feeB } = world.touch(pool).model.flashLoan(...amounts);
      const fees = [feeA, feeB] as const;
      pool.pay(world, from, amounts);
      for (const i of SIDES) ledger.move(pool.tokens[i], from, pool.contract, amounts[i] + fees[i]);
      return fees;
    },
  };
});

export function setFee(world: World, random: Random): Call | undefined {
  const { pools } = world.factory;
  if (pools.length === 0) return undefined;
  const pool = random.mostly(random.maybePick(pools.filter(({ hasVariableFees }) => hasVariableFees)), pools, 8);
  if (!pool) return undefined;
  const from = random.mostly(world.deployment.client.address, [world.anyUser(random)], 8);
  const [feeAIn, feeBIn] = mapPair(SIDES, () => random.mostly(random.size(MAX_FEE), [0n, MAX_FEE, MAX_FEE + 1n], 4));
  return {
    ...pool.contract.prepare("setFee", feeAIn, feeBIn),
    from,
    predict() {
      refuseIf(!pool.hasVariableFees, "PoolFunctionNotImplemented");
      refuseIf(from !== pool.access.accessor, "PoolSenderNotAccessor");
      refuseIf(feeAIn > MAX_FEE || feeBIn > MAX_FEE, "PoolInvalidFee");
      Object.assign(world.touch(pool).model, { feeAIn, feeBIn });
    },
  };
}
