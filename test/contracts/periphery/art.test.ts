import { expect } from "chai";
import { AbiCoder, encodeBytes32String } from "ethers";
import { BinKind, Shape } from "../../../sdk";
import { W } from "../../support/bins/curve";
import { loadPositions } from "../../support/bins/positions";
import { itInFullRun } from "../../support/full-run";
import { E18 } from "../../support/exchange";
import { releaseTraces } from "../../support/memory";

const COLOUR_A = "#4e9bf5";
const COLOUR_B = "#f5a63b";

function decode(uri: string, mediaType: string) {
  const prefix = `data:${mediaType};base64,`;
  expect(uri.slice(0, prefix.length)).to.equal(prefix);
  return new TextDecoder("utf-8", { fatal: true }).decode(Buffer.from(uri.slice(prefix.length), "base64"));
}

async function metadataOf(positions, id: bigint) {
  const json = JSON.parse(decode(await positions.tokenURI(id, { gasLimit: 16_777_216 }), "application/json"));
  const svg = decode(json.image, "image/svg+xml");
  // Nothing but plain rectangles and texts, in which every special character is an entity.
  expect(svg).to.match(/^<svg [^<>]*>(<rect [^<>]*\/>|<text [^<>]*>([^<>&]|&(amp|lt|gt|quot|#39);)*<\/text>)*<\/svg>$/);
  const rects = [...svg.matchAll(/<rect x='(\d+)' y='(\d+)' width='(\d+)' height='(\d+)' fill='(#\w+)'/g)];
  const bars = rects.map(([, x, y, width, height, fill]) => ({ x: +x, y: +y, width: +width, height: +height, fill }));
  for (const { x, y, width, height } of bars) expect(x + width <= 320 && y + height <= 200).to.equal(true);
  return { json, svg, bars: bars.slice(0, -1), marker: bars.at(-1) };
}

describe("A bin position's metadata", () => {
  it("names the pool and the amounts, and draws each tick's worth by token", async () => {
    const { open, positions, pool, sell, A, B } = await loadPositions();
    await sell(pool, true, 5n * E18);
    const { id } = await open(-2, 2, { shape: Shape.Bell });
    const { json, bars, marker } = await metadataOf(positions, id);

    const { amountA, amountB } = await positions.getPosition(id);
    expect(json.name).to.equal(`${await A.symbol()}/${await B.symbol()} bins #1`);
    expect(Object.fromEntries(json.attributes.map(({ trait_type, value }) => [trait_type, value]))).to.deep.equal({
      ...{ Pool: pool.target, "Token A": A.target, "Token B": B.target },
      ...{ "Amount A": String(amountA), "Amount B": String(amountB), Bins: "5" },
    });
    // Weights of 25, 64 and 81 on a plot 120 high, with the middle tick half traded.
    const expected = [
      [10, 37, COLOUR_A],
      [70, 95, COLOUR_A],
      [130, 60, COLOUR_A],
      [130, 60, COLOUR_B],
      [190, 95, COLOUR_B],
      [250, 37, COLOUR_B],
    ];
    expect(bars.map(({ x, fill }) => [x, fill])).to.deep.equal(expected.map(([x, , fill]) => [x, fill]));
    for (const [i, [, height]] of expected.entries()) expect(bars[i].height).to.be.closeTo(height, 1);
    expect(marker.x).to.equal(130);
    expect([
      await positions.name(),
      await positions.symbol(),
      await positions.supportsInterface("0x5b5e139f"),
    ]).to.deep.equal(["Tickwork Bin Position", "TICK-BIN", true]);
  });

  it("sums the bins that share a tick, and draws an empty position", async () => {
    const { open, increase, decrease, positions } = await loadPositions();
    const { id } = await open(1, 2);
    await increase(id, 2, 2, { kind: BinKind.Left, maxAmountB: 5n * E18 });
    const { bars } = await metadataOf(positions, id);
    expect(bars.map(({ height }) => Math.round(height / 10))).to.deep.equal([6, 12]);
    await decrease(id, W);
    expect((await metadataOf(positions, id)).bars).to.deep.equal([]);
  });

  itInFullRun("draws 100 bins, and bins at both ends of the range", async () => {
    const { open, increase, positions } = await loadPositions();
    const { id } = await open(-49, 48, { maxAmountA: 1_000n * E18, maxAmountB: 1_000n * E18 });
    for (const tick of [-5372, 5371]) await increase(id, tick, tick);
    expect((await metadataOf(positions, id)).bars).to.have.lengthOf(100);
    await releaseTraces();
  });

  const asString = (text: string) => AbiCoder.defaultAbiCoder().encode(["string"], [text]);
  for (const [what, answer, shown] of [
    ["markup", asString("</text><a&'"), "</text><a&'"],
    ["quotes and backslashes", asString('","x":"\\'), '","x":"\\'],
    ["control characters and other scripts", asString("A\n\u001b₮\u202eZ"), "A????Z"],
    ["too much text, cut inside a character", asString(`${"x".repeat(11)}é${"y".repeat(300)}`), "xxxxxxxxxxx?"],
    ["a bytes32", encodeBytes32String("MKR"), "MKR"],
    ["a revert", "0x", "?"],
  ]) {
    it(`keeps a symbol as text when it is ${what}`, async () => {
      const { open, newPool, newTokens, positions } = await loadPositions();
      const tokens = await newTokens("OddSymbolToken", 18);
      await tokens[0].setSymbolAnswer(answer);
      const { json } = await metadataOf(positions, (await open(0, 0, {}, await newPool({}, tokens))).id);
      expect(json.name).to.equal(`${shown}/T bins #1`);
    });
  }
});
