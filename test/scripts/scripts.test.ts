import { expect } from "chai";
import { start } from "../support/cli/shell";
import { runInProcess } from "../support/pages";
import { runScript } from "../support/processes";
import { newFolder } from "../support/folders";

/** The numbers that a pattern captures in what a script printed. Each # stands for one. */
function figuresIn(output: string, pattern: string) {
  const match = output.match(new RegExp(pattern.replaceAll("#", "(-?\\d[\\d,]*(?:\\.\\d+)?)")));
  expect(match, `${pattern} in\n${output}`).to.not.equal(null);
  return match.slice(1).map((figure) => Number(figure.replaceAll(",", "")));
}

describe("The demo", () => {
  let stdout: string;
  const figures = (pattern: string) => figuresIn(stdout, pattern);

  before(async () => {
    const run = await runScript("scripts/demo.ts", "hardhat");
    expect(run.failed, run.stderr).to.equal(false);
    stdout = run.stdout;
  });

  it("is the same from the command line, which can give it as JSON", async () => {
    const run = await start("demo --json", { folder: newFolder() }).ended;
    expect(run.code, run.stderr).to.equal(0);
    const wordsIn = (text: string) => text.match(/\b[a-z]+\b/gi);
    expect(wordsIn(JSON.parse(run.stdout).tour.join("\n"))).to.deep.equal(wordsIn(stdout));
  });

  it("trades in range pools, in human units", () => {
    expect(stdout).to.include("ETH/USDC with a 0.3% fee, at 3000 USDC per ETH");
    // The ends are 10^12 × 1.0001^(30k). The liquidity is 17 / (1/√3,000 − 1/√4,496.174) = 5,083.797, which takes
    // 5,083.797 × (√3,000 − √2,000.240) USDC.
    expect(stdout).to.include("From 2000.24 to 4496.17: deposited 17 ETH and 51083.05 USDC");
    // The second position adds 3 / (1/√3,000 − 1/√3,053.371) = 18,718.761. With g = 1 + 0.997 × √3,000 / 23,802.557,
    // the sale fetches 2,991 / g, and leaves the price at 3,000 / g².
    expect(stdout)
      .to.include("Quote: 1 ETH buys 2984.154 USDC")
      .and.match(
        /Sold 1 ETH for 2984\.154 USDC, paying a fee of 0\.003 ETH +\d+,\d{3} gas\n.*range pool's price fell to 2986\.28, crossing 0/,
      );
    expect(stdout)
      .to.include("crossing 2 ticks")
      .and.match(/Sold 5000 DAI through USDC for 1\.7\d* ETH/);
    // Nine tenths of 0.01% of those 5,000 DAI.
    expect(stdout).to.include("plus fees of 0.45 DAI");
    expect(stdout.match(/Closed a position/g)).to.have.lengthOf(4);
  });

  it("places an order, and sees it filled", () => {
    // The first two prices of the pool above 2,870, and the root of their product.
    const [start, trigger] = [0, 1].map((k) => 1e12 * 1.0001 ** (30 * (k - 6_556)));
    const mean = Math.sqrt(start * trigger);
    const [offered, passes] = figures("Alice offered 1 ETH for # USDC, to be filled once the price passes #");
    expect(offered).to.be.closeTo(mean, 1e-3);
    expect(passes).to.be.closeTo(trigger, 1e-2);
    const [within, progress, beyond] = figures(
      "price is #, and the order is #% filled.*\n.*price is #, and the order is 100%",
    );
    expect(within).to.be.within(start, trigger);
    expect(progress).to.be.within(1, 99);
    expect(beyond).to.be.above(trigger);
    const [proceeds, fees] = figures("Alice collected # USDC, plus fees of # USDC");
    expect([proceeds, Math.round(fees * 100)]).to.deep.equal([offered, Math.round(mean * 0.27)]);
  });

  it("leaves approvals out of its gas", () => {
    // This is Bob's first payment of DAI. Its approval would add over 21,000 + 22,100 gas to a swap of about 82,000.
    expect(figures("through USDC for \\S+ ETH +# gas")[0]).to.be.below(100_000);
  });

  it("compares a static bin with a moving one", () => {
    // The edges of ticks are 1.0001^(30k), and the pool opens at k = 2,669. Each hour ends three ticks higher.
    const edge = (k: number) => 1.0001 ** (30 * (2_669 + k));
    expect(stdout.match(/Hour \d/g)).to.have.lengthOf(6);
    for (let hour = 1; hour <= 6; hour++) {
      const shown = figures(`Hour ${hour}: price #, static # to #, moving # to # +[\\d,]+ gas`);
      const edges = [3 * hour, -1, 0, 3 * hour - 2, 3 * hour - 1];
      expect(shown).to.deep.equal(edges.map((k) => Number(edge(k).toFixed(2))));
    }
    // A dip and its recovery each pay 0.3%, of which the protocol takes a tenth, so a bin grows by
    // 1 + 0.9 × 0.003 / 0.997 twice. That makes 54.236 of 10,000 after one dip, and 329.86 after six.
    expect(stdout).to.match(/static bin earned 54\.23\d* USDC.*\n.*moving bin earned 329\.8\d* USDC/);
  });

  it("passes a proposal, and shares the fees by votes", () => {
    // 1.5^4 and 1.5 votes for each token, and a little more for the six hours since deployment.
    expect(stdout).to.match(/506[34]\d\.\d* votes for, and 1500\d\.\d* votes against/);
    expect(stdout).to.include("the share is now 20%");

    const amounts = "# DAI, # ETH, # USDC and # WETH";
    const swept = figures(`Swept ${amounts}`);
    // A tenth of 0.01% of the 5,000 DAI that were routed.
    expect(swept[0]).to.equal(0.05);
    // Before the proposal, falls put 44.158 WETH into bins: 20.924 into the depth, 3.338 into the static bin and 19.896
    // into the moving one. The protocol has 44.158 × 0.0003 / 0.997 of those, and a fifth of 0.3% of the last 10 ETH.
    expect(swept[3]).to.be.closeTo(0.013287 + 0.006, 5e-5);
    for (const [name, votes] of Object.entries({ Alice: 5.0625, Bob: 1.5 })) {
      for (const [index, claimed] of figures(`${name} claimed ${amounts}`).entries()) {
        expect(claimed / swept[index]).to.be.closeTo(votes / 6.5625, 1e-5);
      }
    }
  });

  it("pays a provider its part of a budget, and refunds the part that nobody earned", () => {
    // 75% and 25% of 700.
    expect(stdout).to.match(/ETH\/USDC pays 525 DAI.*\n.*was paid 525 DAI.*\n.*took back 175 DAI/);
  });
});

describe("The example", () => {
  const runExample = (name: string) => runInProcess(`scripts/${name}.ts`);

  function expectFigures(output: string, pattern: string, expected: number[], tolerance: number) {
    const found = figuresIn(output, pattern);
    for (const [index, figure] of expected.entries()) expect(found[index], pattern).to.be.closeTo(figure, tolerance);
  }

  it("of a swap gets what it previewed, and keeps a portfolio equal to the chain", async () => {
    // 0.997 ETH joins reserves of 100 ETH and 300,000 USDC, and buys 300,000 × 0.997 / 100.997. The limit is 99.5%.
    expect((await runExample("swap")).split("\n")).to.deep.equal([
      "Preview: 1 ETH buys 2961.474103 USDC, and at least 2946.666733 USDC",
      'Delta: {"1":"-1000000000000000000","3":"2961474103000000000000"}, or -1 ETH and 2961.474103 USDC',
      "The portfolio equals the chain",
    ]);
  });

  it("of a range earns the providers' part of a fee", async () => {
    const output = await runExample("provide-range");
    // The ends snap to 10^12 × 1.0001^(30k). The liquidity is L = 10 / (1/√3,000 − 1/√3,505.1709) = 7,316.32765, which
    // takes L × (√3,000 − √2,497.4151) USDC.
    expectFigures(output, "^Deposited 10 ETH and # USDC, from 2497.42 to 3505.17\n", [35_104.5583], 1e-5);
    // Of 3,000 USDC, 9 are the fee and the protocol takes a tenth. The rest raise the price to (√3,000 + 2,991 / L)².
    expectFigures(output, "At 3044.95, it has earned 0 ETH and # USDC", [8.1], 2e-6);
    // That leaves L × (1/√3,044.9502 − 1/√3,505.1709) ETH.
    expectFigures(output, "Withdrew # ETH and # USDC", [9.010386, 35_104.5583 + 2_991], 1e-5);
  });

  it("of bins spreads a deposit evenly, and withdraws it with its fees", async () => {
    const output = await runExample("provide-bins");
    // The edges are 1.0001^(30k) for k from 2,667 to 2,671. Each bin has L = 2 / (1/√3,000.6964 − 1/√3,018.7538) =
    // 36,575.707, and so holds L × (√high − √low) USDC or L × (1/√low − 1/√high) WETH.
    const bins = [
      "^From 2982.75 to 2991.71: 0 WETH and # USDC",
      "From 2991.71 to 3000.7: 0 WETH and # USDC",
      "From 3000.7 to 3009.71: # WETH and 0 USDC",
      "From 3009.71 to 3018.75: # WETH and 0 USDC",
    ];
    expectFigures(output, bins.join("\n"), [2_998.445999, 3_002.946817, 1.00075, 0.99925], 1e-5);
    // 997 USDC buy 997 / 3,000.6964 / (1 + 997 / (L × √3,000.6964)) ETH. The bin keeps all but 0.3 of the 1,000 USDC.
    expectFigures(output, "Withdrew # ETH and # USDC$", [2 - 0.332091, 6_001.392816 + 999.7], 1e-5);
  });

  it("of a lock claims all of the protocol's fees for the only locker", async () => {
    // A year gives 1.5 votes for each token, and the protocol takes a tenth of 0.3% of 10,000 USDC.
    expect(await runExample("lock-and-claim")).to.match(
      /^Locked 1000 TICK for 1500\.00\d+ votes\nSwept 3 USDC\nClaimed 3 USDC$/,
    );
  });
});
