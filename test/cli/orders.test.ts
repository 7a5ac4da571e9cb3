import { expect } from "chai";
import { parseEther, parseUnits } from "ethers";
import { ADMIN, BOB, useSandbox } from "../support/cli/node";

// The pool's prices are 10^12 × 1.0001^(30k). The first two above 3,010 are 3,016.9512 and 3,026.0151, and the root of
// their product is 3,021.47976.
const SALE = "order place sell 2 WETH USDC --price 3010";

describe("The command line's orders", () => {
  const sandbox = useSandbox();
  const { json, moves, refuses, swapInRange, text } = sandbox;

  it("show the proceeds, the trigger and the mean price before anything is sent", async () => {
    expect(await text(`${SALE} --dry-run`)).to.match(
      /Pay +2 WETH\n +Proceeds +6042\.9595\d* USDC.*\n.*at 3000 USDC per WETH\n +Fills from +3016\.95\n +Trigger +3026\.02\n +Mean price +3021\.48\n/,
    );
    expect(await text("order list")).to.equal(`${ADMIN} has no orders.\n`);
  });

  it("are filled for good once the price passes the trigger, and then claimed", async () => {
    const { id } = await json(SALE);
    expect(await text("order list")).to.match(/Sells +2 WETH for 6042\.96 USDC\n +State +open\n/);
    await refuses(`order claim ${id}`, "take what it holds now with `tickwork order cancel`");

    await swapInRange("200_000 USDC WETH");
    await swapInRange("70 WETH USDC");
    expect(await text("order list")).to.include(`filled: \`tickwork order claim ${id}\``);
    // It also earns the providers' nine tenths of a fee of 0.3% on those proceeds.
    const [weth, usdc] = await moves(`order claim ${id}`, "WETH", "USDC");
    expect(weth).to.equal(0n);
    expect(Number(usdc) / 1e6).to.be.closeTo(6_042.9595 * (1 + 0.9 * 0.003), 0.001);
    expect(await json("order list")).to.deep.equal([]);
  });

  it("are cancelled when partly filled, for some of each token", async () => {
    const { id } = await json("order place sell 100 WETH USDC --price 3001");
    await swapInRange("150_000 USDC WETH");
    expect(await text("order list")).to.match(/State +\d\d\.?\d*% filled, which is undone/);
    const [{ principal, fees }] = await json("order list");
    const held = [0, 1].map((side) => BigInt(principal[side].units) + BigInt(fees[side].units));
    expect(await text(`order cancel ${id} --slippage 0% --dry-run`)).to.include(
      `Receive at least  ${principal[1].value} USDC\n`,
    );
    expect(await moves(`order cancel ${id} --keep-as-credit USDC`, "WETH", "USDC")).to.deep.equal([held[0], 0n]);
    expect((await json("credit list")).credits[0].units).to.equal(`${held[1]}`);
  });

  it("buy an amount, or as much as a total pays for", async () => {
    const { amountOut, meanPrice } = await json("order place BUY 0.5 weth usdc --price 2900");
    expect(BigInt(amountOut.units)).to.be.within(parseEther("0.5"), parseEther("0.500000001"));
    expect(Number(meanPrice.value)).to.be.within(2_900 / 1.0001 ** 45, 2_900);
    expect(await moves("order place buy 1_000 WETH USDC --total --price 2900", "USDC")).to.deep.equal([
      -parseUnits("1000", 6),
    ]);
    expect(await text("order list")).to.match(/Buys +0\.5 WETH for .*Buys +0\.34\d+ WETH for 1000 USDC/s);
    expect(await text(`order list --owner ${BOB}`)).to.include("has no orders");
  });

  it("are given away, by the command that `position transfer` points to", async () => {
    const { id } = await json(SALE);
    await refuses(`position transfer ${id} ${BOB}`, "give it away with `tickwork order transfer`");
    await text(`order transfer ${id} ${BOB}`);
    expect(await json("order list")).to.deep.equal([]);
    expect((await json(`order list --owner ${BOB}`)).map((order) => order.id)).to.deep.equal([id]);
    await refuses(`order transfer ${id} ${BOB}`, `has no order with the id ${id}`);
  });

  it("are told from positions", async () => {
    const { id } = await json(SALE);
    expect((await json("position list")).map((position) => position.id)).to.not.include(id);
    await refuses(`position close ${id}`, "`tickwork order cancel`");
    await refuses("order cancel 1", "`tickwork position close`");
    expect(await text(`position art ${id}`)).to.match(/^<svg/);
  });

  for (const [line, cause] of [
    [
      "sell 1 WETH USDC --price 3000",
      "above the pool's price of 3000; ask for a price above that, or trade now with `tickwork swap`.",
    ],
    ["buy 1 WETH USDC --price 3100", "--price is 3100 USDC per WETH, and an order to buy must be below"],
    ["hold 1 WETH USDC --price 3100", 'The side is "hold", and must be sell or buy'],
    ["sell 0 WETH USDC --total --price 3100", "The amount is zero"],
    ["sell 1e9 WETH USDC --price 3100", "This needs 1000000000 WETH"],
    ["sell 1 WETH USDC", "'--price <price>' not specified"],
  ]) {
    it(`refuse to ${line}`, () => refuses(`order place ${line}`, cause));
  }

  it("refuse an id that is nobody's", () => refuses("order claim 99", "take the id from `tickwork order list`"));
});
