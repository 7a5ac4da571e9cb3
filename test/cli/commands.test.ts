import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { dataSlice, getAddress, parseEther, parseUnits, Wallet } from "ethers";
import { connectBinPool, connectClamm } from "../../sdk";
import {
  BinFactory__factory,
  BinPositions__factory,
  EscrowGovernor__factory,
  VotingEscrow__factory,
} from "../../typechain-types";
import { addressesIn, ADMIN, BOB, CAROL, recordIn, startNode, useSandbox } from "../support/cli/node";
import { expectRefusal, jsonOf, start, textOf, tickwork } from "../support/cli/shell";
import { STEP_COUNTS } from "../support/deployments";

const DAY = 86_400;
const YEAR = 365 * 86_400;

describe("Against tickwork node", () => {
  const sandbox = useSandbox();
  const { balance, json, moves, swapInRange, text, wait } = sandbox;
  const clamm = () => connectClamm(sandbox.addresses.clamm, sandbox.provider);
  const factory = () => BinFactory__factory.connect(sandbox.addresses.factory, sandbox.provider);
  const escrow = () => VotingEscrow__factory.connect(sandbox.addresses.escrow, sandbox.provider);

  describe("pools", () => {
    it("lists the sandbox's, or those of a token", async () => {
      const rows = (await text("pools --quote USDC")).split("\n").map((line) => line.replace(/ +0x\w+$/, ""));
      expect(rows.slice(1, -1)).to.deep.equal([
        "WETH/USDC  range   0.3%   3000",
        "WBTC/WETH  range   0.3%     20",
        "DAI/USDC   range   0.01%     1",
        "ETH/USDC   range   0.3%   3000",
        "WETH/USDC  bins    0.3%   3000.7",
      ]);
      expect((await json("pools wbtc")).map(({ price }) => price.value)).to.deep.equal(["20"]);
    });

    it("creates one of each engine, and sends nothing for one that exists", async () => {
      await text("pool create WBTC USDC --price 60,000.5 --fee 5bps");
      await text("pool create WBTC USDC --price 60_000 --engine bins --fee 0.1% --lookback 2h --modes static right");
      const [range, bins] = await json("pools WBTC USDC");
      expect([range.price.value, range.fees[0], range.tickSpacing]).to.deep.equal(["60000.5", "0.05%", 5]);
      expect(await connectBinPool(bins.id, sandbox.provider).lookback()).to.equal(7_200n);
      expect(await json("pool create WBTC USDC --price 60000 --fee 5bps")).to.include({ sent: false, isNew: false });
    });

    it("draws the liquidity of both engines, with the price in the middle", async () => {
      const charts = (await text("pool show WETH USDC --rows 2")).split(/^WETH\/USDC /m).slice(1);
      expect(charts.map((chart) => chart.split("\n")[0])).to.deep.equal(["range 0.3%", "bins 0.3%"]);
      for (const chart of charts) {
        const rows = chart.trimEnd().split("\n").slice(-5);
        expect(rows.map((row) => row[0]).join("")).to.equal("  >  ");
        // Only the base token is above the price, and only the quote token below it.
        expect(rows.map((row) => [row.includes("█"), row.includes("░")].join())).to.deep.equal([
          "true,false",
          "true,false",
          "true,true",
          "false,true",
          "false,true",
        ]);
      }
    });
  });

  describe("trading", () => {
    it("quotes without a key, and a swap gets the quote", async () => {
      // The pool's one position has L = 50 / (1/√20 − 1/√39.9574) = 764.4, so 0.997 buys 19.94 / (1 + 0.997 × √20 / L).
      const { amountOut } = await json("quote 1 wbtc weth");
      expect(Number(amountOut.value)).to.be.closeTo(19.8244, 1e-4);
      expect(await moves("swap 1 wbtc weth", "WBTC", "WETH")).to.deep.equal([-(10n ** 8n), BigInt(amountOut.units)]);
    });

    it("buys an exact amount through two pools, for someone else", async () => {
      const { route, limit, amountIn } = await json(
        `swap 1,000.25 WETH DAI --exact-out --slippage 1% --recipient ${BOB}`,
      );
      expect(await balance("DAI", BOB)).to.equal(parseEther("1000.25"));
      expect(route.map(({ amountOut }) => amountOut.token.symbol)).to.deep.equal(["USDC", "DAI"]);
      expect(limit.units).to.equal(String((BigInt(amountIn.units) * 101n) / 100n));
    });

    it("sells the coin, and wraps and unwraps it", async () => {
      expect((await moves("swap 1 ETH USDC", "USDC"))[0]).to.be.within(2_980_000_000n, 2_991_000_000n);
      expect(await moves("wrap 2", "wrappedNative")).to.deep.equal([parseEther("2")]);
      expect(await moves("unwrap .5", "wrappedNative")).to.deep.equal([parseEther("-0.5")]);
    });

    it("shows exact balances", async () => {
      const { balances } = await json("balances");
      expect(balances.map(({ token }) => token.symbol).join()).to.equal("ETH,WETH,USDC,DAI,WBTC,TICK,WCOIN");
      expect(balances[0].units).to.equal(String(await sandbox.provider.getBalance(ADMIN)));
      expect(balances[2].units).to.equal(String(await balance("USDC")));
      expect(await text(`balances eth --owner ${BOB.toLowerCase()}`)).to.match(/^ETH +10000 /m);
    });
  });

  describe("position", () => {
    const open = async () => (await json("position open WETH USDC --min 2500 --max 3500 --amount 10 WETH")).id;
    const ids = async (owner = ADMIN) => (await json(`position list --owner ${owner}`)).map(({ id }) => id);

    it("opens, adds, reduces and closes", async () => {
      // L = 10 / (1/√3,000 − 1/√3,505.1709) = 7,316.32765, which takes L × (√3,000 − √2,497.4151) USDC.
      const [weth, usdc] = await moves(
        "position open WETH USDC --min 2500 --max 3500 --amount 10 WETH",
        "WETH",
        "USDC",
      );
      expect(weth).to.be.closeTo(parseEther("-10"), 10n ** 6n);
      expect(usdc).to.be.closeTo(parseUnits("-35104.5583", 6), 100n);

      const id = (await ids()).at(-1);
      const listed = await text("position list");
      expect(listed).to.match(/yes\n +Range +2497\.42 to 3505\.17\n +Holds +10 WETH \+ 35104\.56 USDC\n +Fees +none/);
      expect(listed).to.include(`Position ${id} in WETH/USDC range 0.3%`).and.not.match(/.{81}/);
      expect((await moves(`position add ${id} --amount 2 weth`, "WETH"))[0]).to.be.closeTo(parseEther("-2"), 10n ** 6n);
      expect((await moves(`position reduce ${id} 25%`, "WETH"))[0]).to.be.closeTo(parseEther("3"), 10n ** 6n);
      expect((await moves(`position close ${id}`, "WETH"))[0]).to.be.closeTo(parseEther("9"), 10n ** 6n);
      expect(await ids()).to.not.include(id);
    });

    it("claims the providers' nine tenths of a fee", async () => {
      const id = (await json("position list")).find(({ pool }) => pool.price.base.symbol === "WBTC").id;
      await text("swap 1 WBTC WETH");
      expect((await moves(`position claim ${id}`, "WBTC"))[0]).to.be.closeTo(parseUnits("0.0027", 8), 1n);
    });

    it("transfers", async () => {
      const id = await open();
      await text(`position transfer ${id} ${BOB}`);
      expect(await ids(BOB)).to.deep.equal([id]);
    });

    it("takes an id too large for a JavaScript number's fifteen safe digits", async () => {
      await text("pool create WETH DAI --price 3000");
      const { id } = await json("position open WETH DAI --amount 1 WETH 3,000.5 DAI");
      expect(id).to.have.lengthOf(16);
      expect((await moves(`position close ${id}`, "WETH"))[0]).to.be.closeTo(parseEther("1"), 10n ** 6n);
    });
  });

  describe("bins", () => {
    for (const mode of ["static", "right", "left", "both"]) {
      it(`adds, lists and removes ${mode} bins`, async () => {
        const { id } = await json(`bins add WETH USDC --min 2995 --max 2995 --amount 500 USDC --mode ${mode}`);
        expect(await text("bins list")).to.match(
          new RegExp(`2991.71 to 3000.7\n +Bins +1 ${mode}\n +Holds +(500|499\\.9+\\d*) USDC`),
        );
        expect((await moves(`bins remove ${id} 40%`, "USDC"))[0]).to.be.closeTo(200_000_000n, 5n);
        expect((await moves(`bins remove ${id}`, "USDC"))[0]).to.be.closeTo(300_000_000n, 5n);
      });
    }

    it("adds to a position, and transfers it", async () => {
      await text("bins add WETH USDC --id 1 --min 3100 --max 3120 --amount 2 WETH --shape bell");
      await text(`bins transfer 1 ${BOB}`);
      expect(await BinPositions__factory.connect(sandbox.addresses.positions, sandbox.provider).ownerOf(1)).to.equal(
        BOB,
      );
      const [{ amounts }] = await json(`bins list --owner ${BOB}`);
      expect(Number(amounts[0].value)).to.be.closeTo(32, 1e-6);
    });
  });

  describe("lock", () => {
    it("creates, extends, merges and withdraws", async () => {
      expect(await moves("lock create 1_000 1year", "baseToken")).to.deep.equal([parseEther("-1000")]);
      // A year gives 1.5 votes for each token, and each further year 1.5 times as many.
      expect(Number((await json("lock list")).votes)).to.be.closeTo(1_500, 0.1);
      await text("lock extend 0 --by 12months --add 1000");
      expect(await escrow().getVotes(ADMIN)).to.be.closeTo(parseEther("4500"), parseEther("0.5"));

      const soon = new Date(Date.now() + 40 * DAY * 1_000).toISOString().slice(0, 10);
      await text(`lock create 500 --until ${soon}`);
      expect(await text("lock list")).to.match(new RegExp(`^ 1 +500 TICK .* ${soon} 00:0\\d UTC$`, "m"));
      await text("lock merge 0 1");
      await wait(2 * YEAR + DAY);
      expect(await moves("lock withdraw 0", "baseToken")).to.deep.equal([parseEther("2500")]);
    });

    it("sweeps and claims the protocol's tenth of a fee", async () => {
      await text("lock create 1000 1year");
      await wait(7 * DAY);
      await swapInRange("10_000 USDC WETH");
      expect(await text("lock sweep")).to.match(/Swept +3 USDC/);
      await wait(7 * DAY);
      expect(await text("lock list")).to.match(/Fees to claim +3 USDC/);
      expect(await moves("lock claim", "USDC")).to.deep.equal([3_000_000n]);
    });
  });

  describe("admin", () => {
    it("adds and removes tiers", async () => {
      await text("admin add-tier 0.25%");
      await text("admin remove-tier 2bps");
      const spacings = (await clamm().getFeeTiers()).map(({ tickSpacing }) => tickSpacing);
      expect([...spacings]).to.have.members([1n, 5n, 10n, 25n, 30n, 100n]);
      expect(await text("admin show"))
        .to.include("0.25% at spacing 25")
        .and.include("(distributor)");
    });

    it("adds an untimed tier, and starts the clock of one of its pools after a warning", async () => {
      const pool = "WETH USDC --fee 0.25%";
      await text("admin add-tier 0.25% --untimed");
      await text(`pool create ${pool} --price 3000`);
      expect(await text("admin show")).to.match(/0.3% at spacing 30, timed.*0.25% at spacing 25, untimed/s);
      expect((await json("admin show")).range.untimedTiers).to.deep.equal([{ fee: "0.25%", tickSpacing: 25 }]);
      expectRefusal(await tickwork("admin add-tier 0.25%", sandbox.place), "with `tickwork admin remove-tier`");

      expect((await tickwork(`admin start-clock ${pool} --dry-run`, sandbox.place)).stderr).to.match(
        /^Warning: A clock can never be stopped.*more gas/,
      );
      expect(await text(`pool show ${pool}`)).to.match(/Clock +untimed/);
      expect(await json(`admin start-clock ${pool}`)).to.include({ sent: true, wasUntimed: true });
      expect((await json(`pool show ${pool}`))[0].keepsTime).to.equal(true);
      expect(await text(`admin start-clock ${pool}`)).to.include("keeps time already");
    });

    it("sets the protocol's share and its receiver", async () => {
      await text("admin set-protocol-fee 20% --update-pools");
      await text(`admin set-fee-receiver ${CAROL} --engine bins`);
      expect([await clamm().getProtocolFee(), await factory().protocolFeeRatioD3()]).to.deep.equal([
        2n * 10n ** 11n,
        200n,
      ]);
      expect(await factory().protocolFeeReceiver()).to.equal(CAROL);
      await swapInRange("10_000 USDC WETH");
      expect(await text("lock sweep")).to.match(/Swept +6 USDC/);
    });

    it("hands the role to the timelock", async () => {
      await text("admin transfer Timelock");
      const { timelock } = sandbox.addresses;
      expect([await clamm().getAdmin(), await factory().owner()]).to.deep.equal([timelock, timelock]);
    });

    it("hands it on after a proposal only once that is reviewed, however the timelock is named", async () => {
      const { governor, timelock } = sandbox.addresses;
      await text("lock create 2000 1year");
      await wait(1);
      await EscrowGovernor__factory.connect(governor, await sandbox.provider.getSigner()).propose(
        [BOB],
        [0],
        ["0x"],
        "",
      );
      for (const name of ["timelock", timelock.toLowerCase()]) {
        expectRefusal(await tickwork(`admin transfer ${name}`, sandbox.place), "set --reviewed-proposals to 1");
      }
      await text("admin transfer timelock --reviewed-proposals 1");
      expect(await clamm().getAdmin()).to.equal(timelock);
    });

    it("upgrades a deployment made with --upgradeable after a warning, and can go back within a generation", async () => {
      await text("deploy --fresh --upgradeable --protocol-fee 5%");
      await text("admin upgrade");
      const addresses = addressesIn(sandbox.place.folder);
      for (const flags of ["--dry-run", `--dry-run --implementation ${addresses.clammImplementation}`]) {
        const { stderr } = await tickwork(`admin upgrade ${flags}`, sandbox.place);
        expect(stderr.match(/^Warning: An upgrade is one-way/gm), flags).to.have.lengthOf(1);
      }
      const slot = "0x360894a13ba1a3210667c828492db98dca3e2076cc3735a920a3ca505d382bbc";
      const code = async () => getAddress(dataSlice(await sandbox.provider.getStorage(addresses.clamm, slot), 12));
      expect(await code()).to.equal(addresses["upgrade1.clammImplementation"]);
      expect((await json("admin show")).range).to.include({ protocolFee: "5%", implementation: await code() });
      await text(`admin upgrade --implementation ${addresses.clammImplementation}`);
      expect(await code()).to.equal(addresses.clammImplementation);
    });
  });

  describe("deploy", () => {
    it("changes nothing when it is done", async () => {
      const state = async () => [await sandbox.provider.getBlockNumber(), readFileSync(recordIn(sandbox.place.folder))];
      const before = await state();
      expect(await text("deploy")).to.include("already, so nothing was sent");
      expect(await state()).to.deep.equal(before);
    });

    it("shows the choices of the deployment that it finishes, and with --fresh finishes only the same", async () => {
      const path = recordIn(sandbox.place.folder);
      writeFileSync(path, readFileSync(path, "utf8").replace('"isComplete": true', '"isComplete": false'));
      for (const line of ["deploy", "deploy --fresh --sandbox"]) {
        expect(await text(`${line} --dry-run`)).to.match(/^Finish deploying.*share +10%.*Sandbox +test tokens/s);
      }
      expect(await text("deploy --fresh --dry-run"))
        .to.match(/^Deploy Tickwork.*share +0%/s)
        .and.not.include("Sandbox");
    });

    it("makes a sandbox's tiers and pools untimed with --untimed, which a timed record refuses", async () => {
      expectRefusal(await tickwork("deploy --untimed", sandbox.place), "has --untimed false");
      expect(await text("deploy --fresh --dry-run")).to.match(/Tiers +timed/);
      expect(await text("deploy --fresh --sandbox --untimed --dry-run")).to.match(/Tiers +untimed/);
      await text("deploy --fresh --sandbox --untimed");
      expect((await json("admin show")).range.untimedTiers).to.have.lengthOf(6);
      expect((await json("pool show WETH USDC --engine range"))[0].keepsTime).to.equal(false);
    });

    it("keeps the record that --fresh replaces, and writes none in a dry run", async () => {
      const path = recordIn(sandbox.place.folder);
      const old = readFileSync(path, "utf8");
      expect(await json("deploy --fresh --dry-run")).to.include({ sent: false, remaining: STEP_COUNTS.deployment });
      expect([readFileSync(path, "utf8"), existsSync(`${path}.bak`)]).to.deep.equal([old, false]);
      expect((await json("deploy --fresh")).contracts.clamm).to.not.equal(sandbox.addresses.clamm);
      expect(readFileSync(`${path}.bak`, "utf8")).to.equal(old);
    });
  });

  describe("node", () => {
    async function expectFunded({ folder, url, printed }, account: string) {
      const place = { folder, env: { RPC_URL: url } };
      const { owner, balances } = await jsonOf("balances TICK DAI", place);
      // Of its 10,000,000 DAI, the sandbox puts 1,000,000 into a pool and 42,680 into offers.
      expect([owner, ...balances.map(({ value }) => Math.round(value))]).to.deep.equal([account, 500_000, 4_478_660]);
      expect(printed.stdout).to.match(new RegExp(`Account +${account}.*\n +Admin +${ADMIN}`));
      await textOf("swap 1.5 WETH USDC", place);
    }

    it("leaves the record alone if its port is taken", async () => {
      const path = recordIn(sandbox.place.folder);
      const before = readFileSync(path, "utf8");
      const { code, stderr } = await start(`node --port ${new URL(sandbox.url).port}`, sandbox.place).ended;
      expect([code, readFileSync(path, "utf8")]).to.deep.equal([1, before]);
      expect(stderr).to.match(/^Error: Port \d+ is taken.*\n$/);
    });

    it("keeps another deployment's record, funds the account of a key, and stops cleanly on Ctrl-C", async () => {
      const { folder } = sandbox.place;
      await text("deploy --fresh");
      cpSync(recordIn(folder), join(folder, "other.json"));
      for (const [key, warnings] of [
        ["11".repeat(32), /^Warning: .*31337.json.bak.\n$/],
        ["11", /^Warning: PRIVATE_KEY is not a valid key.*\n$/],
      ] as const) {
        writeFileSync(join(folder, ".env"), `PRIVATE_KEY=${key}`);
        const node = await startNode(folder);
        if (key.length === 64) await expectFunded(node, new Wallet(key).address);
        node.child.kill("SIGINT");
        const { code, stderr } = await node.ended;
        expect(code).to.equal(0);
        expect(stderr).to.match(warnings);
        expect(readFileSync(`${recordIn(folder)}.bak`)).to.deep.equal(readFileSync(join(folder, "other.json")));
      }
    });
  });
});
