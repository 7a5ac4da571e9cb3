import { expect } from "chai";
import { id, NonceManager, toQuantity, Wallet, ZeroHash } from "ethers";
import fc from "fast-check";
import * as sdk from "../../sdk";
import { expectDirectory, expectSentOnce, STEP_COUNTS, transactionsOf } from "../support/deployments";
import { NODE_KEY, revertAfterEach, useAnvil } from "../support/processes";
import { FIRST_SEED } from "../support/random/runs";
import { rejects } from "../support/sdk/refusals";
import { proxyTo, type Intercepted } from "../support/servers";

const TRANSACTIONS = STEP_COUNTS.deployment;
const { address: account } = new Wallet(NODE_KEY);

describe("A recorded deployment", () => {
  const anvil = useAnvil();
  revertAfterEach(anvil);
  const providers = [];
  let stored: sdk.DeploymentRecord;

  beforeEach(() => (stored = undefined));
  afterEach(async () => {
    providers.splice(0).forEach((provider) => provider.destroy());
    await anvil.provider.send("evm_setAutomine", [true]);
    await anvil.provider.send("anvil_dropAllTransactions", []);
    await anvil.provider.send("anvil_setNextBlockBaseFeePerGas", [toQuantity(10n ** 9n)]);
  });

  const save = (record: sdk.DeploymentRecord) => void (stored = record);
  const signer = () => new Wallet(NODE_KEY, anvil.provider);
  const prepare = (options = {}, by = signer()) => sdk.prepareDeployment(by, { record: stored, save, ...options });
  const deploy = async (options = {}, by = signer()) => (await prepare(options, by)).send();
  const expectDone = (count = TRANSACTIONS) => expectSentOnce(anvil.provider, account, stored, count);

  async function behind(meddle: (request: Intercepted) => unknown, options = {}) {
    providers.push(await sdk.connectNode(await proxyTo(anvil.url, meddle), options));
    return new Wallet(NODE_KEY, providers.at(-1));
  }

  /** Fails once it has stored a record of which `isReached` holds. */
  const saveUntil = (isReached: (record: sdk.DeploymentRecord) => unknown) => (record: sdk.DeploymentRecord) => {
    save(record);
    if (isReached(record)) throw new Error("The power failed");
  };
  const stopOnce = (isReached: Parameters<typeof saveUntil>[0]) =>
    rejects(deploy({ save: saveUntil(isReached) }), "RecordNotSaved");

  /** Stops mining, and then the deployment once it has sent its first transaction, which this gives. */
  async function stopUnmined() {
    await anvil.provider.send("evm_setAutomine", [false]);
    await stopOnce(({ transactions }) => transactions.positionsModule.hash);
    return anvil.provider.getTransaction(stored.transactions.positionsModule.hash);
  }

  async function expectToFinish() {
    await anvil.provider.send("evm_setAutomine", [true]);
    await deploy();
    await expectDone();
  }

  it("keeps its choice of untimed tiers when it is resumed, and takes an older record's to be timed", async () => {
    const stop = saveUntil(({ contracts }) => contracts.clamm);
    await rejects(deploy({ protocol: { untimed: true }, save: stop }), "RecordNotSaved");
    await rejects(deploy({ protocol: { untimed: false } }), "InvalidOption", "has untimed true, and not false");
    const older = { ...stored, options: { ...stored.options, untimed: undefined } };
    await rejects(deploy({ record: older, protocol: { untimed: true } }), "InvalidOption", "has untimed false");

    const { range } = await sdk.getAdministration(await sdk.connectRecord(signer(), await deploy()));
    expect(range.untimedTiers).to.have.lengthOf(6);
  });

  describe("is costed", () => {
    for (const [kind, options, count] of [
      ["as it is by default", {}, TRANSACTIONS],
      [
        "with every step",
        { sandbox: true, protocol: { upgradeable: true, handToTimelock: true } },
        STEP_COUNTS.sandbox + 4,
      ],
      ["with untimed tiers", { sandbox: true, protocol: { untimed: true } }, STEP_COUNTS.sandbox],
    ] as const) {
      it(`${kind}, at no less than its gas and at most a tenth more`, async () => {
        const job = await prepare(options);
        expect([job.remaining, job.total, stored, await signer().getNonce()]).to.deep.equal([
          count,
          count,
          undefined,
          0,
        ]);
        await Promise.all([job.send(), job.send()]);
        await expectDone(count);
        await expectDirectory(anvil.provider, stored);
        const receipts = await Promise.all((await transactionsOf(anvil.provider, account)).map((sent) => sent.wait()));
        const used = receipts.reduce((sum, { gasUsed }) => sum + gasUsed, 0n);
        expect(job.gas).to.be.within(used, (used * 11n) / 10n);
      });
    }

    it("against the balance, before anything is sent", async () => {
      const { gasCost } = await prepare();
      await anvil.provider.send("anvil_setBalance", [account, toQuantity(gasCost.units - 1n)]);
      await rejects(prepare(), "BalanceTooLow", `The ${TRANSACTIONS} transactions need up to`);
    });
  });

  describe("sends everything once", () => {
    for (const when of ["before", "after"]) {
      it(`if it dies just ${when} each save of a creation, of a call and of its end`, async () => {
        // A record is told from the others by its steps, and by what it knows of the last.
        const seen = new Set();
        function saveOrDie(record: sdk.DeploymentRecord) {
          const [step, { hash, block }] = Object.entries(record.transactions).at(-1);
          const stage = [step, !hash, !block, Object.keys(record.contracts).length, record.isComplete].join();
          const dies = ["factory", "factory.setReceiver"].includes(step) && !seen.has(stage);
          if (when === "after" || !dies) save(record);
          if (dies && seen.add(stage)) throw new Error("The power failed");
        }
        while (!stored?.isComplete) {
          await deploy({ save: saveOrDie }).catch(({ code }) => expect(code).to.equal("RecordNotSaved"));
        }
        // Each is saved when it is planned, sent and mined. Then come the contract, or the end.
        expect(seen.size).to.be.at.least(8);
        await expectDone();
      });
    }

    it("through a node that limits, fails, garbles and hangs up", async () => {
      const faults = [
        ({ response }) => response.writeHead(429).end(),
        ({ response }) => response.writeHead(503).end("<html>"),
        ({ response }) => response.end('{"jsonrpc":'),
        ({ response }) => response.destroy(),
        ({ response, id }) =>
          response.end(JSON.stringify({ id, error: { code: -32005, message: "Rate limit reached" } })),
      ];
      const dice = fc.sample(fc.noBias(fc.nat(11)), { seed: FIRST_SEED, numRuns: 5_000 });
      let met = 0;
      let given = 0;
      const flaky = await behind(async (request) => {
        if (request.method === "eth_chainId") return;
        // A twelfth of the reads fail, and half of the transactions. Of those, half have reached the node.
        const die = dice.pop();
        const isSend = request.method === "eth_sendRawTransaction";
        if (isSend && die >= 3) given++;
        if (die >= (isSend ? 6 : 1)) return;
        if (die >= 3) await request.forward();
        faults[met++ % faults.length](request);
      });
      await deploy({}, flaky);
      await expectDone();
      expect(given, "transactions given to the node").to.equal(TRANSACTIONS);
      expect(met).to.be.above(2 * faults.length);
    });

    it("if a node that is behind knows nothing of a step that is to be confirmed", async () => {
      let isBehind = false;
      let sends = 0;
      const lagging = await behind(({ method, params, id, response }) => {
        if (method === "eth_sendRawTransaction") sends++;
        const isCount = method === "eth_getTransactionCount" && typeof params[1] === "string";
        if (!isBehind || !(isCount || /Receipt|ByHash/.test(method))) return;
        response.end(JSON.stringify({ id, result: isCount ? "0x0" : null }));
        if (isCount && params[1] === "pending") isBehind = false;
      });
      async function onProgress({ message }) {
        if (!message.startsWith("Waiting for")) return;
        isBehind = true;
        await anvil.provider.send("anvil_mine", [2]);
      }
      await deploy({ confirmations: 2, onProgress }, new NonceManager(lagging) as never);
      await expectDone();
      expect(sends).to.equal(TRANSACTIONS);
    });

    it("if the node stays away, and comes back later", async () => {
      const isAway = () => stored?.transactions.factory?.hash;
      const failing = await behind(({ response }) => isAway() && response.writeHead(502).end(), { patience: 1 });
      await rejects(deploy({}, failing), "NodeFailed", "502");
      await deploy();
      await expectDone();
    });

    it("if a transaction outlasts the timeout", async () => {
      await anvil.provider.send("evm_setAutomine", [false]);
      for (let run = 0; run < 2; run++)
        await rejects(deploy({ timeout: 1 }), "NodeFailed", "is not mined after 1 second");
      expect(await signer().getNonce("pending")).to.equal(1);
      await anvil.provider.send("evm_mine", []);
      await expectToFinish();
    });

    it("if the node has dropped a transaction", async () => {
      await stopUnmined();
      await anvil.provider.send("anvil_dropAllTransactions", []);
      await expectToFinish();
    });

    it("if a wallet has sent one again at a higher price", async () => {
      const { data, nonce, gasLimit, maxFeePerGas } = await stopUnmined();
      await signer().sendTransaction({ data, nonce, gasLimit, gasPrice: 3n * maxFeePerGas });
      await anvil.provider.send("evm_mine", []);
      await expectToFinish();
    });

    it("if gas has come to cost more than a waiting one offers", async () => {
      const { hash } = await stopUnmined();
      await anvil.provider.send("anvil_setNextBlockBaseFeePerGas", [toQuantity(10n ** 11n)]);
      await stopOnce(({ transactions }) => transactions.positionsModule.hash !== hash);
      await anvil.provider.send("evm_mine", []);
      expect(await signer().getNonce()).to.equal(1);
      await expectToFinish();
    });

    it("if a reorganisation undoes its last steps before they are confirmed", async () => {
      let snapshot = undefined;
      let waits = 0;
      const saveAndMark = async (record) => {
        save(record);
        if (record.contracts.escrow) snapshot ??= await anvil.provider.send("evm_snapshot", []);
      };
      async function onProgress({ message }) {
        if (message !== "Waiting for 2 confirmations") return;
        if (waits++ === 0) await anvil.provider.send("evm_revert", [snapshot]);
        await anvil.provider.send("anvil_mine", [10]);
      }
      await deploy({ save: saveAndMark, confirmations: 2, onProgress });
      expect(waits).to.equal(2);
      await expectDone();
    });
  });

  it("takes another nonce if the account has used the one that it had noted", async () => {
    await stopOnce(({ transactions }) => transactions.factory);
    await (await signer().sendTransaction({ to: account })).wait();
    const { range } = await sdk.getAdministration(await sdk.connectRecord(anvil.provider, await deploy()));
    expect([range.tiers.length, await signer().getNonce()]).to.deep.equal([6, TRANSACTIONS + 1]);
  });

  it("is finished only with the key, the options and the code that began it", async () => {
    await stopOnce(({ contracts }) => contracts.clamm);
    const nonce = await signer().getNonce();
    await rejects(prepare({}, new Wallet(id("another"), anvil.provider)), "NoSigner", `This was begun by ${account}`);
    await rejects(
      prepare({ protocol: { escrow: { symbol: "ve" } } }),
      "InvalidOption",
      'escrow.symbol "veTICK", and not "ve"',
    );
    await rejects(sdk.connectRecord(anvil.provider, stored), "NoDeployment", "is not finished");
    stored.transactions.adminModule.digests = [ZeroHash];
    await rejects(prepare(), "StaleRecord", "was begun with other code for adminModule");
    expect(await signer().getNonce()).to.equal(nonce);
  });

  it("builds its directory from the modules that it had sent, if it stops among them", async () => {
    await stopOnce(({ transactions }) => transactions.extrasModule?.hash);
    await stopOnce(({ transactions }) => transactions.moduleDirectory?.hash);
    await expectToFinish();
    await expectDirectory(anvil.provider, stored);
  });

  it("keeps what a user has added to its record", async () => {
    await stopOnce(({ contracts }) => contracts.clamm);
    Object.assign(stored, { note: "staging" });
    Object.assign(stored.contracts.clamm, { note: "verified" });
    await deploy();
    expect(stored).to.nested.include({ note: "staging", "contracts.clamm.note": "verified" });
  });

  describe("whose upgrade was stopped", () => {
    const upgrade = async (by = signer(), store = save) =>
      (await sdk.prepareUpgrade(by, { record: stored, save: store, onWarning() {} })).send();
    let snapshot: string;

    beforeEach(async () => {
      await deploy({ protocol: { upgradeable: true } });
      snapshot = await anvil.provider.send("evm_snapshot", []);
      await rejects(
        upgrade(
          signer(),
          saveUntil(({ transactions }) => transactions["upgrade1.viewsModule"]?.hash),
        ),
        "RecordNotSaved",
      );
    });

    async function expectUpgraded(number: number) {
      const { range } = await sdk.getAdministration(await sdk.connectRecord(anvil.provider, stored));
      expect([stored.upgrades, range.implementation]).to.deep.equal([
        number,
        stored.contracts[`upgrade${number}.clammImplementation`].address,
      ]);
    }

    it("finishes it", async () => {
      await upgrade();
      await expectUpgraded(1);
      await expectDirectory(anvil.provider, stored, "upgrade1.");
      expect(await signer().getNonce()).to.equal(TRANSACTIONS + 1 + STEP_COUNTS.upgrade);
    });

    it("is not stale after a reorganisation has undone that", async () => {
      await anvil.provider.send("evm_revert", [snapshot]);
      expect((await prepare()).remaining).to.equal(0);
      await upgrade();
      await expectUpgraded(1);
    });

    it("is upgraded anew by the next admin", async () => {
      const next = new Wallet(id("another"), anvil.provider);
      await anvil.provider.send("anvil_setBalance", [next.address, toQuantity(10n ** 18n)]);
      await sdk.transferAdmin(await sdk.connectRecord(signer(), stored), { recipient: next });
      await upgrade(next);
      await expectUpgraded(2);
    });
  });
});
