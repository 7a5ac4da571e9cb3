import { expect } from "chai";
import { parseEther, parseUnits } from "ethers";
import { AwkwardToken__factory, TestToken__factory } from "../../typechain-types";
import { Quirk } from "../support/awkward";
import { ADMIN, BOB, BOB_KEY, CAROL, useSandbox } from "../support/cli/node";
import { expectRefusal, jsonOf, textOf, tickwork } from "../support/cli/shell";
import { expectNarrow, startWeek } from "../support/cli/weeks";
import { WEEK } from "../support/escrow/votes";
import { relayTo } from "../support/servers";

const usdc = (amount: string) => parseUnits(amount, 6);
const dateOf = (time: number) => new Date(time * 1_000).toJSON();

// The admin is the only provider of DAI/USDC, and the sandbox pays rewards in nothing but DAI.
describe("The command line's farms", () => {
  const sandbox = useSandbox();
  const { json, moves, refuses, text } = sandbox;

  it("pay a position for the weeks that it was open, and refund the rest", async () => {
    const start = await startWeek(sandbox);
    const fund = "farm fund DAI/USDC 2100 USDC --weeks 3 --start next";
    expect(await text(`${fund} --dry-run`)).to.match(/700 USDC a week for 3 weeks.*Pay +2100 USDC.*cancelled +no\n/s);
    expect(await moves(fund, "USDC")).to.deep.equal([-usdc("2100")]);

    const { id, maxPrice } = (await json("position list --quote USDC")).find(({ pool }) => pool.fees[0] === "0.01%");
    // At a price of 1, liquidity L up to a price P holds L × (1 − 1/√P) DAI, and as much USDC down to 1/P.
    const liquidity = 1e6 / (1 - maxPrice.value ** -0.5);
    await startWeek(sandbox);
    const { yearlyRate, end } = await json("farm show DAI/USDC --within 1%");
    const worth = 2 * liquidity * (1 - 1.01 ** -0.5);
    expect(parseFloat(yearlyRate)).to.be.closeTo((100 * 700 * 365) / 7 / worth, 0.01);
    expect(end).to.equal(dateOf(start + 2 * WEEK));
    expectNarrow(await text("farm list --within 1%")).to.match(
      new RegExp(`^\\w+/\\w+ range 0.01% +0x\\w{8} +${yearlyRate} +700 USDC +700 USDC$`, "m"),
    );

    await startWeek(sandbox);
    await text(`position close ${id}`);
    await startWeek(sandbox, 2);
    expectNarrow(await text("rewards list USDC")).to.match(
      new RegExp(`^position ${id} .* 70\\d.*rewards claim USDC$.*^farm .* 1[34]\\d\\d.*farm refund USDC$`, "ms"),
    );
    const [earned] = await moves("rewards claim USDC", "USDC");
    const [refunded] = await moves("farm refund", "USDC");
    // A minute's worth covers the time that the close took.
    expect(earned).to.be.within(usdc("699.999998"), usdc("700.07"));
    expect(earned + refunded).to.be.within(usdc("2099.999995"), usdc("2100"));
    expect(await text("rewards list USDC")).to.equal(`${ADMIN} is owed nothing of that now.\n`);
    expect(await json("rewards claim USDC")).to.include({ sent: false });
  });

  it("take a deposit in bins, whose rewards outlast it, through a node that lags", async () => {
    const relay = await relayTo(sandbox.url, { lag: 0.3, seed: 3 });
    // The relay may be two blocks behind, and a new command cannot know of the last one's.
    const relayed = async (line: string) => {
      await sandbox.provider.send("hardhat_mine", ["0x2"]);
      return `${line} --rpc ${relay.url}`;
    };
    await startWeek(sandbox);
    const { farm, binCount } = await json(await relayed("farm create WETH USDC --min 2964 --max 2991"));
    expect(binCount).to.equal(3);
    await text(await relayed(`farm fund ${farm.id} 7 ETH --weekly --weeks 1 --start next`));
    const [paid] = await moves(await relayed(`farm deposit ${farm.id} --amount 900 USDC`), "USDC");
    expect(paid).to.be.within(-usdc("900"), -usdc("895.5"));
    await startWeek(sandbox, 2);
    expectNarrow(await text(await relayed("farm holdings"))).to.match(
      new RegExp(`Farm ${farm.shortId} in WETH/USDC bins 0.3%\n.*\n.*\n +Bins +3 static\n.*USDC\n +Share +100%`),
    );
    const [half] = await moves(await relayed(`farm withdraw ${farm.shortId} 50%`), "USDC");
    const [rest] = await moves(`farm withdraw ${farm.shortId}`, "USDC");
    expect([half, rest].map((units) => Math.round(Number(units) / Number(-paid / 100n)))).to.deep.equal([50, 50]);

    const before = await sandbox.provider.getBalance(CAROL);
    await text(await relayed(`rewards claim --farm ${farm.shortId} --recipient ${CAROL}`));
    expect((await sandbox.provider.getBalance(CAROL)) - before).to.be.within(parseEther("7") - 1n, parseEther("7"));
    expect(relay.met.lag).to.be.above(0);
  });

  it("are named by a pair, a fee, a kind, a row of the list or an id", async () => {
    const idOf = async (name: string) => (await jsonOf(["farm", "show", name], sandbox.place)).id;
    const [{ id }] = await json("pools WETH USDC");
    await text("pool create WETH USDC --price 3000 --fee 0.05%");
    await refuses("farm show WETH/USDC", "WETH/USDC:");
    for (const name of ["usdc/weth:30bps", "WETH/USDC range 0.3%", id.slice(0, 10)]) {
      expect(await idOf(name), name).to.equal(id);
    }
    expect(await idOf("WETH/USDC:bins")).to.match(/^0x0{24}/);
  });

  it("print a stranger's symbol as text, fold its dust away, and claim around a token that fails", async () => {
    const admin = await sandbox.provider.getSigner(0);
    const odd = await new AwkwardToken__factory(admin).deploy();
    const loud = await new TestToken__factory(admin).deploy(`\u001b[2J\u202eBAD\r\n${"!".repeat(12)}`, 18);
    const impostor = await new TestToken__factory(admin).deploy("USDC", 6);
    await startWeek(sandbox);
    for (const token of [odd, loud, impostor]) await token.mint(ADMIN, parseEther("7"));
    for (const token of [odd.target, loud.target, impostor.target, "USDC"]) {
      await text(`farm fund DAI/USDC 7 ${token} --weeks 1 --start next`);
    }
    await startWeek(sandbox);
    await sandbox.wait(WEEK / 2);
    for (const line of ["farm list", "farm show DAI/USDC", "rewards list"]) {
      const shown = await text(line);
      expectNarrow(shown.replace(/\n(?: +Id|The rate|\*) .*/g, ""));
      expect(shown)
        .to.match(/ \[2JBAD!+…\*/)
        .and.include(`* Unlisted token: [2JBAD${"!".repeat(12)} at ${loud.target}`)
        .and.include("Folded away as dust: 1 offer. Add --all")
        .and.not.include("USDC*");
      expect(shown.replaceAll("\n", "")).to.not.match(/\p{C}/u);
      expect(await text(`${line} --all`))
        .to.include(`* Unlisted token: USDC at ${impostor.target}`)
        .and.not.include("Folded");
    }

    await odd.setQuirk(Quirk.Paused);
    await startWeek(sandbox);
    const { stdout, stderr } = await tickwork("rewards claim --farm DAI/USDC", sandbox.place);
    expect(stdout).to.match(/add --all.*Received +.*6\.999999 USDC.*Still owed +[\d.]+ ODD\n/s);
    expect(stderr).to.include(`${odd.target}, cannot be paid now`);
  });

  for (const [line, cause] of [
    ["farm show WETH", 'The farm "WETH" is neither a pair nor an id; write it as WETH/USDC'],
    ["farm show WETH/USDC:pool", "choose range or bins"],
    ["farm show 0x123456", "take the id from `tickwork farm list`"],
    ["farm deposit DAI/USDC --amount 1 DAI", "`tickwork farm create`"],
    ["farm fund DAI/USDC 1 DAI", "--weeks"],
    ["farm fund DAI/USDC 1 DAI --weeks 54", "--weeks must be"],
    ["farm fund DAI/USDC 0 DAI --weeks 1 --weekly", "The amount"],
    ["farm fund DAI/USDC 1 DAI --weeks 1 --start soon", "now, next"],
    ["farm fund DAI/USDC 1 DAI --weeks 1 --start 2020-01-01", "cannot be funded"],
    ["farm cancel DAI --from 2020-01-01", "the default of --from"],
    ["farm list --within 0%", "--within"],
    ["gauge vote WETH/USDC 60%", "percentages, each followed by its farm"],
    ["gauge vote 60% WETH/USDC 50% WETH/USDC:bins", "100%"],
    ["bribe WETH/USDC 1 DAI --quorum 0", "--quorum"],
  ]) {
    it(`refuse ${line}`, () => refuses(line, cause));
  }
});

describe("The command line's gauges", () => {
  const sandbox = useSandbox();
  const { json, moves, refuses, text } = sandbox;
  const asBob = () => ({ ...sandbox.place, env: { ...sandbox.place.env, PRIVATE_KEY: BOB_KEY } });

  it("share out a budget and a bribe by a ballot, and cancel the weeks to come", async () => {
    await startWeek(sandbox);
    await text("lock create 1000 1year");
    await refuses("gauge vote 100% WETH/USDC", "week");
    await startWeek(sandbox);
    await text("farm fund budget 700 USDC --weekly --weeks 5");
    await refuses("gauge vote 100% DAI/USDC", "`tickwork gauge list`");
    await text("gauge add DAI/USDC");
    const { power } = (await json("gauge list")).voter;
    await text(`bribe DAI/USDC 1 WBTC --quorum ${Number(power).toFixed(6)}`);

    await text("gauge vote 100% WETH/USDC:bins");
    await text("gauge vote none");
    expect((await json("gauge list")).votes).to.equal("0");
    await text("gauge vote 100% WETH/USDC:bins");
    await text("gauge vote 75% DAI/USDC 25% WETH/USDC");
    await text("gauge remove DAI/USDC");
    expectNarrow(await text("gauge list --paid-in USDC WBTC"))
      .to.match(/range 0.01% .* \(75%\) .* 52[45][.\d]* USDC$/m)
      .and.match(/^WETH\/USDC range .* 25% .* 17[45][.\d]* USDC$/m)
      .and.match(/^WETH\/USDC bins .* 0% /m)
      .and.match(/range 0.01% .* 1 WBTC +15\d\d[.\d]* +0\.7[45]\d*$/m);

    // The first week's votes are cast, and the second's have yet to begin.
    expect(await moves("farm cancel USDC", "USDC")).to.deep.equal([usdc("2800")]);
    await startWeek(sandbox, 2);
    const [emitted, bribed] = await moves("rewards claim --farm DAI/USDC", "USDC", "WBTC");
    expect(emitted).to.be.closeTo(usdc("525"), 2n);
    expect(bribed).to.be.closeTo(75_000_000n, 1n);
    expect((await moves("farm refund WBTC", "WBTC"))[0]).to.be.closeTo(25_000_000n, 1n);
  });

  it("let a delegate vote from the next week, and only the owner list", async () => {
    await startWeek(sandbox);
    await text("lock create 1000 1year");
    expect(await text(`lock delegate ${BOB}`)).to.include("Counts in gauges");
    expect(await textOf("gauge list", asBob())).to.match(/0 cast of 0\n +150\d[.\d]* from next week/);
    await startWeek(sandbox);
    await refuses("gauge vote 100% WETH/USDC", "`tickwork lock delegate`");
    await textOf("gauge vote 100% WETH/USDC", asBob());
    expect((await json(`gauge list --owner ${BOB}`)).voter.used).to.match(/^150\d\./);

    expectRefusal(await tickwork("gauge add DAI/USDC", asBob()), ADMIN);
    await text("admin transfer timelock");
    expect(await text("admin show")).to.match(new RegExp(`List of farms\n +Owner +${sandbox.addresses.timelock} \\(`));
    await refuses("gauge add DAI/USDC", "proposal");
  });
});
