import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { parseEther } from "ethers";
import { ethers } from "hardhat";
import * as sdk from "../../sdk";
import { Quirk } from "../support/awkward";
import { startWeek } from "../support/escrow/fixtures";
import { DAY, YEAR } from "../support/escrow/votes";
import { act, loadWorld, messagesOf, spyProvider, typesOf, valuesOf } from "../support/sdk/world";

const A_YEAR = { amount: "1000", duration: "1 year" };
const secondsOf = ({ lockup }) => lockup.end.getTime() / 1_000;
/** A lockup's end counts from the block that it is mined in, a moment after it was worked out. */
const MOMENT = 10;

describe("lock", () => {
  it("gives votes that count at once, in one transaction with its permit", async () => {
    const { asAlice, alice, protocol } = await loadWorld();
    const sent = await act(sdk.lock, asAlice, A_YEAR);
    expect([typesOf(sent), sent.receipts.length, secondsOf(sent)]).to.deep.equal([
      ["permit", "action"],
      1,
      (await time.latest()) + YEAR,
    ]);
    expect(Number(sent.lockup.votes)).to.be.closeTo(1_500, 0.1);
    expect(await protocol.escrow.getVotes(alice)).to.equal(parseEther(sent.lockup.votes));
    expect(await sdk.listLockups(asAlice)).to.deep.equal([sent.lockup]);
  });

  it("leaves a delegate that was chosen, and takes a date", async () => {
    const { asAlice, alice, bob, protocol } = await loadWorld();
    await protocol.escrow.connect(alice).delegate(bob);
    const until = (await time.latest()) + 100 * DAY;
    expect(secondsOf(await sdk.lock(asAlice, { amount: "1", until: new Date(until * 1_000) }))).to.be.within(
      until,
      until + MOMENT,
    );
    expect(await protocol.escrow.delegates(alice)).to.equal(bob.address);
  });

  it("refuses bad input with its cause, before approving anything", async () => {
    const { asAlice, refuses } = await loadWorld();
    const faults = [
      [
        { duration: "3 weeks" },
        "VotingEscrowInvalidDuration",
        "The lockup would last 21 days, and must last from 28 days to 1460 days.",
      ],
      [{ duration: "6m" }, "InvalidOption", 'duration must be a duration, such as "6 months"'],
      [{ duration: undefined }, "InvalidOption", "Of duration and until, neither is given."],
      [
        { duration: undefined, until: 1_000 },
        "InvalidOption",
        "until is 1970-01-01T00:16:40Z, and the chain's time is already",
      ],
      [{ amount: "100001" }, "BalanceTooLow", "This needs 100001 TICK"],
    ] as [object, string, string][];
    for (const [changes, code, text] of faults)
      await refuses(() => sdk.lock(asAlice, { ...A_YEAR, approval: "transaction", ...changes }), code, text);
  });
});

describe("A lockup", () => {
  it("is extended by a time from its end, or until a date, and keeps its end through a top-up", async () => {
    const { asAlice, refuses } = await loadWorld();
    const first = await sdk.lock(asAlice, A_YEAR);
    const extend = (options) => act(sdk.extendLockup, asAlice, { id: first.lockup, ...options });
    await time.increase(30 * DAY);
    const later = await extend({ by: "6 months" });
    expect(secondsOf(later) - secondsOf(first)).to.be.within(YEAR / 2, YEAR / 2 + MOMENT);
    const topped = await extend({ amount: "250" });
    expect(secondsOf(topped) - secondsOf(later)).to.be.within(0, MOMENT);
    const until = secondsOf(first) + 2 * YEAR;
    const last = await extend({ until });
    expect([secondsOf(last) - until <= MOMENT, secondsOf(last) >= until, `${last.lockup.amount}`]).to.deep.equal([
      true,
      true,
      "1250 TICK",
    ]);

    await refuses(() => extend({ until: until - DAY }), "InvalidOption", "and the lockup ends at");
    const { values } = await extend({ until: 1_000 }).catch((error) => error);
    expect(values.until).to.deep.equal(new Date("1970-01-01T00:16:40Z"));
    await refuses(() => extend({ by: "2 years" }), "VotingEscrowInvalidDuration");
    await refuses(() => extend({}), "InvalidOption", "Of by and until, neither is given.");
    await refuses(() => extend({ by: "1 day", until, amount: "1" }), "InvalidOption", "both are given");
    await time.increase(4 * YEAR);
    expect(secondsOf(await extend({ by: "4 weeks" }))).to.be.closeTo((await time.latest()) + 28 * DAY, MOMENT);
  });

  it("ends when it was asked to, on a chain that has been idle and from a preview that has waited", async () => {
    const { asAlice } = await loadWorld();
    const until = (await time.latest()) + YEAR;
    const preview = await sdk.lock(asAlice, { amount: "1", until, deadline: "7 days", preview: true });
    await time.increase(6 * DAY);
    const first = await preview.send();
    expect(secondsOf(first)).to.be.within(until, until + MOMENT);
    await ethers.provider.send("evm_increaseTime", [30 * DAY]);
    expect(secondsOf(await sdk.extendLockup(asAlice, { id: 0, amount: "1" })) - secondsOf(first)).to.be.within(
      0,
      60 + MOMENT,
    );
  });

  it("can be topped up through a node that tries calls at the time of its last block", async () => {
    const { as, alice, asAlice } = await loadWorld();
    await sdk.lock(asAlice, A_YEAR);
    await ethers.provider.send("evm_increaseTime", [12]);
    const provider = spyProvider(async (method, [request], pass) => {
      if (method === "eth_estimateGas") await ethers.provider.send("eth_call", [request, "latest"]);
      return pass();
    });
    const exchange = await as(await provider.getSigner(alice.address));
    expect((await sdk.extendLockup(exchange, { id: 0, amount: "0", preview: true })).lockup.amount.value).to.equal(
      "1000",
    );
  });

  it("merges with others, and is withdrawn once it has ended", async () => {
    const { asAlice, refuses } = await loadWorld();
    await sdk.lock(asAlice, { amount: "1", duration: "4 weeks" });
    const longer = await sdk.lock(asAlice, A_YEAR);
    await refuses(() => sdk.mergeLockups(asAlice, { ids: [0, 0n] }), "InvalidOption", "ids names a lockup twice.");
    const { lockup } = await act(sdk.mergeLockups, asAlice, { ids: await sdk.listLockups(asAlice) });
    expect([lockup.id, lockup.amount.value, lockup.end]).to.deep.equal([0n, "1001", longer.lockup.end]);
    expect(await sdk.listLockups(asAlice)).to.deep.equal([lockup]);

    await refuses(
      () => sdk.withdrawLockup(asAlice, { id: 1 }),
      "UnknownPosition",
      "has no lockup with the id 1 any more.",
    );
    await refuses(() => sdk.withdrawLockup(asAlice, { id: 0 }), "VotingEscrowStakeStillLocked", "The lockup ends at");
    await time.increaseTo(lockup.end);
    expect(messagesOf(await act(sdk.withdrawLockup, asAlice, { id: 0 }))).to.deep.equal([
      "Withdraw 1001 TICK from lockup 0.",
    ]);
  });
});

describe("claimLockerFees", () => {
  /** Alice is the only locker, and earns one of each token. */
  async function loadEarnings(tokensOf) {
    const world = await loadWorld();
    const { distributor } = world.protocol;
    await sdk.lock(world.asAlice, A_YEAR);
    await startWeek();
    const tokens = await tokensOf(world);
    for (const token of tokens) {
      if (token === sdk.NATIVE) await world.admin.sendTransaction({ to: distributor, value: parseEther("1") });
      else await token.mint(distributor, 10n ** (await token.decimals()));
      await distributor.record(token);
    }
    await startWeek();
    return { ...world, tokens };
  }

  it("claims every token that is due, or those named, and then has nothing to send", async () => {
    const { asAlice, carol, usdc } = await loadEarnings(({ usdc, fine }) => [usdc, sdk.NATIVE, fine]);
    expect((await sdk.listLockerFees(asAlice)).map(({ amount }) => `${amount}`)).to.deep.equal([
      "1 USDC",
      "1 ETH",
      "1 FINE",
    ]);
    await act(sdk.claimLockerFees, asAlice, { tokens: ["USDC", "usdc", "DAI"], recipient: carol });
    expect(await usdc.balanceOf(carol)).to.equal(10n ** 6n);
    const { amounts, hasMore } = await act(sdk.claimLockerFees, asAlice);
    expect([valuesOf(amounts), hasMore]).to.deep.equal([["1 ETH", "1 FINE"], false]);
    expect(await sdk.claimLockerFees(asAlice)).to.deep.include({ amounts: [], receipts: [] });
  });

  it("gets past any number of tokens that will not move, and says when more is left", async () => {
    const odd = () => Promise.all(Array.from({ length: 9 }, () => ethers.deployContract("AwkwardToken")));
    const { asAlice, tokens, warnings } = await loadEarnings(async ({ dai }) => [...(await odd()), dai]);
    for (const token of tokens.slice(0, 9)) await token.setQuirk(Quirk.Paused);
    expect([valuesOf((await sdk.claimLockerFees(asAlice)).amounts), warnings.length]).to.deep.equal([["1 DAI"], 9]);

    for (const token of tokens.slice(0, 9)) await token.setQuirk(Quirk.None);
    const claims = [await sdk.claimLockerFees(asAlice), await sdk.claimLockerFees(asAlice)];
    expect(claims.map(({ amounts, hasMore }) => [amounts.length, hasMore])).to.deep.equal([
      [8, true],
      [1, false],
    ]);
  });
});
