import { mine, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256, Signature, ZeroAddress } from "ethers";
import fc from "fast-check";
import { at, escrowAbi, inOneBlock, loadEscrow, refuses } from "../../support/escrow/fixtures";
import { exactVotes, expectVotes, MAX_DURATION, MIN_DURATION, WEEK, weekOf, YEAR } from "../../support/escrow/votes";
import { MAX_UINT128 } from "../../support/exact";
import { E18, expectMoves, FAR_FUTURE } from "../../support/exchange";
import { FIRST_SEED } from "../../support/random/runs";

const LIFETIME = 60 * YEAR;

describe("The votes of a lockup", () => {
  it("have a reference that agrees with worked examples", () => {
    expect(exactVotes(E18, 4 * YEAR)).to.equal(5_062_500_000_000_000_000n);
    // √1.5 = 1.224744871391589049098…
    expect(exactVotes(E18, YEAR / 2)).to.equal(1_224_744_871_391_589_049n);
    expect(exactVotes(10_000n, MIN_DURATION)).to.equal(10_315n);
  });

  it("follow the formula in every year of the escrow's life [I7]", async () => {
    const { escrow, start } = await loadEscrow();
    expect([await escrow.YEAR_BASE(), await escrow.startTimestamp()]).to.deep.equal([(3n * E18) / 2n, start]);
    const stake = fc.tuple(fc.bigInt(1n, MAX_UINT128), fc.integer({ min: MIN_DURATION, max: MAX_DURATION }));

    for (let year = 0; year < 60; year++) {
      const age = year * YEAR + 1_000;
      await time.increaseTo(start + age);
      const stakes = fc.sample(fc.noBias(stake), { seed: FIRST_SEED + year, numRuns: 6 });
      stakes.push([1n, MIN_DURATION], [E18, YEAR - 1_000], [MAX_UINT128, MAX_DURATION]);
      for (const [amount, wanted] of stakes) {
        const duration = Math.min(wanted, LIFETIME - age);
        expectVotes((await escrow.previewVotes(amount, duration)).votes, amount, age + duration);
      }
    }
  });

  it("never fall as its end grows later, even where the exponential changes its scale", async () => {
    const { escrow, start } = await loadEscrow();
    // The library splits its argument at odd multiples of ln 2 / 2.
    for (const half of [1, 3, 21, 69]) {
      const term = Math.round((YEAR * half * Math.LN2) / 2 / Math.log(1.5));
      await time.increaseTo(start + term - 2 * MIN_DURATION);
      let last = 0n;
      for (let second = -2; second <= 2; second++) {
        const { votes } = await escrow.previewVotes(E18, 2 * MIN_DURATION + second);
        expect(votes).to.be.above(last);
        last = votes;
      }
    }
  });

  it("are rounded down, so that splitting it gains nothing [I8]", async () => {
    const { escrow, start } = await loadEscrow();
    await time.increaseTo(start + YEAR);
    // At 2.25 votes for each token.
    const previews = await Promise.all([1n, 2n, 3n, 7n].map((amount) => escrow.previewVotes(amount, YEAR)));
    expect(previews.map(({ votes }) => votes)).to.deep.equal([2, 4, 6, 15]);
  });

  it("can be had for an end up to 60 years after deployment, and burnt at any time later [I2, I7]", async () => {
    const { escrow, token, alice, start, stake } = await loadEscrow();
    await stake();
    const lastEnd = start + LIFETIME;
    await at(lastEnd - MAX_DURATION);
    const last = await stake(alice, MAX_UINT128, MAX_DURATION);
    expect([last.amount, last.end]).to.deep.equal([MAX_UINT128, lastEnd]);
    expectVotes(last.votes, MAX_UINT128, LIFETIME);

    await at(lastEnd - MAX_DURATION + 1);
    await refuses(escrow.stakeToSender(1, MAX_DURATION), "VotingEscrowLifetimeExceeded", lastEnd + 1, lastEnd);
    await refuses(escrow.extendForSender(0, MAX_DURATION, 0), "VotingEscrowLifetimeExceeded");

    await time.increase(1_000 * YEAR);
    await expectMoves(escrow.unstakeToSender(1), alice, [[token, MAX_UINT128]]);
    await expectMoves(escrow.unstakeToSender(0), alice, [[token, E18]]);
    expect(await escrow.totalSupply()).to.equal(0);
  });
});

describe("Votes", () => {
  it("are a token on the timestamp clock", async () => {
    const { escrow, token } = await loadEscrow();
    const views = [escrow.name, escrow.symbol, escrow.decimals, escrow.baseToken, escrow.CLOCK_MODE, escrow.clock];
    expect(await Promise.all(views.map((view) => view()))).to.deep.equal([
      ...["Locked BASE", "veBASE", 18, token.target, "mode=timestamp"],
      await time.latest(),
    ]);
  });

  it("cannot be transferred or approved [I3]", async () => {
    const { escrow, alice, bob, stake } = await loadEscrow();
    await stake();
    for (const amount of [0, 1]) {
      await refuses(escrow.transfer(bob, amount), "VotingEscrowTransferNotSupported");
      await refuses(escrow.transferFrom(alice, bob, amount), "VotingEscrowTransferNotSupported");
      await refuses(escrow.approve(bob, amount), "VotingEscrowTransferNotSupported");
    }
    expect(await escrow.allowance(alice, bob)).to.equal(0);
  });

  it("count for nobody until they are delegated, and then follow every change of the lockups [I26]", async () => {
    const { escrow, alice, bob, carol, stake } = await loadEscrow();
    const { votes } = await stake();
    expect(await escrow.getVotes(alice)).to.equal(0);
    await expect(escrow.delegate(bob)).to.emit(escrow, "DelegateVotesChanged").withArgs(bob, 0, votes);

    await stake();
    await escrow.extendForSender(0, 2 * YEAR, 5);
    await escrow.merge([1, 0]);
    const merged = await escrow.getLockup(alice, 1);
    await expect(escrow.delegate(carol)).to.emit(escrow, "DelegateChanged").withArgs(alice, bob, carol);
    expect([await escrow.getVotes(bob), await escrow.getVotes(carol)]).to.deep.equal([0, merged.votes]);

    await time.increaseTo(merged.end);
    await escrow.unstakeToSender(1);
    expect([await escrow.getVotes(carol), await escrow.numCheckpoints(carol)]).to.deep.equal([0, 2]);
    expect((await escrow.checkpoints(carol, 0))._value).to.equal(merged.votes);
  });

  it("can be delegated by a signature, once and before it expires [I3]", async () => {
    const { escrow, asBob, alice, carol, stake } = await loadEscrow();
    const { votes } = await stake();
    const domain = { name: "Locked BASE", version: "1", chainId: 31_337, verifyingContract: String(escrow.target) };
    const fields = { delegatee: "address", nonce: "uint256", expiry: "uint256" };
    const Delegation = Object.entries(fields).map(([name, type]) => ({ name, type }));
    async function submit(nonce: number, expiry: bigint) {
      const message = { delegatee: carol.address, nonce, expiry };
      const { v, r, s } = Signature.from(await alice.signTypedData(domain, { Delegation }, message));
      return asBob.delegateBySig(carol, nonce, expiry, v, r, s);
    }

    await refuses(submit(0, 1n), "VotesExpiredSignature", 1);
    await submit(0, FAR_FUTURE);
    expect([await escrow.getVotes(carol), await escrow.nonces(alice)]).to.deep.equal([votes, 1]);
    await refuses(submit(0, FAR_FUTURE), "InvalidAccountNonce", alice, 1);
    const nothing = `0x${"00".repeat(32)}`;
    await refuses(asBob.delegateBySig(carol, 0, FAR_FUTURE, 27, nothing, nothing), "ECDSAInvalidSignature");
    expect(await escrow.delegates(ZeroAddress)).to.equal(ZeroAddress);
  });
});

describe("The escrow's history", () => {
  it("has an account's own balance, whoever it delegated to, as each second ended [I27]", async () => {
    const { escrow, alice, bob, start } = await loadEscrow();
    await escrow.delegate(bob);
    const now = start + 100;
    await at(now);
    await escrow.multicall([1n, 2n].map((n) => escrowAbi.encodeFunctionData("stakeToSender", [n * E18, YEAR])));
    const votes = await escrow.balanceOf(alice);
    await at(now + YEAR);
    await escrow.multicall([0, 1].map((id) => escrowAbi.encodeFunctionData("unstakeToSender", [id])));
    await mine();

    const history = { [now - 1]: 0n, [now]: votes, [now + YEAR - 1]: votes, [now + YEAR]: 0n };
    for (const [second, expected] of Object.entries(history)) {
      expect([
        await escrow.getPastBalanceOf(alice, second),
        await escrow.getPastVotes(bob, second),
        await escrow.getPastTotalSupply(second),
        await escrow.getPastBalanceOf(bob, second),
        await escrow.getPastVotes(alice, second),
      ]).to.deep.equal([expected, expected, expected, 0, 0]);
    }
    expect([await escrow.firstStakeTime(alice), await escrow.firstStakeTime(bob)]).to.deep.equal([now, 0]);
  });

  it("keeps its answers around a week's start, whatever later blocks of several actions do [I27]", async () => {
    const { escrow, asBob, alice, bob, stake } = await loadEscrow();
    await stake(alice, E18, MIN_DURATION);
    await escrow.delegate(bob);
    const week = weekOf(await time.latest()) + 6 * WEEK;
    const blocks = [
      [() => escrow.stakeToSender(2n * E18, YEAR), () => asBob.stake(3n * E18, 2 * YEAR, alice)],
      [() => escrow.unstakeToSender(0), () => escrow.delegate(alice), () => asBob.stakeToSender(E18, YEAR)],
      [() => escrow.merge([1, 2]), () => asBob.delegate(bob), () => escrow.delegate(bob)],
      [() => escrow.extendForSender(1, 3 * YEAR, E18), () => escrow.delegate(alice)],
    ];
    const present = () => Promise.all([escrow.balanceOf(alice), escrow.getVotes(bob), escrow.totalSupply()]);
    const past = (second: number) =>
      Promise.all([
        escrow.getPastBalanceOf(alice, second),
        escrow.getPastVotes(bob, second),
        escrow.getPastTotalSupply(second),
      ]);

    const history = new Map([[week - 2, await present()]]);
    for (const [i, actions] of blocks.entries()) {
      const sent = [];
      await inOneBlock(week - 1 + i, async () => {
        for (const action of actions) sent.push(await action());
      });
      for (const each of sent) expect((await each.wait()).blockNumber).to.equal(await time.latestBlock());
      for (const [second, answers] of history) expect(await past(second)).to.deep.equal(answers);
      history.set(week - 1 + i, await present());
    }
    expect(new Set([...history.values()].map(String)).size, "each block changed something").to.equal(5);
  });

  it("does not answer for a second that is not over [I27]", async () => {
    const { escrow, alice } = await loadEscrow();
    const now = await time.latest();
    for (const second of [now, now + 1, MaxUint256]) {
      await refuses(escrow.getPastBalanceOf(alice, second), "ERC5805FutureLookup", second, now);
      await refuses(escrow.getPastVotes(alice, second), "ERC5805FutureLookup", second, now);
      await refuses(escrow.getPastTotalSupply(second), "ERC5805FutureLookup", second, now);
    }
  });
});
