import { readFileSync } from "node:fs";
import { expect } from "chai";
import { drawChart } from "../../bench/page/chart";
import { optimiserRuns } from "../../bench/page/compiling";
import { lossesOf } from "../../bench/page/losses";
import snapshot from "../../bench/snapshot.json";

describe("The gas page", () => {
  const [page, chart, template] = ["docs/gas.md", "docs/gas.svg", "bench/page/template.md"].map((path) =>
    readFileSync(path, "utf8"),
  );
  const result = (id: string, tickwork: number, peers = {}) => ({
    row: { id, title: "t" },
    gas: { tickwork, ...peers },
    bytes: { tickwork: 4 },
  });

  it("has the snapshot's figure in every row, and so has the chart in its first bar", () => {
    for (const [name, gas] of Object.entries(snapshot)) {
      // A headline follows its row's title, and a variant stands beside its headline.
      const [id, variant] = name.split(".");
      const cells = (variant ? [snapshot[id], gas] : [gas]).map((figure) => ` +${figure.toLocaleString("en-US")} \\|`);
      expect(page, name).to.match(new RegExp(`^\\| ${id} +\\|[^|]+\\|${cells.join("")}`, "m"));
    }
    expect(chart.match(/>([\d,]+)</)[1]).to.equal(snapshot.S1.toLocaleString("en-US"));
  });

  it("has all of its template's text", () => {
    const words = (text: string) => text.replace(/[\s|:-]+/g, " ").trim();
    for (const passage of template.split(/{{\w+}}/)) expect(words(page)).to.include(words(passage));
  });

  it("lists each row that a peer wins, and refuses to leave one unexplained", () => {
    const rows = [result("L1", 1_500, { v3: 1_500, v4: 400 }), result("L2", 9, { v3: 10, v4: 10 }), result("E1", 9)];
    const [, ...losses] = lossesOf(rows).lines;
    expect(losses.map((cells) => cells.slice(0, 3))).to.deep.equal([["L1", "t", "v4, by 1,100"]]);
    expect(() => lossesOf([result("S1", 11, { v3: 10 })])).to.throw("S1 loses to v3, by 1. Say why");
  });

  it("gives the optimiser's runs for our own sources that have their own", () => {
    const at = (runs: number) => ({ version: "", settings: { optimizer: { runs } } });
    const overrides = {
      "contracts/a/A.sol": at(5_000),
      "contracts/B.sol": at(200),
      "lib/L.sol": at(1),
      "contracts/C.sol": at(5_000),
    };
    expect(optimiserRuns({ compilers: [], overrides }).lines.slice(1)).to.deep.equal([
      ["`A`, `C`", "5,000"],
      ["`B`", "200"],
    ]);
  });

  it("draws bars in proportion, from zero", () => {
    const svg = drawChart(Object.keys(snapshot).map((id) => result(id, 20, { v4: 40, v3: 100 })));
    const [ours, v4, v3] = [...svg.matchAll(/<rect x[^>]*width="(\d+)"/g)].slice(-3).map(([, width]) => Number(width));
    expect([ours / v3, v4 / v3]).to.deep.equal([0.2, 0.4]);
    expect(() => drawChart([])).to.throw("The chart needs tickwork's figure for S1.");
  });
});
