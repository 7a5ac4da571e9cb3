import { expect } from "chai";
import { TRADER_KEY } from "../../checks/compat/releases/chain";
import { writeWhole } from "../../cli/files";
import { ADMIN, BOB, recordIn } from "../support/cli/node";
import { expectRefusal, jsonOf, textOf, tickwork, type Place } from "../support/cli/shell";
import { newFolder } from "../support/folders";
import { NODE_KEY } from "../support/processes";
import { withReleased } from "../support/sdk/ranges";

/** The fixture's trader has one position, with fees to claim, and a credit in each of its tokens. */
function onFirstRelease(work: (places: { trader: Place; admin: Place; id: string }) => Promise<void>) {
  return withReleased(async ({ chain, record }) => {
    const folder = newFolder();
    writeWhole(recordIn(folder), record);
    const [trader, admin] = [TRADER_KEY, NODE_KEY].map((PRIVATE_KEY) => ({
      folder,
      env: { RPC_URL: chain.provider._getConnection().url, PRIVATE_KEY },
    }));
    await work({ trader, admin, id: (await jsonOf("position list", trader))[0].id });
  });
}

describe("The command line, on the first release's deployment,", () => {
  it("refuses what that lacks, until the upgrade that it names", () =>
    onFirstRelease(async ({ trader, admin, id }) => {
      const lines = [
        `position reduce ${id} 1% --keep-as-credit USDC`,
        `position claim ${id} --keep-as-credit USDC`,
        "position open WETH USDC --amount 1 WETH --token",
        `position compound ${id} --amount 1 WETH 3000 USDC`,
        `position wrap ${id}`,
        `position art ${id}`,
        `position move ${id} --min 2800 --max 3600 --quote USDC`,
        "order place sell 1 WETH USDC --price 4000",
        "order list",
        "oracle start WETH USDC --window 30min",
      ];
      for (const line of [...lines, `order cancel ${id}`, `order claim ${id}`, "oracle show WETH USDC"]) {
        expectRefusal(await tickwork(line, trader), "; upgrade them first, with `tickwork admin upgrade`.\n");
      }
      expectRefusal(await tickwork(`swap 1 WETH USDC --hook ${BOB}`, trader), "or leave --hook out.");
      await textOf("admin upgrade", admin);
      for (const line of lines) await textOf(line, line.startsWith("oracle") ? admin : trader);
    }));

  it("gains the incentives, and farms its range pools once they are upgraded", () =>
    onFirstRelease(async ({ trader, admin, id }) => {
      const fund = "farm fund WETH/USDC 700 USDC --weeks 1 --start next";
      const lines = [
        fund,
        "farm list",
        "farm holdings",
        "farm refund",
        "gauge list",
        "gauge vote none",
        "rewards list",
      ];
      for (const line of [...lines, "farm create WETH USDC --min 2990 --max 3010", "bribe WETH/USDC 1 USDC"]) {
        expectRefusal(await tickwork(line, trader), "with `tickwork deploy --add`.\n");
      }
      expect(await textOf("admin show", admin)).to.not.include("List of farms");

      const added = await tickwork("deploy --add", admin);
      expect(added.stdout).to.match(/Added\.\n.*\nbinFarms .*\nrewards /);
      expect(added.stderr).to.include("Warning: These range pools have no meter");
      expect((await jsonOf("admin show", admin)).farmList).to.deep.equal({ owner: ADMIN });
      expectRefusal(await tickwork(fund, trader), "with `tickwork admin upgrade`.\n");
      await textOf("admin upgrade", admin);
      for (const line of [...lines, "skip 2weeks"]) await textOf(line, trader);
      const { rewards } = await jsonOf("rewards list", trader);
      expect(rewards.dues.map(({ position }) => position)).to.deep.equal([id]);
    }));

  it("closes a position into a credit, and withdraws credits", () =>
    onFirstRelease(async ({ trader, id }) => {
      const unitsIn = async (line: string, list: string) => BigInt((await jsonOf(line, trader))[list][0].units);
      const held = await unitsIn("balances USDC", "balances");
      const credit = await unitsIn("credit list USDC", "credits");
      const kept = await unitsIn(`position close ${id} --keep-as-credit USDC`, "kept");
      await textOf("credit withdraw USDC", trader);
      expect(await unitsIn("balances USDC", "balances")).to.equal(held + credit + kept);
    }));
});
