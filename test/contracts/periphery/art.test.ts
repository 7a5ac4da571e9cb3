import { expect } from "chai";
import { BinKind, Shape } from "../../../sdk";
import { W } from "../../support/bins/curve";
import { loadPositions } from "../../support/bins/positions";
import { itInFullRun } from "../../support/full-run";
import { E18 } from "../../support/exchange";
import { releaseTraces } from "../../support/memory";
import { ODD_SYMBOLS, PLAIN_TEXT, readMetadata } from "../../support/metadata";

const COLOUR_A = "#4e9bf5";
const COLOUR_B = "#f5a63b";

async function metadataOf(positions, id: bigint) {
  const { json, svg, attributes } = readMetadata(await positions.tokenURI(id, { gasLimit: 16_777_216 }));
  expect(svg).to.match(new RegExp(`^<svg [^<>]*>(<rect [^<>]*/>|${PLAIN_TEXT})*</svg>$`));
  const rects = [...svg.matchAll(/<rect x='(\d+)' y='(\d+)' width='(\d+)' height='(\d+)' fill='(#\w+)'/g)];
  const bars = rects.map(([, x, y, width, height, fill]) => ({ x: +x, y: +y, width: +width, height: +height, fill }));
  for (const { x, y, width, height } of bars) expect(x + width <= 320 && y + height <= 200).to.equal(true);
  return { json, attributes, bars: bars.slice(0, -1), marker: bars.at(-1) };
}

describe("A bin position's metadata", () => {
  it("names the pool and the amounts, and draws each tick's worth by token", async () => {
    const { open, positions, pool, sell, A, B } = await loadPositions();
    await sell(pool, true, 5n * E18);
    const { id } = await open(-2, 2, { shape: Shape.Bell });
    const { json, attributes, bars, marker } = await metadataOf(positions, id);

    const { amountA, amountB } = await positions.getPosition(id);
    expect(json.name).to.equal(`${await A.symbol()}/${await B.symbol()} bins #1`);
    expect(attributes).to.deep.equal({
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

  for (const [what, answer, shown] of ODD_SYMBOLS) {
    it(`keeps a symbol as text when it is ${what}`, async () => {
      const { open, newPool, newTokens, positions } = await loadPositions();
      const tokens = await newTokens("OddSymbolToken", 18);
      await tokens[0].setSymbolAnswer(answer);
      const { json } = await metadataOf(positions, (await open(0, 0, {}, await newPool({}, tokens))).id);
      expect(json.name).to.equal(`${shown}/T bins #1`);
    });
  }
});
