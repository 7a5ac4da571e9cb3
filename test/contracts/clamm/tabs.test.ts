import { takeSnapshot } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { AbiCoder, ZeroAddress } from "ethers";
import { ethers } from "hardhat";
import { everyCall, FOR_HOLDER, prepareEveryCall, workingCalls } from "../../support/calls";
import { S, step } from "../../support/exact";
import {
  abi,
  ANY_PRICE,
  describeOnBoth,
  E18,
  encode,
  eventsOf,
  expectMoves,
  FAR_FUTURE,
  LIQUIDITY,
  NATIVE,
  noLimit,
  refuses,
  TIER,
} from "../../support/exchange";
import {
  balancesRead,
  callTo,
  flashData,
  outcomeOf,
  resultsOf,
  transientLeftBy,
  withBorrowers,
} from "../../support/tabs";

const SALE = 10n ** 15n;
/** What the first sale of X gets, from a liquidity of 10^18 at a price of 1. */
const PROCEEDS = step(S, S / 2n, LIQUIDITY, SALE, true, true, TIER.fee).amountOut;

/** Each transfer of a token to or from the exchange, in order, as the token and what the exchange gained. */
async function transfersIn(sent, { clamm, X }) {
  const { logs } = await (await sent).wait();
  return logs.flatMap((log) => {
    const event = log.address === clamm.target ? null : X.interface.parseLog(log);
    if (event?.name !== "Transfer" || !event.args.includes(clamm.target)) return [];
    return [[log.address, event.args.to === clamm.target ? event.args.value : -event.args.value]];
  });
}

describeOnBoth("Opening a tab", (loadExchange) => {
  const load = async () => withBorrowers(await loadExchange());

  it("by `flash` calls the caller back with its data, and returns the answer [I30]", async () => {
    const { clamm, borrower, X, call } = await load();
    const [, returned] = await borrower.attempt.staticCall(call("flash", flashData([call("getTab", X.target)])));
    const [answer] = abi.decodeFunctionResult("flash", returned);
    const [[tab]] = AbiCoder.defaultAbiCoder().decode(["bytes[]"], answer);
    expect(abi.decodeFunctionResult("getTab", tab)).to.deep.equal([borrower.target, 0n]);
    expect(await clamm.getTab(X)).to.deep.equal([ZeroAddress, 0n]);
  });

  it("by `flash` fails with the callback's own error, and for a caller that has no callback", async () => {
    const { clamm, flash, call } = await load();
    await refuses(flash([call("checkDeadline", 1n)]), "DeadlinePassed");
    await expect(clamm.flash(flashData([]))).to.be.reverted;
    const wallet = await ethers.deployContract("Wallet");
    await expect(wallet.run([call("flash", flashData([]))])).to.be.reverted;
  });

  it("by `multicallNet` runs the steps as a batch does", async () => {
    const { clamm, alice, key, X } = await load();
    const steps = [encode("swap", key, true, SALE, true, 0n), encode("getTab", X.target)];
    const [swapped, tab] = await clamm.multicallNet.staticCall(steps);
    expect(abi.decodeFunctionResult("swap", swapped)[0].amountOut).to.equal(PROCEEDS);
    expect(abi.decodeFunctionResult("getTab", tab)).to.deep.equal([alice.address, -SALE]);

    await refuses(clamm.multicallNet([steps[0], encode("changeProtocolFee", 0n)]), "NotAdmin");
    await refuses(clamm.multicallNet(steps, { value: 1n }), "BatchStepFailed", 1);
  });

  for (const [opener, argument] of [
    ["flash", flashData([])],
    ["multicallNet", []],
  ] as const) {
    it(`by \`${opener}\` is refused under a tab, whoever asks, and otherwise in a batch [I30]`, async () => {
      const { clamm, alice, borrower, flash, call, byStranger } = await load();
      const opening = call(opener, argument);
      const batch = [opening.data];
      for (const second of [opening, byStranger(opening), call("multicall", batch)]) {
        await refuses(flash([second]), "TabAlreadyOpen", borrower);
      }
      await refuses(clamm.multicallNet(batch), "TabAlreadyOpen", alice);
      await refuses(borrower.run([call("multicall", batch)]), "NestedBatch");
    });
  }

  it("leaves room for one batch at a time, whose payments go on the tab too [I14]", async () => {
    const { clamm, key, X, flash, call } = await load();
    const sale = encode("swap", key, true, SALE, true, 0n);
    const sent = flash([call("multicall", [sale]), call("multicall", [sale]), call("getTab", X.target)]);
    expect(await balancesRead(sent, -1)).to.deep.equal([-2n * SALE]);
    await refuses(flash([call("multicall", [encode("multicall", [])])]), "NestedBatch");
    await refuses(clamm.multicallNet([encode("multicall", [])]), "NestedBatch");
  });

  it("gives its own functions to the holder alone [I3, I30]", async () => {
    const exchange = await load();
    const { clamm, alice, stranger, flash, call, byStranger } = exchange;
    for (const name of FOR_HOLDER) {
      const args = everyCall(exchange)[name];
      await refuses(clamm[name](...args), "NoTab", alice);
      await refuses(clamm.multicall([encode(name, ...args)]), "NoTab", alice);
      await refuses(
        clamm.connect(ethers.provider)[name].staticCall(...args, { from: ZeroAddress }),
        "NoTab",
        ZeroAddress,
      );
      await refuses(flash([byStranger(call(name, ...args))]), "NoTab", stranger);
    }
  });
});

describeOnBoth("An open tab", (loadExchange) => {
  const load = async () => withBorrowers(await loadExchange());

  it("takes, from every function, just what would have moved in the holder's wallet [I29]", async () => {
    const exchange = await loadExchange();
    const { asAdmin, admin, X, Y } = exchange;
    await prepareEveryCall(exchange);
    const prepared = await takeSnapshot();
    const wallet = () => Promise.all([X, Y].map((token) => token.balanceOf(admin)));
    const before = await wallet();

    const moving = [];
    for (const { name, data, isView, needsTab, isStep } of workingCalls(exchange)) {
      if (isView || needsTab || !isStep) continue;
      await prepared.restore();
      const steps = [data, encode("getTab", X.target), encode("getTab", Y.target)];
      const [, ...tabs] = await asAdmin.multicallNet.staticCall(steps);
      await admin.sendTransaction({ to: asAdmin, data });
      const moves = (await wallet()).map((balance, i) => balance - before[i]);
      expect(
        tabs.map((tab) => abi.decodeFunctionResult("getTab", tab)[1]),
        name,
      ).to.deep.equal(moves);
      if (moves.some((move) => move !== 0n)) moving.push(name);
    }
    expect(moving).to.include.members([
      "swapOne",
      "swapPath",
      "claimFee",
      "withdrawProtocolFee",
      "reinvestNft",
      "closeOrder",
    ]);
  });

  it("lets a payment to anyone else leave at once", async () => {
    const { carol, key, X, Y, flash, call } = await load();
    const sent = flash([
      call("swapRouteTo", [{ poolKey: key, xToY: true }], SALE, true, 0n, carol.address, FAR_FUTURE),
      callTo(Y, "balanceOf", [carol.address]),
      ...[X, Y].map((token) => call("getTab", token.target)),
    ]);
    expect(BigInt((await resultsOf(sent))[1])).to.equal(PROCEEDS);
    expect(await balancesRead(sent, 2, 3)).to.deep.equal([-SALE, 0n]);
  });

  it("leaves other callers to pay and be paid at once, alone or in a batch [I30]", async () => {
    const { stranger, key, X, Y, flash, call, byStranger } = await load();
    const sale = call("swap", key, true, SALE, true, 0n);
    const prepared = await takeSnapshot();
    for (const order of [sale, call("multicall", [sale.data])]) {
      await prepared.restore();
      const sent = flash([byStranger(order), ...[X, Y].map((token) => call("getTab", token.target))]);
      expect(await balancesRead(sent, 1, 2)).to.deep.equal([0n, 0n]);
      await expectMoves(sent, stranger, [
        [X, -SALE],
        [Y, PROCEEDS],
      ]);
    }
  });

  it("puts on the tab nothing that a stranger pays to the holder [I30]", async () => {
    const { borrower, key, Y, flash, call, byStranger } = await load();
    const hops = [{ poolKey: key, xToY: true }];
    const gift = call("swapRouteTo", hops, SALE, true, 0n, borrower.target, FAR_FUTURE);
    const sent = flash([byStranger(gift), call("getTab", Y.target)]);
    expect(await balancesRead(sent, 1)).to.deep.equal([0n]);
    await expectMoves(sent, borrower, [[Y, PROCEEDS]]);
  });

  it("can leave the exchange short, so that another's payout fails until it closes", async () => {
    const { clamm, borrower, key, Y, flash, attempt, call, byStranger } = await load();
    const sale = attempt(byStranger(call("swap", key, true, SALE, true, 0n)));
    const during = await resultsOf(flash([sale, call("borrow", Y.target, 10n * SALE, borrower.target), sale]));
    expect([during[0], during[2]].map(outcomeOf)).to.deep.equal(["ok", "ok"]);
    const drained = await resultsOf(flash([call("borrow", Y.target, await Y.balanceOf(clamm), borrower.target), sale]));
    expect(outcomeOf(drained[1])).to.equal("TransferError");
  });

  it("shows a credit that is not paid for, even beyond the token's supply", async () => {
    const { clamm, borrower, X, Y, createPool, principalOf, flash, call } = await load();
    const scarce = await ethers.deployContract("TestToken", ["SCARCE", 18]);
    await scarce.mint(borrower, 1n);
    await borrower.run([callTo(scarce, "approve", [clamm.target, 1n])]);
    const key = await createPool(scarce, X);
    const isX = key.tokenX === scarce.target;
    const range = isX ? ([10, 20] as const) : ([-20, -10] as const);
    const credit = (await principalOf(...range, LIQUIDITY, "down"))[isX ? 0 : 1];

    const results = await resultsOf(
      flash([
        call("createPosition", key, ...range, LIQUIDITY, ...ANY_PRICE),
        call("removePositionToCredit", 0, true, true),
        call("getCredit", borrower.target, scarce.target),
        call("getTab", Y.target),
        call("withdrawCredit", scarce.target, credit, borrower.target),
      ]),
    );
    expect(BigInt(results[2]))
      .to.equal(credit)
      .and.above(await scarce.totalSupply());
    // Any token's tab names the holder, which is how a reader can tell.
    expect(abi.decodeFunctionResult("getTab", results[3])[0]).to.equal(borrower);
  });

  it("stops at `checkTab` if a balance is under the least, and not if it is equal", async () => {
    const { clamm, key, X, Y, Z } = await load();
    const checked = (token, least: bigint) =>
      clamm.multicallNet.staticCall([
        encode("swap", key, true, SALE, true, 0n),
        encode("checkTab", token.target, least),
      ]);
    for (const [token, balance] of [
      [X, -SALE],
      [Y, PROCEEDS],
      [Z, 0n],
    ]) {
      await checked(token, balance);
      await refuses(checked(token, balance + 1n), "TabUnderMinimum", token, balance, balance + 1n);
    }
  });
});

describeOnBoth("A loan", (loadExchange) => {
  const load = async () => withBorrowers(await loadExchange());

  it("is sent at once, even to the holder, and is taken back without a fee [I1, I29]", async () => {
    const { clamm, borrower, Y, flash, call } = await load();
    const all = await Y.balanceOf(clamm);
    const own = await Y.balanceOf(borrower);
    const sent = flash([
      call("borrow", Y.target, all, borrower.target),
      callTo(Y, "balanceOf", [borrower.target]),
      call("getTab", Y.target),
    ]);
    await expect(sent).to.emit(clamm, "Borrowed").withArgs(borrower, Y, borrower, all);
    expect(BigInt((await resultsOf(sent))[1])).to.equal(own + all);
    expect(await balancesRead(sent, 2)).to.deep.equal([-all]);
    await expectMoves(sent, clamm, [[Y, 0n]]);
  });

  it("is the holder's debt, whoever receives it [I3, I29]", async () => {
    const { clamm, alice, carol, Y } = await load();
    const sent = clamm.multicallNet([encode("borrow", Y.target, 7n, carol.address)]);
    await expect(sent).to.emit(clamm, "Borrowed").withArgs(alice, Y, carol, 7n);
    await expectMoves(sent, carol, [[Y, 7n]]);
    await expectMoves(sent, alice, [[Y, -7n]]);
  });

  it("is refused for zero, for a void recipient, and for more than the exchange holds [I24]", async () => {
    const { clamm, carol, Y } = await load();
    const borrow = (amount: bigint, to) => clamm.multicallNet([encode("borrow", Y.target, amount, to)]);
    await refuses(borrow(0n, carol.address), "AmountIsZero");
    for (const to of [ZeroAddress, clamm.target]) await refuses(borrow(1n, to), "InvalidRecipient", to);
    await refuses(borrow((await Y.balanceOf(clamm)) + 1n, carol.address), "TransferError");
  });

  it("is not repaid by a plain transfer, by a deposit, or by a stranger's payment [I10, I29]", async () => {
    const { clamm, borrower, key, X, principalOf, flash, call, byStranger } = await load();
    const [deposit] = await principalOf(10, 20, LIQUIDITY, "up");
    const sent = flash([
      call("borrow", X.target, SALE, borrower.target),
      callTo(X, "transfer", [clamm.target, SALE]),
      call("createPosition", key, 10, 20, LIQUIDITY, ...ANY_PRICE),
      byStranger(call("swap", key, true, SALE, true, 0n)),
      call("getTab", X.target),
    ]);
    expect(await balancesRead(sent, -1)).to.deep.equal([-SALE - deposit]);
    await expectMoves(sent, borrower, [[X, -SALE - deposit]]);
  });

  it("of 99 Y that 100 X buy back takes two transfers, and not four [I29]", async () => {
    const exchange = await load();
    const { borrower, carol, X, Y, createPool, open, flash, call } = exchange;
    const key = await createPool(X, Y, { fee: 0n, tickSpacing: 10 });
    await open(-10, 10, LIQUIDITY, key);
    const sent = flash([
      call("borrow", Y.target, 99n, carol.address),
      callTo(X, "mint", [borrower.target, 101n]),
      call("swap", key, true, 100n, true, 0n),
      ...[Y, X].map((token) => call("getTab", token.target)),
    ]);
    expect(await balancesRead(sent, 3, 4)).to.deep.equal([0n, -100n]);
    expect(await transfersIn(sent, exchange)).to.deep.equal([
      [Y.target, -99n],
      [X.target, 100n],
    ]);
    await expectMoves(sent, borrower, [[X, 1n]]);
  });
});

describeOnBoth("Credits under a tab", (loadExchange) => {
  const load = async () => withBorrowers(await loadExchange());

  it("are made of a positive balance, and of no other [I10]", async () => {
    const { clamm, alice, key, X, Y, Z } = await load();
    const keepAll = [X, Y, Y, Z].map((token) => encode("keepAsCredit", token.target));
    const sent = clamm.multicallNet([encode("swap", key, true, SALE, true, 0n), ...keepAll]);
    expect(await eventsOf(sent, "CreditAdded")).to.deep.equal([[alice.address, Y.target, PROCEEDS]]);
    await expectMoves(sent, alice, [
      [X, -SALE],
      [Y, 0n],
    ]);
    expect(await Promise.all([X, Y, Z].map((token) => clamm.getCredit(alice, token)))).to.deep.equal([
      0n,
      PROCEEDS,
      0n,
    ]);
  });

  it("let a trader buy and sell with no transfer at all", async () => {
    const exchange = await load();
    const { clamm, alice, key, X, Y } = exchange;
    await clamm.multicallNet([encode("swap", key, true, SALE, true, 0n), encode("keepAsCredit", Y.target)]);
    const { amountOut } = await clamm.quote(key, false, 1_000n, true, noLimit(false));
    const sent = clamm.multicallNet([
      encode("withdrawCredit", Y.target, PROCEEDS, alice.address),
      encode("swap", key, false, 1_000n, true, noLimit(false)),
      ...[X, Y].map((token) => encode("keepAsCredit", token.target)),
    ]);
    expect(await transfersIn(sent, exchange)).to.deep.equal([]);
    expect([await clamm.getCredit(alice, X), await clamm.getCredit(alice, Y)]).to.deep.equal([
      amountOut,
      PROCEEDS - 1_000n,
    ]);
  });
});

describeOnBoth("Closing a tab", (loadExchange) => {
  const load = async () => withBorrowers(await loadExchange());

  it("takes every debt before it pays anything, and moves each token once [I29]", async () => {
    const exchange = await load();
    const { clamm, alice, X, Y, Z, createPool, open } = exchange;
    await open(-10, 10, LIQUIDITY, await createPool(Y, Z));
    await clamm.removePositionToCredit(0, true, true);
    const gain = (token, amount: bigint) => encode("withdrawCredit", token.target, amount, alice.address);
    const owe = (token, amount: bigint) => encode("borrow", token.target, amount, alice.address);

    // Each of X and Y leaves zero twice, and X, which is paid, comes first.
    const steps = [gain(X, 3n), owe(X, 3n), owe(Y, 4n), gain(Y, 4n), gain(X, 5n), owe(Y, 6n), owe(Z, 7n)];
    const [, , , , ...settlement] = await transfersIn(clamm.multicallNet(steps), exchange);
    expect(settlement).to.deep.equal([
      [Y.target, 6n],
      [Z.target, 7n],
      [X.target, -5n],
    ]);
  });

  it("undoes everything if the allowance does not cover a debt [I1, I29]", async () => {
    const { clamm, borrower, X, flash, call } = await load();
    await borrower.run([callTo(X, "approve", [clamm.target, SALE - 1n])]);
    const reason = X.interface.encodeErrorResult("ERC20InsufficientAllowance", [clamm.target, SALE - 1n, SALE]);
    const loan = [call("borrow", X.target, SALE, borrower.target)];
    await refuses(flash(loan), "TransferError", X, borrower, clamm, SALE, reason);
  });

  it("lets the next call of the transaction pay at once, and the next tab start empty [I16, I29]", async () => {
    const { borrower, stranger, key, X, Y, attempt, call, byStranger } = await load();
    const sale = call("swap", key, true, SALE, true, 0n);
    const reads = [X, Y].map((token) => call("getTab", token.target));
    const sent = borrower.onFlash(
      flashData([
        call("multicallNet", [sale.data]),
        attempt(call("repayNative")),
        ...reads,
        sale,
        byStranger(call("flash", flashData(reads))),
      ]),
    );
    const [, repaying, ...results] = await resultsOf(sent);
    expect(outcomeOf(repaying)).to.equal("NoTab");
    expect([0, 1, 3, 4].map((i) => abi.decodeFunctionResult("getTab", results[i]))).to.deep.equal(
      [ZeroAddress, ZeroAddress, stranger.target, stranger.target].map((holder) => [holder, 0n]),
    );
    await expectMoves(sent, borrower, [[X, -2n * SALE]]);
    await expectMoves(sent, stranger, [[X, 0n]]);
  });

  it("leaves nothing transient [I16]", async () => {
    const { clamm, borrower, key, coinKey, X, flash, call, byStranger } = await load();
    const sellCoin = call("swap", coinKey, true, SALE, true, 0n);
    const trades = [sellCoin, call("swap", key, true, 2n * SALE, true, 0n), call("keepAsCredit", NATIVE)];
    const calls = [
      ...trades,
      byStranger({ ...sellCoin, value: E18 }),
      { ...call("multicall", [encode("borrow", X.target, 5n, borrower.target)]), value: 9n },
    ];
    const steps = trades.map(({ data }) => data);
    for (const open of [() => flash(calls, E18), () => clamm.multicallNet(steps, { value: E18 })]) {
      expect(await transientLeftBy(await open())).to.deep.equal([]);
    }
  });
});
