import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256, ZeroHash } from "ethers";
import { ethers } from "hardhat";
import { MAX_UINT128, S } from "../../support/exact";
import {
  abi,
  ANY_PRICE,
  describeOnBoth,
  encode,
  expectMoves,
  FAR_FUTURE,
  LIQUIDITY,
  NATIVE,
  noLimit,
  refuses,
} from "../../support/exchange";
import { signPermit } from "../../support/permits";

const SALE = 10n ** 15n;

describeOnBoth("A batch", (load) => {
  it("runs its steps in order as the caller, and returns each one's result", async () => {
    const { clamm, alice, key, principalOf } = await load();
    const results = await clamm.multicall.staticCall([
      encode("createPosition", key, -10, 10, LIQUIDITY, ...ANY_PRICE),
      encode("getUserPositionAmount", alice.address),
      encode("removePosition", 0),
    ]);
    expect(abi.decodeFunctionResult("createPosition", results[0])[0].liquidity).to.equal(LIQUIDITY);
    expect(abi.decodeFunctionResult("getUserPositionAmount", results[1])).to.deep.equal([1n]);
    expect(abi.decodeFunctionResult("removePosition", results[2])).to.deep.equal(
      await principalOf(-10, 10, LIQUIDITY, "down"),
    );
  });

  it("gives a step's own error, and no more rights than the caller has [I3]", async () => {
    const { clamm, admin, alice } = await load();
    await refuses(
      clamm.multicall([encode("checkDeadline", FAR_FUTURE), encode("changeProtocolFee", 0n)]),
      "NotAdmin",
      alice,
      admin,
    );
  });

  it("names a step that fails without a reason", async () => {
    const { clamm } = await load();
    const first = encode("checkDeadline", FAR_FUTURE);
    await refuses(clamm.multicall([first, encode("getAdmin")], { value: 1n }), "BatchStepFailed", 1);
    await refuses(clamm.multicall([first.slice(0, 20)]), "BatchStepFailed", 0);
  });

  it("keeps a deposit out of a stranger's gift with a position step [I20]", async () => {
    const { clamm, asBob, alice, key, open } = await load();
    for (const width of [10, 20]) await open(-width, width);
    const steps = [
      encode("removePosition", 0),
      encode("checkPosition", 0, 2),
      encode("changeLiquidity", 0, LIQUIDITY, true, S, S),
    ];
    await clamm.multicall.staticCall(steps);

    await asBob.createPosition(key, -100_000, 100_000, 1n, ...ANY_PRICE);
    await asBob.transferPosition(0, alice);
    await refuses(clamm.multicall(steps), "PositionMismatch", 0, 2, 3);
    await refuses(clamm.checkPosition(3, 0), "PositionNotFound", alice, 3);
  });

  it("cannot hold another [I14]", async () => {
    const { clamm } = await load();
    await refuses(clamm.multicall([encode("multicall", [])]), "NestedBatch");
  });

  it("stops at a deadline step that has passed", async () => {
    const { clamm } = await load();
    const deadline = (await time.latest()) + 100;
    await time.setNextBlockTimestamp(deadline);
    await clamm.multicall([encode("checkDeadline", deadline)]);
    await time.setNextBlockTimestamp(deadline + 1);
    await refuses(clamm.multicall([encode("checkDeadline", deadline)]), "DeadlinePassed", deadline, deadline + 1);
  });

  it("guards a removal with a price step", async () => {
    const { clamm, alice, key, open, sell, pool } = await load();
    await open(-100, 100);
    await sell(true, SALE);
    const { sqrtPrice } = await pool();
    const leave = (low: bigint, high: bigint) =>
      clamm.multicall([encode("checkPrice", key, low, high), encode("removePosition", 0)]);

    await refuses(leave(S, MAX_UINT128), "PriceLimitReached", sqrtPrice, S);
    await refuses(leave(0n, sqrtPrice - 1n), "PriceLimitReached", sqrtPrice, sqrtPrice - 1n);
    await leave(sqrtPrice, sqrtPrice);
    expect(await clamm.getUserPositionAmount(alice)).to.equal(0);
  });
});

describeOnBoth("A permit step", (load) => {
  /** Carol holds the token and has approved nothing, but has signed a permit for one sale. */
  async function withPermit() {
    const exchange = await load();
    const { clamm, carol, X, fund, createPool, open } = exchange;
    const token = await fund(await ethers.deployContract("PermitToken"));
    const key = await createPool(token, X);
    await open(-100, 100, LIQUIDITY, key);
    await token.mint(carol, SALE);

    const { v, r, s } = await signPermit(token, carol, clamm, SALE);

    const xToY = key.tokenX === token.target;
    const steps = [
      encode("applyPermit", token.target, SALE, FAR_FUTURE, v, r, s),
      encode("swap", key, xToY, SALE, true, noLimit(xToY)),
    ];
    return { ...exchange, token, steps, signature: [v, r, s] as const };
  }

  it("approves and swaps in one transaction", async () => {
    const { clamm, carol, token, steps } = await withPermit();
    await expectMoves(clamm.connect(carol).multicall(steps), carol, [[token, -SALE]]);
  });

  it("survives a stranger's submitting the permit first", async () => {
    const { clamm, carol, token, steps, signature } = await withPermit();
    await token.permit(carol, clamm, SALE, FAR_FUTURE, ...signature);
    await expectMoves(clamm.connect(carol).multicall(steps), carol, [[token, -SALE]]);
  });

  it("carries the token's error when it fails", async () => {
    const { clamm, carol, token, signature } = await withPermit();
    const reason = token.interface.encodeErrorResult("ERC2612ExpiredSignature", [1n]);
    await refuses(clamm.connect(carol).applyPermit(token, SALE, 1n, ...signature), "PermitFailed", token, SALE, reason);
  });

  it("fails for a token without permits, and for an address that is no token", async () => {
    const { clamm, bob, carol, X } = await load();
    for (const token of [X, bob, NATIVE, clamm]) {
      await refuses(clamm.connect(carol).applyPermit(token, 1n, MaxUint256, 27, ZeroHash, ZeroHash), "PermitFailed");
    }
  });
});
