import { readFileSync, writeFileSync } from "node:fs";
import { expect } from "chai";
import { learnOfFaucet, SUPPLY, WITH_FAUCET } from "../support/add-ons";
import { addressesIn, ADMIN, recordIn, useSandbox } from "../support/cli/node";
import { expectRefusal, jsonOf, start, textOf, tickwork } from "../support/cli/shell";
import { proxyTo } from "../support/servers";
import { TestToken__factory } from "../../typechain-types";

describe("A finished deployment that lacks an optional contract", () => {
  const sandbox = useSandbox();
  const saved = () => readFileSync(recordIn(sandbox.place.folder), "utf8");
  const nonce = () => sandbox.provider.getTransactionCount(ADMIN);

  it("is told so by deploy, which sends nothing, as a dry run of --add does", async () => {
    learnOfFaucet();
    const before = [saved(), await nonce()];
    expect(await textOf("deploy", sandbox.place))
      .to.include("nothing was sent")
      .and.include("Missing: faucet. `tickwork deploy --add` adds");
    expect((await jsonOf("deploy", sandbox.place)).missing).to.deep.equal(["faucet"]);
    expect(await jsonOf("deploy --add --dry-run", sandbox.place)).to.include({ sent: false, remaining: 3 });
    expect(await textOf("deploy --add governor", sandbox.place)).to.include("There is nothing to add");
    expect([saved(), await nonce()]).to.deep.equal(before);
  });

  it("gains it from deploy --add, which is killed and run again", async () => {
    learnOfFaucet();
    const before = JSON.parse(saved());
    const firstNonce = await nonce();
    // The first run dies once the node has its second transaction, and the second before its next one arrives.
    for (const [fatal, isForwarded] of [
      [2, true],
      [1, false],
    ] as const) {
      let sends = 0;
      const url = await proxyTo(sandbox.url, async ({ method, forward, response }) => {
        if (!method.startsWith("eth_send") || ++sends < fatal) return;
        if (isForwarded) await forward();
        run.child.kill("SIGKILL");
        response.destroy();
      });
      const run = start(`deploy --add --rpc ${url}`, sandbox.place, WITH_FAUCET);
      const { signal, stderr } = await run.ended;
      expect([signal, await nonce()], stderr).to.deep.equal(["SIGKILL", firstNonce + 2]);
      expect((await jsonOf("deploy", sandbox.place)).missing).to.deep.equal(["faucet"]);
      expect(await jsonOf("pools", sandbox.place)).to.have.lengthOf(5);
    }

    const { stdout } = await start("deploy --add", sandbox.place, WITH_FAUCET).ended;
    const { faucet, escrow } = addressesIn(sandbox.place.folder);
    expect(stdout)
      .to.include("1 left of 3")
      .and.match(new RegExp(`Added\\.\n.*\nfaucet +${faucet}\nThe record`));
    expect(await TestToken__factory.connect(faucet, sandbox.provider).balanceOf(escrow)).to.equal(SUPPLY);
    expect(await nonce()).to.equal(firstNonce + 3);
    expect(JSON.parse(saved()).contracts).to.deep.include(before.contracts);
    expect(JSON.parse(saved()).transactions).to.deep.include(before.transactions);
    expect((await jsonOf("deploy", sandbox.place)).missing).to.deep.equal([]);
  });

  it("refuses a command that needs it, until it is added", async () => {
    const record = JSON.parse(saved());
    delete record.contracts.governor;
    delete record.contracts.timelock;
    writeFileSync(recordIn(sandbox.place.folder), JSON.stringify(record));
    expectRefusal(
      await tickwork("admin transfer timelock", sandbox.place),
      "This deployment has no timelock; add it with `tickwork deploy --add`.\n",
    );
    const { contracts } = await jsonOf("deploy --add", sandbox.place);
    await textOf("admin transfer timelock", sandbox.place);
    expect((await jsonOf("admin show", sandbox.place)).range.admin).to.equal(contracts.timelock);
  });

  for (const [line, cause] of [
    ["deploy --add router", 'A value of --add must be one of "governor", "timelock", "faucet"'],
    ["deploy --add --fresh", "cannot be used with"],
    ["deploy --add --upgradeable", "has --upgradeable false, and not true"],
  ]) {
    it(`is left alone by ${line}`, async () => {
      learnOfFaucet();
      const before = [saved(), await nonce()];
      expectRefusal(await tickwork(line, sandbox.place), cause);
      expect([saved(), await nonce()]).to.deep.equal(before);
    });
  }
});
