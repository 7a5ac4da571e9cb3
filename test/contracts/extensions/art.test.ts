import { loadFixture } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256 } from "ethers";
import fc from "fast-check";
import { ethers } from "hardhat";
import { CHAINS } from "../../../sdk";
import { sqrtPriceAtTick } from "../../../sdk/engine/range/ticks";
import { edgeOf, MAX_TICK, PERCENT_100 } from "../../support/exact";
import { E18, NATIVE, poolIdOf, TIER } from "../../support/exchange";
import { ODD_SYMBOLS, PLAIN_TEXT, readMetadata } from "../../support/metadata";
import { anySize } from "../../support/sizes";

const SELLS_X = 1;
const SELLS_Y = 2;

/** The texts of a card, in the order in which they are drawn. */
const TEXTS = [
  ...["pair", "subtitle", "", "price", "units", "state", "lowLabel", "low", "highLabel", "high", "", "", ""],
  ...["base", "baseHeld", "baseFee", "quote", "quoteHeld", "quoteFee", "", "id"],
];

const ONLY_SHAPES = new RegExp(`^<svg [^<>]*>(</?(g|rect|path|stop|radialGradient)\\b[^<>]*>|${PLAIN_TEXT})*</svg>$`);

/** Six digits, as a browser would write them. */
const written = (value: number) => value.toLocaleString("en-US", { maximumSignificantDigits: 6 });

/** The price of a coin of 18 decimals in a token of 6. */
const dollarsAt = (tick: number) => written(1.0001 ** tick * 1e12);

async function deployArt() {
  const art = await ethers.deployContract("RangePositionArt");
  const newToken = async (symbol, decimals) => (await ethers.deployContract("TestToken", [symbol, decimals])).target;
  const usdc = await newToken("USDC", 6);
  const weth = await newToken("WETH", 18);

  /** Draws a token of the coin and USDC, unless `changes` says otherwise, with its pool at a tick. */
  async function draw(lowerTick, upperTick, tick, { nudge = 0n, ...changes }: Record<string, unknown> = {}) {
    const { tokenX = NATIVE, tokenY = usdc, feeTier = TIER } = changes;
    const nft = { id: 7, owner: weth, poolKey: { tokenX, tokenY, feeTier }, lowerTick, upperTick, liquidity: 1 };
    const contents = { kind: 0, filled: false, principalX: 0, principalY: 0, feeX: 0, feeY: 0 };
    const uri = await art.describe({ ...nft, ...contents, ...changes }, sqrtPriceAtTick(tick) + nudge);
    const { json, svg, attributes } = readMetadata(uri);
    expect(svg).to.match(ONLY_SHAPES);

    const texts = [...svg.matchAll(/fill='([^']*)'>([^<]*)<\/text>/g)];
    const [baseColour, quoteColour] = ["base", "quote"].map((name) => texts[TEXTS.indexOf(name)][1]);
    const marks = [...svg.matchAll(/v-22' stroke='([^']*)'/g)].map(([, colour]) => colour);
    return {
      ...Object.fromEntries(TEXTS.map((name, i) => [name, texts[i][2]])),
      ...{ name: json.name, attributes, poolKey: nft.poolKey },
      pointer: Number(svg.match(/fill='#fff' transform='rotate\((-?\d+)\)/)[1]),
      /** The range's marks from left to right: q for the quote token's colour, and b for the base's. */
      marks: marks.map((colour) => ({ [baseColour]: "b", [quoteColour]: "q" })[colour]).join(""),
    };
  }

  return { draw, newToken, usdc, weth, harness: await ethers.deployContract("ArtHarness") };
}

const loadArt = () => loadFixture(deployArt);
const marksOf = (quotes: number) => "q".repeat(quotes).padEnd(39, "b");

describe("A position token's art", () => {
  it("shows the pair, the fee, the range, the price and the holdings in whole tokens", async () => {
    const { draw, usdc } = await loadArt();
    const amounts = { principalX: 9_123_456_789n * 10n ** 9n, principalY: 35_104_558_300n, feeX: E18 / 400n, feeY: 1n };
    const card = await draw(-198_000, -194_000, -196_990, amounts);
    expect(card).to.include({
      ...{ name: "ETH/USDC range #7", pair: "ETH / USDC", subtitle: "Range position · fee 0.3%", id: "#7" },
      ...{ low: dollarsAt(-198_000), high: dollarsAt(-194_000), price: dollarsAt(-196_990), units: "USDC per ETH" },
      ...{ baseHeld: "9.12346", baseFee: "0.0025", quoteHeld: "35,104.6", quoteFee: "1e-6", state: "In range" },
      // A quarter of the way from −76° to 76°, past ten marks that are 4° apart.
      ...{ pointer: -37, marks: marksOf(10) },
    });
    expect(card.attributes).to.deep.equal({
      ...{ State: "In range", Pool: poolIdOf(card.poolKey), "Token X": NATIVE, "Token Y": usdc, Fee: "0.3%" },
      ...{ "Lower tick": "-198000", "Upper tick": "-194000" },
      ...{ "Amount X": "9123456789000000000", "Amount Y": "35104558300" },
    });
  });

  it("prices the dearer token in the cheaper, whichever is X", async () => {
    const { draw, usdc, weth } = await loadArt();
    const card = await draw(194_000, 198_000, 196_990, { tokenX: usdc, tokenY: weth, principalX: 5e6, feeY: E18 });
    expect(card).to.include({
      ...{ pair: "WETH / USDC", low: dollarsAt(-198_000), high: dollarsAt(-194_000), price: dollarsAt(-196_990) },
      ...{ quoteHeld: "5", baseFee: "1", pointer: -37, marks: marksOf(10) },
    });
    expect((await draw(-10, 10, 0, { tokenY: weth })).pair).to.equal("ETH / WETH");
    expect((await draw(-10, 10, 0, { tokenY: weth, nudge: -1n })).pair).to.equal("WETH / ETH");
  });

  for (const [what, tick, nudge, changes, state, mirrored, quotes] of [
    ["a position just under its range", 0, -1n, {}, "Below range", "Above range", 0],
    ["a position on its lower tick", 0, 0n, {}, "In range", "In range", 0],
    ["a position on its upper tick", 600, 0n, {}, "Above range", "Below range", 39],
    ["an order to sell X that the price has only touched", 0, 0n, { kind: SELLS_X }, "Open", "Open", 0],
    ["an order to sell X that is half done", 310, 0n, { kind: SELLS_X }, "Partly filled", "Partly filled", 20],
    ["a filled order to sell X, after a fall", -900, 0n, { kind: SELLS_X, filled: true }, "Filled", "Filled", 39],
    ["an order to sell Y that the price has only touched", 600, 0n, { kind: SELLS_Y }, "Open", "Open", 39],
    ["an order to sell Y on its uncrossed trigger", 0, 0n, { kind: SELLS_Y }, "Partly filled", "Partly filled", 0],
    ["a filled order to sell Y, after a rise", 900, 0n, { kind: SELLS_Y, filled: true }, "Filled", "Filled", 0],
  ]) {
    it(`gives the state and colours of ${what}, with either token as the base`, async () => {
      const { draw, usdc, weth } = await loadArt();
      expect(await draw(0, 600, tick, { nudge, ...changes })).to.include({
        base: "ETH",
        state,
        marks: marksOf(quotes),
      });
      const inverted = await draw(0, 600, tick, { nudge, tokenX: usdc, tokenY: weth, ...changes });
      expect(inverted).to.include({ base: "WETH", state: mirrored, marks: marksOf(39 - quotes) });
    });
  }

  it("says whether an order buys or sells the base token, and which end is its trigger", async () => {
    const { draw, usdc, weth } = await loadArt();
    const sale = { subtitle: "Sell order · fee 0.3%", lowLabel: "Sells from", highLabel: "Trigger" };
    const purchase = { subtitle: "Buy order · fee 0.3%", lowLabel: "Trigger", highLabel: "Buys from" };
    const inverted = { tokenX: usdc, tokenY: weth };
    expect(await draw(0, 10, 0, { kind: SELLS_X })).to.include({ ...sale, name: "ETH/USDC sell order #7" });
    expect(await draw(0, 10, 0, { kind: SELLS_Y })).to.include({ ...purchase, name: "ETH/USDC buy order #7" });
    expect(await draw(0, 10, 0, { kind: SELLS_X, ...inverted })).to.include(purchase);
    expect(await draw(0, 10, 0, { kind: SELLS_Y, ...inverted })).to.include(sale);
  });

  it("gives a hooked pool's cap and its hook's number", async () => {
    const { draw } = await loadArt();
    const feeOf = async (fee) => (await draw(0, 10, 0, { feeTier: { ...TIER, fee } })).attributes.Fee;
    expect(await feeOf(1_010_000_000_000n)).to.equal("up to 1%, hook 1");
    expect(await feeOf(18_446_743n * PERCENT_100)).to.equal("up to 0%, hook 18446743");
    expect(await feeOf(1n)).to.equal("1e-10%");
  });

  it("writes the last usable ticks as 0 and ∞, and keeps the pointer on the dial at any price", async () => {
    const { draw, weth } = await loadArt();
    const edge = edgeOf(TIER.tickSpacing);
    expect(await draw(-edge, edge, 0, { tokenY: weth })).to.include({ low: "0", high: "∞", price: "1", pointer: 0 });
    expect(await draw(-edge, 0, -10, { tokenY: weth })).to.include({ base: "WETH", low: "1", high: "∞" });

    const finest = { tokenY: weth, feeTier: { ...TIER, tickSpacing: 1 }, principalX: MaxUint256, id: MaxUint256 };
    const [price, high] = [MAX_TICK, 2 - MAX_TICK].map((tick) => (1.0001 ** tick).toExponential(5).replace("+", ""));
    expect(await draw(1 - MAX_TICK, 2 - MAX_TICK, MAX_TICK, finest)).to.include({ price, high, pointer: 119 });
    expect(await draw(MAX_TICK - 2, MAX_TICK - 1, -MAX_TICK, finest)).to.include({ price, high, pointer: 119 });
    expect(await draw(MAX_TICK - 2, MAX_TICK - 1, 0, finest)).to.include({ baseHeld: "1.15792e59", pointer: -119 });
  });

  for (const [what, answer, shown] of ODD_SYMBOLS) {
    it(`keeps a symbol as text when it is ${what}`, async () => {
      const { draw } = await loadArt();
      const token = await ethers.deployContract("OddSymbolToken");
      await token.setSymbolAnswer(answer);
      expect((await draw(0, 10, 0, { tokenY: token.target })).name).to.equal(`ETH/${shown} range #7`);
    });
  }

  it("counts in smallest units if a token has no decimals or burns its gas, and copes with 255", async () => {
    const { draw, newToken } = await loadArt();
    const [silent, burner] = ["1", "2"].map((digit) => "0x".padEnd(42, digit));
    await ethers.provider.send("hardhat_setCode", [burner, "0xfe"]);
    const card = await draw(0, 10, 0, { tokenX: silent, tokenY: burner, principalX: 1_234, principalY: 5 });
    expect(card).to.include({ pair: "? / ?", price: "1", baseHeld: "1,234", quoteHeld: "5" });
    const fine = await draw(0, 10, 0, { tokenY: await newToken("FINE", 255), principalY: 3 });
    expect(fine).to.include({ pair: "FINE / ETH", price: "1e237", baseHeld: "3e-255" });
  });

  it("names each chain's coin as the SDK does", async () => {
    const { harness } = await loadArt();
    for (const { id, coin } of CHAINS) expect(await harness.coinOf(id), `chain ${id}`).to.equal(coin);
  });

  it("writes any number as Intl does, to six digits", async () => {
    const { harness } = await loadArt();
    const styled = (notation) => new Intl.NumberFormat("en-US", { maximumSignificantDigits: 6, notation });
    const [plain, scientific] = ["standard", "scientific"].map(styled);
    const edges = [9_999_995n, 9_999_994n, 1_000_005n, 1n].flatMap((value) =>
      [-12, -11, -10, -5, -4, 0, 2, 8, 9].map((exponent) => [value, exponent]),
    );
    const drawn = fc.sample(fc.tuple(anySize(1n, MaxUint256), fc.integer({ min: -8, max: 12 })), { seed: 1 });
    for (const [value, exponent] of [...edges, ...drawn.map(([v, size]) => [v, size - String(v).length])]) {
      const exact = `${value}e${exponent}`;
      const magnitude = Number(scientific.format(exact).split("E")[1]);
      const expected = (magnitude < -4 || magnitude > 8 ? scientific : plain).format(exact).toLowerCase();
      expect(await harness.write(value, exponent), exact).to.equal(expected);
    }
    expect(await harness.write(0, 5)).to.equal("0");
  });
});
