import { setStorageAt } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256, ZeroAddress } from "ethers";
import { ethers } from "hardhat";
import { PERCENT_100, S } from "../../support/exact";
import {
  abi,
  deployImplementation,
  deployParts,
  expectMoves,
  keyArgs,
  LIQUIDITY,
  loadExchange,
  NATIVE,
  poolIdOf,
  refuses,
  SHARE,
  TIER,
} from "../../support/exchange";
import { CAPPED, hookedPool } from "../../support/hooked";
import { eventNames } from "../../support/nfts";
import { word } from "../../support/storage";
import { callTo } from "../../support/tabs";

const MOST_HOOKS = 18_446_743n;
const HIGHEST_CAP = PERCENT_100 / 10n;

describe("Creating a hooked pool", () => {
  it("gives the first hook's cap of 1% the fee 1,010,000,000,000, and logs the hook after the pool", async () => {
    const exchange = await loadExchange();
    const { clamm, X, Y } = exchange;
    const key = { tokenX: X.target, tokenY: Y.target, feeTier: { fee: 1_010_000_000_000n, tickSpacing: 10 } } as const;
    const borrower = await ethers.deployContract("Borrower");
    const [, returned] = await borrower.attempt.staticCall(
      callTo(clamm, "createHookedPool", [Y.target, X.target, CAPPED, S, 0]),
    );
    expect(abi.decodeFunctionResult("createHookedPool", returned)).to.deep.equal([keyArgs(key)]);

    const { hook, sent } = await hookedPool(exchange);
    expect(await eventNames(sent, exchange)).to.deep.equal(["PoolCreated", "HookAttached"]);
    await expect(sent).to.emit(clamm, "PoolCreated").withArgs(poolIdOf(key), hook, keyArgs(key), S, 0, SHARE);
    await expect(sent).to.emit(clamm, "HookAttached").withArgs(poolIdOf(key), hook);
    expect(await clamm.getExtensions(key)).to.deep.equal([hook.target, 0n, 0n, false]);
    expect(await clamm.getExtensions(exchange.key)).to.deep.equal([ZeroAddress, 0n, 0n, false]);
  });

  it("numbers each hook once, so that no hook can take another's key or a plain one [I38]", async () => {
    const exchange = await loadExchange();
    const { clamm, asAdmin, X, Y } = exchange;
    const first = await hookedPool(exchange, TIER);
    const second = await hookedPool(exchange, TIER);
    const third = await hookedPool(exchange, { fee: 0n, tickSpacing: 77 }, first.hook);
    expect([first, second, third].map(({ key }) => key.feeTier.fee)).to.deep.equal([
      PERCENT_100 + TIER.fee,
      2n * PERCENT_100 + TIER.fee,
      PERCENT_100,
    ]);
    await refuses(hookedPool(exchange, TIER, first.hook), "PoolAlreadyExist", keyArgs(first.key));
    await refuses(hookedPool(exchange, first.key.feeTier, second.hook), "InvalidFee", first.key.feeTier.fee);
    await refuses(asAdmin.addFeeTier(third.key.feeTier), "InvalidFee", PERCENT_100);
    await refuses(clamm.createPool(X, Y, third.key.feeTier, S, 0), "FeeTierNotFound");
  });

  it("numbers the last hook whose highest cap fits a key, and then only serves those that have a number [I7]", async () => {
    const exchange = await loadExchange();
    await setStorageAt(await exchange.clamm.getAddress(), 10n, word([160, 0], [32, MOST_HOOKS - 1n]));
    const { hook, key } = await hookedPool(exchange, { fee: HIGHEST_CAP, tickSpacing: 1 });
    expect(key.feeTier.fee).to.equal(MOST_HOOKS * PERCENT_100 + HIGHEST_CAP);
    await refuses(hookedPool(exchange), "HookLimitReached");
    await hookedPool(exchange, CAPPED, hook);
  });

  it("checks the tier, and then all that `createPool` checks", async () => {
    const { clamm, carol, X, Y } = await loadExchange();
    const hook = await ethers.deployContract("AwkwardHook");
    const create = (...args: unknown[]) => hook.run([callTo(clamm, "createHookedPool", args)]);
    for (const tickSpacing of [0, 101]) {
      await refuses(create(X.target, X.target, { fee: 0n, tickSpacing }, 0n, 5), "InvalidTickSpacing", tickSpacing);
    }
    const dear = { fee: HIGHEST_CAP + 1n, tickSpacing: 10 };
    await refuses(create(X.target, X.target, dear, 0n, 5), "InvalidFee", dear.fee);
    await refuses(create(X.target, X.target, CAPPED, 0n, 5), "InvalidInitTick", 5, 10);
    await refuses(create(X.target, X.target, CAPPED, 0n, 0), "TokensAreSame", X);
    await refuses(create(X.target, Y.target, CAPPED, 0n, 0), "InvalidInitSqrtPrice", 0n, 0);
    for (const token of [carol.address, clamm.target]) {
      for (const other of [NATIVE, X.target]) await refuses(create(other, token, CAPPED, S, 0), "NotAContract", token);
    }
  });

  it("returns any coin that comes with it, alone or in either kind of batch [I14]", async () => {
    const { clamm, X, Y } = await loadExchange();
    const hook = await ethers.deployContract("AwkwardHook");
    for (const [i, batch] of [undefined, "multicall", "multicallNet"].entries()) {
      const creation = callTo(clamm, "createHookedPool", [X.target, Y.target, { ...CAPPED, fee: i }, S, 0], 5n);
      const sent = hook.run([batch ? callTo(clamm, batch, [[creation.data]], 5n) : creation], { value: 5n });
      await expectMoves(sent, hook, [[NATIVE, 5n]]);
    }
  });

  it("is refused to a caller without code, as a hook is in its constructor", async () => {
    const { clamm, alice, X, Y } = await loadExchange();
    await refuses(clamm.createHookedPool(X, Y, CAPPED, S, 0), "NotAContract", alice);
  });

  it("is refused where there is no admin, so that no module or bare implementation has a pool [I17]", async () => {
    const exchange = await loadExchange();
    const hook = await ethers.deployContract("AwkwardHook");
    for (const target of [(await deployParts()).extras, (await deployImplementation()).target]) {
      const clamm = exchange.clamm.attach(target) as typeof exchange.clamm;
      await refuses(hookedPool({ ...exchange, clamm }, CAPPED, hook), "NotAdmin", hook, ZeroAddress);
    }
  });

  it("leaves it untimed, though its tier is listed as timed, until the admin starts its clock", async () => {
    const exchange = await loadExchange();
    const { key } = await hookedPool(exchange, TIER);
    expect(await exchange.clamm.keepsTime(key)).to.equal(false);
    await exchange.asAdmin.startClock(key);
    expect(await exchange.clamm.keepsTime(key)).to.equal(true);
  });

  it("keeps it out of the released lists and in one of its own, and its positions' ids apart [I38]", async () => {
    const exchange = await loadExchange();
    const { clamm, alice, key, X, Y, Z, createPool, open } = exchange;
    // The first has the lowest fee that a hooked key can have.
    const hooked = [(await hookedPool(exchange, { ...TIER, fee: 0n })).key, (await hookedPool(exchange, TIER)).key];
    const plain = await createPool(Y, Z);
    expect(await clamm.getPoolKeys(10, 0)).to.deep.equal([[key, plain].map(keyArgs), 2n]);
    expect(await clamm.getAllPoolsForPair(X, Y)).to.have.lengthOf(1);
    for (const [size, offset, page] of [
      [MaxUint256, 0, hooked],
      [1, 0, [hooked[0]]],
      [5, 1, [hooked[1]]],
      [5, MaxUint256, []],
    ] as const) {
      expect(await clamm.getHookedPoolKeys(size, offset)).to.deep.equal([page.map(keyArgs), 2n]);
    }

    for (const poolKey of [plain, ...hooked]) await open(-10, 10, LIQUIDITY, poolKey);
    expect((await clamm.getAllPositions(alice)).map(({ id, poolKey }) => [id >> 48n, poolKey])).to.deep.equal([
      [1n, keyArgs(plain)],
      [2n ** 31n, keyArgs(hooked[0])],
      [2n ** 31n + 1n, keyArgs(hooked[1])],
    ]);
  });
});
