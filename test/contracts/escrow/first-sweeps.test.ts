import { expect } from "chai";
import { MaxUint256, ZeroAddress } from "ethers";
import { Quirk } from "../../support/awkward";
import { loadDistributor, PROTOCOL_FEE, refuses, startWeek, TRADE } from "../../support/escrow/fixtures";
import { expectMoves } from "../../support/exchange";
import { itInFullRun } from "../../support/full-run";

const ENOUGH = { gasLimit: 5_000_000 };

/** A bin pool of two tokens of a mock, both well-behaved so far, with the protocol's fees of one trade in each. */
async function withFeesIn(mock: string) {
  const stage = await loadDistributor();
  const { market } = stage;
  const tokens = await market.newTokens(mock, mock);
  const pool = await market.seededPool({}, tokens);
  for (const tokenAIn of [true, false]) await market.sell(pool, tokenAIn, TRADE);
  const received = async (token) => (await stage.distributor.getBook(token)).received;
  return { ...stage, pool, odd: tokens[0], plain: tokens[1], received };
}

describe("A token's first sweep", () => {
  itInFullRun(
    "leaves the whole allowance of gas to the token, and pays for the vault and the books besides",
    async () => {
      // Two transfers take 800,000 of the million. The rest of the move fits beside them, and a vault would not.
      const { distributor, pool, odd, received } = await withFeesIn("DearToken");
      await odd.setExtraGas(400_000);
      await expect(distributor.sweep([], [pool], ENOUGH)).not.to.emit(distributor, "SweepSkipped");
      expect(await received(odd)).to.equal(PROTOCOL_FEE);
    },
  );

  itInFullRun("still skips a token that takes more than the allowance [I13]", async () => {
    const { distributor, pool, odd, plain, received } = await withFeesIn("DearToken");
    await odd.setExtraGas(500_000);
    await expect(distributor.sweep([], [pool], ENOUGH))
      .to.emit(distributor, "SweepSkipped")
      .withArgs(odd, pool);
    expect([await received(odd), await received(plain)]).to.deep.equal([0, PROTOCOL_FEE]);
  });

  it("makes no vault for a token that it skips, and one that pays once the token moves", async () => {
    const { distributor, pool, odd, plain, alice, lockQuarters } = await withFeesIn("AwkwardToken");
    await lockQuarters();
    await odd.setQuirk(Quirk.Paused);
    await distributor.sweep([], [pool], ENOUGH);
    expect((await distributor.getBook(odd)).vault).to.equal(ZeroAddress);
    expect(await distributor.getTokens(0, 9)).to.deep.equal([plain.target]);

    await odd.setQuirk(Quirk.None);
    await distributor.sweep([], [pool], ENOUGH);
    await startWeek();
    await expectMoves(distributor.claim([odd], alice), alice, [[odd, PROTOCOL_FEE / 4n]]);
  });
});

describe("A sweep", () => {
  it("is not stopped by a token whose books are full [I13]", async () => {
    const { distributor, pool, odd, plain, alice, stake, earn, received } = await withFeesIn("AwkwardToken");
    await stake();
    await startWeek();
    const amount = MaxUint256 / 4n;
    for (let quarter = 0; quarter < 4; quarter++) {
      await earn(odd, amount);
      await startWeek();
      await distributor.claimToken(odd, alice);
      await odd.rebase(alice, -amount);
    }
    await distributor.sweep([], [pool], ENOUGH);
    expect([await received(odd), await received(plain)]).to.deep.equal([MaxUint256, PROTOCOL_FEE]);
  });

  it("is the only caller of the step that moves fees without booking them [I3]", async () => {
    const { distributor, market, alice, X } = await loadDistributor();
    await refuses(distributor.collectForSweep(X, market.pool, true), "NotDistributor", alice);
  });
});
