import { setCode } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { concat, makeError } from "ethers";
import * as sdk from "../../sdk";
import { Quirk } from "../support/awkward";
import { E18 } from "../support/exchange";
import { act, loadWorld, messagesOf, signerWith, typesOf } from "../support/sdk/world";

/** A mock token with a range pool against DAI, and a bin pool against the coin. */
async function loadToken(mock: string, ...args: unknown[]) {
  const world = await loadWorld();
  const token = await world.newToken(mock, ...args);
  const amounts = { [token.target as string]: "1000" };
  const range = { base: token, quote: "DAI" };
  const bins = { base: token, quote: "ETH" };
  await sdk.createRangePool(world.asAlice, { ...range, price: "1" });
  await sdk.openRangePosition(world.asAlice, { ...range, amounts });
  await sdk.createBinPool(world.asAlice, { ...bins, price: "1" });
  const deposit = { ...bins, minPrice: "0.997", maxPrice: "1.003", amounts: { ETH: "10" } };
  await sdk.openBinPosition(world.asAlice, deposit);
  const sell = (options = {}, exchange = world.asBob) =>
    act(sdk.swap, exchange, { tokenIn: token, tokenOut: "DAI", amountIn: "1", ...options });
  return { ...world, token, sell, deposit, allowance: () => token.allowance(world.bob, world.protocol.clamm) };
}

describe("Approvals", () => {
  it("are for the amount needed, and are sent only when that is missing", async () => {
    const { sell, token, bob, protocol, allowance } = await loadToken("TestToken", "T", 18);
    const first = await sell();
    expect([messagesOf(first)[0], first.receipts.length, await allowance()]).to.deep.equal([
      `Approve 1 T for ${protocol.clamm.target}.`,
      2,
      0n,
    ]);
    expect(first.gasUsed).to.equal(first.receipts[0].gasUsed + first.receipts[1].gasUsed);

    const purchase = await sell({ amountIn: undefined, amountOut: "1" });
    expect(await allowance()).to.equal((purchase.amountIn.units * 5n) / 1_000n);
    await token.connect(bob).approve(protocol.clamm, 5n * E18);
    expect([typesOf(await sell({ approval: "none" })), typesOf(await sell()), await allowance()]).to.deep.equal([
      ["action"],
      ["action"],
      3n * E18,
    ]);
  });

  it("go by way of zero for a token that demands it, and for no other", async () => {
    const { sell, token, bob, protocol } = await loadToken("AwkwardToken");
    const approvalsFromOne = async () => {
      await token.connect(bob).approve(protocol.clamm, 1n);
      return messagesOf(await sell())
        .slice(0, -1)
        .map((message) => message.split(" ")[1]);
    };
    expect(await approvalsFromOne()).to.deep.equal(["1"]);
    await token.setQuirk(Quirk.ApprovesOnlyFromZero);
    expect(await approvalsFromOne()).to.deep.equal(["0", "1"]);
  });

  it("are priced by the node, with the call that waits for them", async () => {
    const { asBob, token, deposit } = await loadToken("TestToken", "T", 18);
    const trade = { tokenIn: token, amountIn: "1" };
    for (const [action, options] of [
      [sdk.swap, { ...trade, tokenOut: "DAI" }],
      [sdk.swap, { ...trade, tokenOut: "ETH" }],
      [sdk.openRangePosition, { base: token, quote: "DAI", minPrice: "0.5", maxPrice: "2", amounts: { T: "1" } }],
      [sdk.openBinPosition, { ...deposit, minPrice: "1.1", maxPrice: "1.13", amounts: { T: "1" } }],
      [sdk.lock, { amount: "1", duration: "1 year" }],
    ] as const) {
      const preview = await action(asBob, { ...options, preview: true });
      const { gasUsed } = await preview.send();
      expect(typesOf(preview).at(-2)).to.be.oneOf(["approval", "permit"]);
      expect(preview.gasUsed, messagesOf(preview).at(-1)).to.be.within((gasUsed * 97n) / 100n, (gasUsed * 12n) / 10n);
    }
  });

  it("report their gas if the token then refuses to move", async () => {
    const { sell, token, bob } = await loadToken("AwkwardToken");
    await token.setBlocked(bob, true);
    const error = await sell().catch((thrown) => thrown);
    expect([error.code, typesOf(error.outcome), [...error.outcome.delta]]).to.deep.equal([
      "TransferError",
      ["approval"],
      [],
    ]);
  });
});

describe("Permits", () => {
  it("take the place of an approval in the range pools, the router and the positions", async () => {
    const { sell, asBob, allowance, deposit, token } = await loadToken("PermitToken");
    const oneSided = { ...deposit, minPrice: "1.003", maxPrice: "1.01", amounts: { PERMIT: "1", ETH: "0" } };
    await sdk.createRangePool(asBob, { base: token, quote: "ETH", price: "1" });
    const withCoin = await act(sdk.openRangePosition, asBob, { base: token, quote: "ETH", amounts: { ETH: "0.001" } });
    for (const sent of [
      withCoin,
      await sell(),
      await sell({ tokenOut: "ETH" }),
      await act(sdk.openBinPosition, asBob, oneSided),
    ]) {
      expect([typesOf(sent), sent.receipts.length]).to.deep.equal([["permit", "action"], 1]);
    }
    expect(await allowance()).to.equal(0n);
  });

  it("give way to an approval on request, and where the call carries coin that a batch cannot", async () => {
    const { sell, asBob, deposit } = await loadToken("PermitToken");
    for (const sent of [await sell({ approval: "transaction" }), await act(sdk.openBinPosition, asBob, deposit)]) {
      expect(typesOf(sent)).to.deep.equal(["approval", "action"]);
    }
  });

  /** Sells a token, and gives what was previewed, what was done, and how many signatures were asked for. */
  async function signaturesFor({ as, bob, token }) {
    let signatures = 0;
    const signTypedData = (...all) => (signatures++, bob.signTypedData(...all));
    const order = { tokenIn: token, tokenOut: "DAI", amountIn: "1", preview: true } as const;
    const preview = await sdk.swap(await as(signerWith(bob, { signTypedData })), order);
    return [typesOf(preview)[0], typesOf(await preview.send())[0], signatures];
  }

  it("of the older kind are not asked for", async () => {
    expect(await signaturesFor(await loadToken("OlderPermitToken"))).to.deep.equal(["approval", "approval", 0]);
  });

  for (const [mock, expected] of [
    ["PermitToken", ["permit", "permit", 1]],
    ["VouchedPermitToken", ["approval", "approval", 0]],
  ] as const) {
    it(`are asked of an EIP-7702 account only if they will work: ${mock}`, async () => {
      const world = await loadToken(mock);
      expect(await signaturesFor(world)).to.deep.equal(["permit", "permit", 1]);
      await setCode(world.bob.address, concat(["0xef0100", world.protocol.reader.target as string]));
      expect(await signaturesFor(world)).to.deep.equal(expected);
    });
  }

  it("give way to an approval if the signer cannot sign one that the token accepts, but not if it declines", async () => {
    const { sell, as, alice, bob, refuses } = await loadToken("PermitToken");
    const signing = (signTypedData) => as(signerWith(bob, { signTypedData }));
    const unable = await signing(() => Promise.reject(new Error("Method not found")));
    const foreign = await signing((domain, types, value) => alice.signTypedData(domain, types, value));
    for (const exchange of [unable, foreign])
      expect(typesOf(await sell({}, exchange))).to.deep.equal(["approval", "action"]);

    const unwilling = await signing(() => Promise.reject(makeError("user rejected action", "ACTION_REJECTED")));
    await refuses(() => sell({}, unwilling), "Declined");
  });
});
