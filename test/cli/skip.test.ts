import { expect } from "chai";
import { useSandbox } from "../support/cli/node";
import { relayTo } from "../support/servers";

describe("The command line's skip", () => {
  const sandbox = useSandbox();
  const { json, refuses, text } = sandbox;
  const now = async () => (await sandbox.provider.getBlock("latest")).timestamp;

  it("moves time on for good, unless it is a dry run", async () => {
    const start = await now();
    expect(await text("skip 1week --dry-run")).to.match(/^Skip 7 days, to .* UTC\.\nThis is a dry run/);
    expect(await now()).to.equal(start);
    expect(await json("skip 1week")).to.deep.equal({ sent: true, time: new Date((start + 604_800) * 1_000).toJSON() });
    expect(await now()).to.equal(start + 604_800);
    await text("wrap 1");
    expect(await now()).to.be.above(start + 604_800);
  });

  it("refuses no time, too much, a public chain and a node that cannot", async () => {
    const start = await now();
    for (const duration of ["0s", "11years"]) await refuses(`skip ${duration}`, "from a second to ten years");
    const sepolia = await relayTo(sandbox.url, {
      meddle: ({ id, method, response }) =>
        method === "eth_chainId" && response.end(JSON.stringify({ jsonrpc: "2.0", id, result: "0xaa36a7" })),
    });
    await refuses(`skip 1week --yes --rpc ${sepolia.url}`, "Chain 11155111 is no local chain");
    const plain = await relayTo(sandbox.url, { isPublic: true });
    await refuses(`skip 1week --json --rpc ${plain.url}`, "did not move its time: the method evm_mine");
    expect(await now()).to.equal(start);
  });
});
