import { expect } from "chai";
import { ethers } from "hardhat";
import { connectBinPool, connectExchange, sweepFees } from "../../sdk";
import { awkwardPool, Quirk } from "../support/awkward";
import { span } from "../support/bins/market";
import { loadDistributor, PROTOCOL_FEE, TRADE } from "../support/escrow/fixtures";
import { NATIVE } from "../support/exchange";
import { describeInFullRun } from "../support/full-run";

async function loadSweeper() {
  const stage = await loadDistributor();
  const { carol, exchange, market, escrow, distributor } = stage;
  const others = { clamm: exchange.clamm, wrappedNative: market.wrapped, escrow, distributor };
  const sweeper = await connectExchange(carol, {
    ...market,
    ...others,
    reader: await ethers.deployContract("BatchReader"),
  });

  /** The outcome, with each token as its address. Unless a token refuses, the preview must have foreseen it. */
  async function sweep(options?) {
    const preview = await sweepFees(sweeper, { ...options, preview: true });
    const sent = await preview.send();
    if (sent.skipped.length === 0) expect(sent.recorded).to.have.deep.members(preview.recorded);
    const recorded = new Map(sent.recorded.map(({ token, units }) => [token.address, units]));
    return { recorded, skipped: new Set(sent.skipped.map(({ address }) => address)), receipts: sent.receipts };
  }
  return { ...stage, sweep };
}

describeInFullRun("sweepFees", () => {
  it("sweeps every range pool and every bin pool, permissioned or not, and then has nothing to send", async () => {
    const { sweep, exchange, factory, market, X, Y } = await loadSweeper();
    await exchange.open(-100, 100);
    await exchange.sell(false, TRADE);
    await market.sell(market.pool, true, TRADE);
    const create = factory["createPermissioned(uint64,uint16,uint32,address,address,int32,uint8,address)"];
    const settings = [3n * 10n ** 15n, 60, 100, X, Y, 0, 1, market.client] as const;
    const permissioned = connectBinPool(await create.staticCall(...settings), market.asClient);
    await create(...settings);
    await market.add(permissioned, [0]);
    await market.sell(permissioned, true, TRADE);

    const { recorded, skipped, receipts } = await sweep();
    expect(Object.fromEntries(recorded)).to.deep.equal({ [X.target]: 2n * PROTOCOL_FEE, [Y.target]: PROTOCOL_FEE });
    expect([skipped.size, receipts.length]).to.deep.equal([0, 2]);
    expect((await sweep()).receipts).to.deep.equal([]);
  });

  it("leaves out pools that pay someone else, and records what was sent directly", async () => {
    const { sweep, exchange, factory, market, bob, Y, donate } = await loadSweeper();
    await exchange.open(-100, 100);
    await exchange.sell(true, TRADE);
    await market.sell(market.pool, true, TRADE);
    await exchange.asAdmin.changeFeeReceiver(exchange.key, bob);
    await factory.setProtocolFeeReceiver(bob);
    await donate(NATIVE, 5n);
    await donate(Y, 6n);
    expect(Object.fromEntries((await sweep()).recorded)).to.deep.equal({ [NATIVE]: 5n, [Y.target]: 6n });
  });

  for (const quirk of [Quirk.Paused, Quirk.TransferBurnsGas]) {
    it(`reports a token that ${Quirk[quirk]}, and collects its credit once it moves`, async () => {
      const { sweep, exchange } = await loadSweeper();
      const { odd, plain, key } = await awkwardPool(exchange);
      for (const xToY of [true, false]) await exchange.sell(xToY, TRADE, key);
      await odd.setQuirk(quirk);

      const first = await sweep();
      expect([[...first.recorded], [...first.skipped]]).to.deep.equal([[[plain.target, PROTOCOL_FEE]], [odd.target]]);
      const second = await sweep();
      expect([second.receipts, [...second.skipped]]).to.deep.equal([[], [odd.target]]);
      await odd.setQuirk(Quirk.None);
      expect([...(await sweep()).recorded]).to.deep.equal([[odd.target, PROTOCOL_FEE]]);
    });
  }

  it("collects alone the credit of a token too dear for a sweep, even if its pool has fees again", async () => {
    const { sweep, exchange, distributor, X } = await loadSweeper();
    const dear = await ethers.deployContract("DearToken");
    await exchange.fund(dear);
    const key = await exchange.createPool(dear, X);
    await exchange.open(-100, 100, undefined, key);
    const sellDear = () => exchange.sell(key.tokenX === dear.target, TRADE, key);
    await dear.setExtraGas(600_000);

    await sellDear();
    expect([...(await sweep()).skipped]).to.deep.equal([dear.target]);
    await sellDear();
    await sweep();
    expect((await distributor.getBook(dear)).received).to.equal(PROTOCOL_FEE);
  });

  it("gets past more gas burners than one transaction could pay for, or excludes them", async () => {
    const { sweep, market, X } = await loadSweeper();
    const tokens = await market.newTokens("AwkwardToken", "AwkwardToken");
    for (const lookback of span(1, 9)) {
      const pool = await market.seededPool({ lookback }, tokens);
      for (const tokenAIn of [true, false]) await market.sell(pool, tokenAIn, TRADE);
    }
    for (const token of tokens) await token.setQuirk(Quirk.TransferBurnsGas);

    await market.sell(market.pool, true, TRADE);
    const all = await sweep();
    expect([[...all.recorded], all.skipped.size]).to.deep.equal([[[X.target, PROTOCOL_FEE]], 2]);
    const rest = await sweep({ exclude: [tokens[0].target.toLowerCase()] });
    expect([rest.receipts, [...rest.skipped]]).to.deep.equal([[], []]);
  });

  it("refuses bad options with their cause", async () => {
    const { sweep } = await loadSweeper();
    await expect(sweep({ exclude: ["USDC"] })).to.be.rejectedWith('No token of any pool has the symbol "USDC".');
    await expect(sweep({ exclude: ethers.ZeroAddress })).to.be.rejectedWith("exclude must be a list of tokens");
  });
});
