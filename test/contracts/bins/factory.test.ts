import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256, ZeroAddress } from "ethers";
import { ethers } from "hardhat";
import { connectBinPool } from "../../../sdk";
import { W } from "../../support/bins/curve";
import { loadMarket, type Market, poolEvents, refuses, USUAL } from "../../support/bins/market";
import { E18, eventsOf, expectMoves } from "../../support/exchange";

const SETTINGS = "uint16,uint32,address,address,int32,uint8";
const CREATE = `create(uint64,uint64,${SETTINGS})`;
const PERMISSIONED = `createPermissioned(uint64,uint64,${SETTINGS},address,bool,bool)`;
const LOOKUP = "lookup(uint256,uint256,uint256,uint256,address,address,uint8)";
const LOOKUP_PERMISSIONED = "lookupPermissioned(uint256,uint256,uint256,uint256,address,address,uint8,address)";

/** The arguments of `create`, for a pool of A and C. */
function argsOf({ A, C }: Market, changes = {}) {
  const usual = {
    feeAIn: 1n,
    feeBIn: 2n,
    spacing: 10,
    lookback: 600,
    tokenA: A.target,
    tokenB: C.target,
    tick: -7,
    kinds: 5,
  };
  return Object.values({ ...usual, ...changes });
}

async function created({ factory, admin }: Market, sent) {
  const [event] = await eventsOf(sent, "PoolCreated", factory.interface);
  return connectBinPool(event.poolAddress, admin);
}

describe("Creating a bin pool", () => {
  it("fixes its settings, and starts its average in the middle of the opening tick", async () => {
    const market = await loadMarket();
    const { factory, A, C } = market;
    await factory.setProtocolFeeRatio(40);
    await factory.setProtocolLendingFeeRate(77);
    const address = await factory[CREATE].staticCall(...argsOf(market));
    const sent = factory[CREATE](...argsOf(market));
    await expect(sent).to.emit(factory, "PoolCreated").withArgs(address, 40, 1, 2, 10, 600, -7, A, C, 5, ZeroAddress);

    const pool = await created(market, sent);
    expect([await pool.factory(), await pool.tokenA(), await pool.tokenB()]).to.deep.equal([
      factory.target,
      A.target,
      C.target,
    ]);
    expect([await pool.fee(true), await pool.fee(false), await pool.lendingFeeRateD18()]).to.deep.equal([1, 2, 77]);
    expect([await pool.tickSpacing(), await pool.lookback(), await pool.kinds()]).to.deep.equal([10, 600, 5]);
    expect([await pool.accessor(), await pool.permissionedPool()]).to.deep.equal([ZeroAddress, false]);
    const middle = -650_000_000;
    expect(await pool.getState()).to.deep.equal([0, 0, middle, middle, await time.latest(), -7, false, 0, 40]);
  });

  it("takes one fee for both directions, and reserves everything in the short permissioned forms", async () => {
    const market = await loadMarket();
    const { factory, carol } = market;
    const [, ...oneFee] = argsOf(market);
    const pools = [
      await created(market, factory[`create(uint64,${SETTINGS})`](...oneFee)),
      await created(market, factory[`createPermissioned(uint64,${SETTINGS},address)`](...oneFee, carol)),
      await created(market, factory[`createPermissioned(uint64,uint64,${SETTINGS},address)`](...argsOf(market), carol)),
    ];
    const read = (pool) =>
      Promise.all([pool.fee(true), pool.fee(false), pool.permissionedLiquidity(), pool.permissionedSwap()]);
    expect(await Promise.all(pools.map(read))).to.deep.equal([
      [2, 2, false, false],
      [2, 2, true, true],
      [1, 2, true, true],
    ]);
  });

  for (const [decimals, scale] of [
    [0, W],
    [6, 10n ** 12n],
    [18, 1n],
    [19, 2n ** 255n + 10n],
    [30, 2n ** 255n + 10n ** 12n],
  ] as const) {
    it(`reports the scale of a token with ${decimals} decimals`, async () => {
      const { newPool, newTokens } = await loadMarket();
      const first = await newPool({}, await newTokens(decimals, 18));
      const second = await newPool({}, await newTokens(18, decimals));
      expect([await first.tokenAScale(), await first.tokenBScale()]).to.deep.equal([scale, 1n]);
      expect([await second.tokenAScale(), await second.tokenBScale()]).to.deep.equal([1n, scale]);
    });
  }

  const MOST_FEE = (9n * W) / 10n;
  const limits = [
    [{ feeAIn: MOST_FEE }, { feeAIn: MOST_FEE + 1n }, "FactoryInvalidFee"],
    [{ feeBIn: MOST_FEE }, { feeBIn: MOST_FEE + 1n }, "FactoryInvalidFee"],
    [{ spacing: 1 }, { spacing: 0 }, "FactoryInvalidTickSpacing", 0],
    [{ spacing: 10_000 }, { spacing: 10_001 }, "FactoryInvalidTickSpacing", 10_001],
    [{ lookback: 1 }, { lookback: 0 }, "FactoryInvalidLookback", 0],
    [{ kinds: 1 }, { kinds: 0 }, "FactoryInvalidKinds", 0],
    [{ kinds: 15 }, { kinds: 16 }, "FactoryInvalidKinds", 16],
    [{ spacing: 1, tick: 322_377 }, { spacing: 1, tick: 322_378 }, "PoolTickMaxExceeded", 322_378],
    [{ spacing: 1, tick: -322_378 }, { spacing: 1, tick: -322_379 }, "PoolTickMaxExceeded", 322_379],
    [{ lookback: 2 ** 32 - 1 }, { tick: -(2 ** 31) }, "PoolTickMaxExceeded", 2 ** 31],
  ] as const;
  for (const [allowed, refused, error, ...args] of limits) {
    it(`refuses ${Object.entries(refused).flat().join(" ")}, and takes the value at the limit`, async () => {
      const market = await loadMarket();
      await refuses(market.factory[CREATE](...argsOf(market, refused)), error, ...args);
      await expect(market.factory[CREATE](...argsOf(market, allowed))).to.emit(market.factory, "PoolCreated");
    });
  }

  it("refuses tokens that are out of order, alike, too fine, or no tokens at all", async () => {
    const market = await loadMarket();
    const { factory, A, C, newTokens } = market;
    const create = (tokenA, tokenB) => factory[CREATE](...argsOf(market, { tokenA, tokenB }));
    await refuses(create(C, A), "FactoryInvalidTokenOrder", C, A);
    await refuses(create(A, A), "FactoryInvalidTokenOrder", A, A);
    await refuses(create(...(await newTokens(31, 18))), "FactoryInvalidTokenDecimals", 31, 18);
    await refuses(create(...(await newTokens(0, 255))), "FactoryInvalidTokenDecimals", 0, 255);
    await refuses(create(ZeroAddress, A), "FactoryDecimalsUnreadable", ZeroAddress);
    await refuses(create(A, `0x${"f".repeat(40)}`), "FactoryDecimalsUnreadable");
  });

  it("refuses a second pool with the same settings, whatever its opening tick, and a missing accessor", async () => {
    const market = await loadMarket();
    const { factory, A, C, carol } = market;
    const elsewhere = argsOf(market, { tick: 9 });
    await factory[CREATE](...argsOf(market));
    await refuses(factory[CREATE](...elsewhere), "FactoryPoolAlreadyExists", 1, 2, 10, 600, A, C, 5, ZeroAddress);
    await factory[PERMISSIONED](...argsOf(market), carol, true, false);
    await refuses(
      factory[PERMISSIONED](...elsewhere, carol, true, false),
      "FactoryPoolAlreadyExists",
      1,
      2,
      10,
      600,
      A,
      C,
      5,
      carol,
    );
    await refuses(factory[PERMISSIONED](...elsewhere, ZeroAddress, true, true), "FactoryAccessorMustBeNonZero");
    await refuses(
      factory[PERMISSIONED](...argsOf(market, { kinds: 21 }), carol, false, false),
      "FactoryInvalidKinds",
      21,
    );
  });
});

describe("The factory's lists", () => {
  it("find each pool by its settings, and page them in order of creation", async () => {
    const market = await loadMarket();
    const { factory, A, B, C, carol, bob } = market;
    const make = async (method, ...args) => (await created(market, factory[method](...args))).target;
    const open = [
      market.pool.target,
      await make(CREATE, ...argsOf(market)),
      await make(CREATE, ...argsOf(market, { kinds: 1 })),
    ];
    const closed = [
      await make(PERMISSIONED, ...argsOf(market), carol, true, false),
      await make(PERMISSIONED, ...argsOf(market), bob, true, false),
      await make(PERMISSIONED, ...argsOf(market), carol, false, true),
    ];

    expect([await factory.poolCount(), await factory.poolPermissionedCount()]).to.deep.equal([3, 3]);
    expect(await factory[LOOKUP](1, 2, 10, 600, A, C, 5)).to.equal(open[1]);
    expect(await factory[LOOKUP](2, 1, 10, 600, A, C, 5)).to.equal(ZeroAddress);
    expect(await factory[LOOKUP](2n ** 64n + 1n, 2, 10, 600, A, C, 5)).to.equal(ZeroAddress);
    for (const [options, pool] of [
      [5 + 16, closed[0]],
      [5 + 32, closed[2]],
      [5, ZeroAddress],
    ]) {
      expect(await factory[LOOKUP_PERMISSIONED](1, 2, 10, 600, A, C, options, carol)).to.equal(pool);
    }

    const page = factory["lookup(uint256,uint256)"];
    expect([await page(0, MaxUint256), await page(1, 2)]).to.deep.equal([open, [open[1]]]);
    expect([await page(2, 2), await page(2, 1), await page(MaxUint256, MaxUint256)]).to.deep.equal([[], [], []]);
    expect(await factory["lookup(address,address,uint256,uint256)"](A, C, 0, 9)).to.deep.equal(open.slice(1));
    expect(await factory["lookupPermissioned(uint256,uint256)"](1, 9)).to.deep.equal(closed.slice(1));
    const pairPage = factory["lookupPermissioned(address,address,address,uint256,uint256)"];
    expect(await pairPage(A, C, carol, 0, 9)).to.deep.equal([closed[0], closed[2]]);
    for (const [tokenB, accessor, count] of [
      [B, ZeroAddress, 1],
      [C, ZeroAddress, 2],
      [C, carol, 2],
      [B, carol, 0],
    ]) {
      expect(await factory.poolByTokenCount(A, tokenB, accessor)).to.equal(count);
    }
    for (const pool of [...open, ...closed]) expect(await factory.isFactoryPool(pool)).to.equal(true);
    expect(await factory.isFactoryPool(await factory.poolImplementation())).to.equal(false);
  });
});

describe("The protocol's part in bin pools", () => {
  it("starts at nothing, and only the owner can change it, within its limits [I3]", async () => {
    const { factory, admin, bob } = await loadMarket();
    const read = () =>
      Promise.all([factory.protocolFeeRatioD3(), factory.protocolLendingFeeRateD18(), factory.protocolFeeReceiver()]);
    expect([await factory.owner(), await read()]).to.deep.equal([admin.address, [0, 0, ZeroAddress]]);

    await expect(factory.setProtocolFeeRatio(250)).to.emit(factory, "SetFactoryProtocolFeeRatio").withArgs(250);
    await expect(factory.setProtocolLendingFeeRate(W / 50n))
      .to.emit(factory, "SetFactoryProtocolLendingFeeRate")
      .withArgs(W / 50n);
    await expect(factory.setProtocolFeeReceiver(bob)).to.emit(factory, "SetFactoryProtocolFeeReceiver").withArgs(bob);
    expect(await read()).to.deep.equal([250, W / 50n, bob.address]);
    await refuses(factory.setProtocolFeeRatio(251), "FactoryInvalidProtocolFeeRatio", 251);
    await refuses(factory.setProtocolLendingFeeRate(W / 50n + 1n), "FactoryInvalidLendingFeeRate", W / 50n + 1n);

    const calls = {
      setProtocolFeeRatio: [1],
      setProtocolLendingFeeRate: [1],
      setProtocolFeeReceiver: [bob],
      transferOwnership: [bob],
      renounceOwnership: [],
    };
    for (const [name, args] of Object.entries(calls)) {
      await refuses(factory.connect(bob)[name](...args), "OwnableUnauthorizedAccount", bob);
    }
  });

  it("can be handed on, and given up only at a share of zero", async () => {
    const { factory, bob } = await loadMarket();
    await factory.setProtocolFeeRatio(3);
    await factory.transferOwnership(bob);
    await refuses(factory.connect(bob).renounceOwnership(), "FactoryProtocolFeeOnRenounce", 3);
    await factory.connect(bob).setProtocolFeeRatio(0);
    await factory.connect(bob).renounceOwnership();
    expect(await factory.owner()).to.equal(ZeroAddress);
  });

  it("reaches an existing pool only when somebody copies it there", async () => {
    const { factory, pool, bob } = await loadMarket();
    await factory.setProtocolFeeRatio(200);
    await factory.setProtocolLendingFeeRate(5);
    const read = async () => [(await pool.getState()).protocolFeeRatioD3, await pool.lendingFeeRateD18()];
    expect(await read()).to.deep.equal([0, 0]);
    await expect(factory.connect(bob).updateProtocolFeeRatioForPool(pool))
      .to.emit(pool, "PoolSetProtocolFeeRatio")
      .withArgs(200);
    expect(await read()).to.deep.equal([200, 0]);
    await expect(factory.connect(bob).updateProtocolLendingFeeRateForPool(pool))
      .to.emit(pool, "PoolSetLendingFeeRate")
      .withArgs(5);
    expect(await read()).to.deep.equal([200, 5]);
  });

  it("is kept out of the tick, whose holders could otherwise withdraw it too [I1]", async () => {
    const { factory, newPool, add, sell, A, C } = await loadMarket();
    await factory.setProtocolFeeRatio(100);
    const pool = await newPool({}, [A, C]);
    await add(pool, [0], 10n * E18);
    await sell(pool, true, E18);
    const cut = USUAL.fee / 10n;
    expect([(await pool.getTick(0)).reserveA, await pool.protocolFeeA()]).to.deep.equal([E18 - cut, cut]);
  });

  it("is paid to the receiver out of the reserves, one token or both, at anyone's call [I1]", async () => {
    const { factory, seededPool, sell, A, C, bob, carol } = await loadMarket();
    await factory.setProtocolFeeRatio(100);
    const pool = await seededPool({}, [A, C]);
    await sell(pool, true, 2n * E18);
    await sell(pool, false, E18);
    const cut = (amount: bigint) => (amount * USUAL.fee) / W / 10n;
    expect([await pool.protocolFeeA(), await pool.protocolFeeB()]).to.deep.equal([cut(2n * E18), cut(E18)]);

    const claimBoth = () => factory.connect(bob)["claimProtocolFeeForPool(address)"](pool);
    await refuses(claimBoth(), "FactoryNoProtocolFeeReceiver");
    await factory.setProtocolFeeReceiver(pool);
    await refuses(claimBoth(), "PoolInvalidInput");
    await factory.setProtocolFeeReceiver(carol);
    await expectMoves(factory["claimProtocolFeeForPool(address,bool)"](pool, false), carol, [
      [A, 0n],
      [C, cut(E18)],
    ]);
    const sent = await claimBoth();
    await expectMoves(sent, carol, [
      [A, cut(2n * E18)],
      [C, 0n],
    ]);
    expect(await poolEvents(sent, "PoolProtocolFeeCollected")).to.deep.equal([
      [cut(2n * E18), true],
      [0, false],
    ]);
    const { reserveA, reserveB } = await pool.getState();
    expect([reserveA, reserveB, await pool.protocolFeeA()]).to.deep.equal([
      await A.balanceOf(pool),
      await C.balanceOf(pool),
      0,
    ]);
  });

  it("calls no contract but the factory's own pools", async () => {
    const { factory, A, carol } = await loadMarket();
    await factory.setProtocolFeeReceiver(carol);
    for (const name of [
      "updateProtocolFeeRatioForPool",
      "updateProtocolLendingFeeRateForPool",
      "claimProtocolFeeForPool(address)",
    ]) {
      await refuses(factory[name](A), "FactoryUnknownPool", A);
    }
  });

  it("cannot be set on a pool, or on the bare implementation, by anyone but the factory [I3, I17]", async () => {
    const { factory, pool, admin } = await loadMarket();
    for (const address of [pool.target, await factory.poolImplementation()]) {
      const code = await ethers.getContractAt("BinPool", address);
      const calls = {
        initialize: [0, 0, 0],
        setProtocolFeeRatio: [1],
        setLendingFeeRate: [1],
        collectProtocolFee: [admin, true],
      };
      for (const [name, args] of Object.entries(calls))
        await refuses(code[name](...args), "PoolSenderNotFactory", admin, factory);
    }
  });
});
