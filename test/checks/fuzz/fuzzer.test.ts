import { expect } from "chai";
import type { Operation } from "../../../checks/fuzz/call";
import { NATIVE } from "../../../checks/fuzz/deployment";
import { planEpisode } from "../../../checks/fuzz/episode";
import { RANGE_POOLS, WHOLE_PROTOCOL, type Mix } from "../../../checks/fuzz/operations";
import { describeInFullRun } from "../../support/full-run";
import { newFuzzer, playEpisodes } from "../../support/fuzzing";
import { reportCounts } from "../../support/random/runs";

describeInFullRun("The fuzzer", () => {
  it("finds the whole protocol solvent, true to its quotes, and open to leave [I1, I2, I3, I4, I5, I15, I26, I28, I40]", async () => {
    const calls = ["clamm.swap", "clamm.multicall", "binPool.swap", "positions.openPosition", "distributor.sweep"];
    reportCounts(await playEpisodes(WHOLE_PROTOCOL, 2, 400), [
      ...calls,
      ...["clamm.swapOne", "router.sellInBins", "router.sellAlongBins"],
      ...["rewards.fund", "rewards.claim", "binFarms.deposit"],
      "routes through both engines",
      "fee shares paid",
    ]);
  });

  it("shrinks a planted failure to the steps that it needs, which fail again when replayed", async () => {
    /** Takes a wei out of the exchange behind the models' back, once it holds a token. */
    const leak: Operation = ({ ledger, tokens, deployment }) => {
      const token = tokens.find((each) => each !== NATIVE && ledger.of(each, deployment.clamm) > 0n);
      const transfer = deployment.tokens.get(token)?.prepare("transfer", deployment.deployer, 1n);
      return transfer && { ...transfer, from: deployment.clamm.address, predict: () => true };
    };
    const plain = ["createPool", "seed", "open", "change", "claim", "swap"].map((name) => `range.${name}`);
    const mix: Mix = { ...Object.fromEntries(plain.map((name) => [name, RANGE_POOLS[name]])), leak: [leak, 0] };
    const episode = planEpisode(mix, 1, 0, 30);
    episode.steps.splice(-5, 0, ["leak", 0]);

    const fuzzer = newFuzzer();
    const failure = await fuzzer.run(episode, mix);
    expect(failure.episode.steps).to.deep.equal(episode.steps.slice(0, -5));
    const shrunk = await fuzzer.shrink(failure, mix, Infinity);
    expect(shrunk.episode.steps).to.have.lengthOf(3);

    const { text } = await fuzzer.replay(JSON.parse(JSON.stringify(shrunk.episode)), mix);
    const lines = [
      /clamm\.createPool\(/,
      /clamm\.createPosition\(/,
      /clamm: \w+\.transfer\(alice, 1\)/,
      /^A balance \[I1\]/,
    ];
    expect(
      text.split("\n").map((line, i) => lines[i]?.test(line)),
      text,
    ).to.deep.equal([true, true, true, true]);
  });
});
