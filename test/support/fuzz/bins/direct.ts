// Calls straight to a bin pool. The client makes them, since it takes a contract to answer a pool's callbacks.
import {
  anyDeposit,
  anyMigration,
  anyWithdrawal,
  binsOf,
  firstDeposit,
  orderAhead,
  orderToLimit,
} from "../../bins/choices";
import { CALL_BACK } from "../../bins/orders";
import { refuseIf } from "../../model";
import type { Rolls } from "../rolls";
import type { Call, Operation, World } from "../world";
import { MAX_FEE } from "./factory";
import type { BinPoolTwin } from "./pool";

const SUBACCOUNTS = 3;

function onAnyPool(choose: (world: World, rolls: Rolls, pool: BinPoolTwin) => Call | undefined): Operation {
  return (world, rolls) => {
    const pool = rolls.pick(world.factory.pools);
    return pool && choose(world, rolls, pool);
  };
}

function addLiquidity(world: World, pool: BinPoolTwin, subaccount: number, params): Call {
  const from = world.stage.client.address;
  const pay = (token: string, amount: bigint) => world.ledger.move(token, from, pool.contract, amount);
  return {
    ...{ from, to: pool.contract, method: "addLiquidity", args: [from, subaccount, params, CALL_BACK] },
    predict: () => pool.deposit(world, from, subaccount, params, pay),
  };
}

/** Prefers a pool that is still empty. */
export function seed(world: World, rolls: Rolls) {
  const { pools } = world.factory;
  const pool = pools.findLast(({ model }) => model.ticks.size === 0) ?? rolls.pick(pools);
  return pool && addLiquidity(world, pool, 0, firstDeposit(pool.model, pool.depth));
}

export const deposit = onAnyPool((world, rolls, pool) =>
  addLiquidity(world, pool, rolls.below(SUBACCOUNTS), anyDeposit(pool.model, rolls.dice(), pool.depth)),
);

/** Now and then a user asks without paying, which only an earlier donation can make good. */
export const swap = onAnyPool((world, rolls, pool) => {
  const { client, quoter } = world.stage;
  const order = (rolls.oneIn(8) ? orderToLimit : orderAhead)(pool.model, rolls.dice());
  const [recipient, pays] = [world.anyRecipient(rolls, pool.contract), !rolls.oneIn(24)];
  const from = pays ? client.address : world.anyUser(rolls);
  const pay = (amount: bigint) =>
    world.ledger.move(pool.ends(order.tokenAIn)[0], from, pool.contract, pays ? amount : 0n);
  return {
    ...{ from, to: pool.contract, method: "swap", args: [recipient, order, pays ? CALL_BACK : "0x"] },
    predict: () => pool.swap(world, from, recipient, order, pay),
    quote: {
      ...{ to: quoter, method: "quoteSwap", args: [pool.contract, order] },
      predict() {
        const { amountIn, amountOut, partial } = pool.trade(world, order);
        return { amountIn, amountOut, isPartial: partial, endTick: pool.model.activeTick };
      },
    },
  };
});

export function removeLiquidity(world: World, pool: BinPoolTwin, subaccount: number, recipient: string, params): Call {
  const from = world.stage.client.address;
  return {
    ...{ from, to: pool.contract, method: "removeLiquidity", args: [recipient, subaccount, params] },
    predict: () => pool.withdraw(world, from, subaccount, recipient, params),
  };
}

export const withdraw = onAnyPool((world, rolls, pool) => {
  const { account, subaccount } = pool.holder(world.stage.client.address, rolls.below(SUBACCOUNTS));
  if (binsOf(pool.model, account).length === 0) return undefined;
  const parts = Array.from({ length: rolls.mostly(1, [2, 3], 4) }, () =>
    anyWithdrawal(pool.model, rolls.dice(), account),
  );
  const params = { binIds: parts.flatMap(({ binIds }) => binIds), amounts: parts.flatMap(({ amounts }) => amounts) };
  return removeLiquidity(world, pool, subaccount, world.anyRecipient(rolls, pool.contract), params);
});

export function migrateBin(world: World, from: string, pool: BinPoolTwin, binId: number, maxRecursion: number): Call {
  function predict() {
    pool.admit(from, "liquidity");
    pool.migrate(world, binId, maxRecursion);
  }
  return { from, to: pool.contract, method: "migrateBinUpStack", args: [binId, maxRecursion], predict };
}

export const migrate = onAnyPool((world, rolls, pool) => {
  const from = rolls.pick([world.stage.client.address, world.anyUser(rolls)]);
  return migrateBin(world, from, pool, ...anyMigration(pool.model, rolls.dice()));
});

export const borrow = onAnyPool((world, rolls, pool) => {
  const [{ ledger }, from] = [world, world.stage.client.address];
  const amounts = pool.tokens.map((token) => {
    const held = ledger.of(token, pool.contract);
    return rolls.mostly(rolls.pick([0n, held, rolls.size(held + 1n)]), [held + 1n]);
  });
  return {
    ...{ from, to: pool.contract, method: "flashLoan", args: [from, ...amounts, "0x"] },
    predict() {
      const { feeA, feeB } = world.touch(pool).model.flashLoan(amounts[0], amounts[1]);
      pool.pay(world, from, amounts);
      [feeA, feeB].forEach((fee, i) => ledger.move(pool.tokens[i], from, pool.contract, amounts[i] + fee));
      return [feeA, feeB];
    },
  };
});

export function setFee(world: World, rolls: Rolls): Call {
  const { pools } = world.factory;
  const pool = rolls.mostly(rolls.pick(pools.filter(({ hasVariableFees }) => hasVariableFees)), pools, 8);
  if (!pool) return undefined;
  const from = rolls.mostly(world.stage.client.address, [world.anyUser(rolls)], 8);
  const [feeAIn, feeBIn] = [0, 1].map(() => rolls.mostly(rolls.size(MAX_FEE), [0n, MAX_FEE, MAX_FEE + 1n], 4));
  function predict() {
    refuseIf(!pool.hasVariableFees, "PoolFunctionNotImplemented");
    refuseIf(from !== pool.access.accessor, "PoolSenderNotAccessor");
    refuseIf(feeAIn > MAX_FEE || feeBIn > MAX_FEE, "PoolInvalidFee");
    Object.assign(world.touch(pool).model, { feeAIn, feeBIn });
  }
  return { from, to: pool.contract, method: "setFee", args: [feeAIn, feeBIn], predict };
}
