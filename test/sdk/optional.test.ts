import { expect } from "chai";
import { id, toQuantity, Wallet } from "ethers";
import { ethers } from "hardhat";
import * as sdk from "../../sdk";
import { learnOfFaucet, SUPPLY } from "../support/add-ons";
import { STEP_COUNTS } from "../support/deployments";
import { NODE_KEY, revertAfterEach, useAnvil } from "../support/processes";
import { rejects, throws } from "../support/sdk/refusals";

const GOVERNANCE = ["governor", "timelock"];
const INCENTIVES = ["binFarms", "rewards"];

describe("Optional contracts", () => {
  const anvil = useAnvil();
  const signer = () => new Wallet(NODE_KEY, anvil.provider);
  let finished: sdk.DeploymentRecord;
  let stored: sdk.DeploymentRecord;

  const save = (record) => void (stored = record);
  const prepare = (options = {}, by = signer()) => sdk.prepareAddition(by, { record: stored, save, ...options });
  const add = async (options = {}, by = signer()) => (await prepare(options, by)).send();
  const connect = () => sdk.connectRecord(signer(), stored);
  const forget = (...names: string[]) => names.forEach((name) => Reflect.deleteProperty(stored.contracts, name));
  const saveUntil = (isReached) => (record) => {
    save(record);
    if (isReached(record)) throw new Error("The power failed");
  };
  const stopOnce = (isReached) => rejects(add({ save: saveUntil(isReached) }), "RecordNotSaved");
  const expectKept = (before: sdk.DeploymentRecord) => {
    const { contracts, transactions, ...rest } = before;
    expect(stored).to.deep.include(rest);
    expect(stored.contracts).to.deep.include(contracts);
    expect(stored.transactions).to.deep.include(transactions);
  };

  async function funded(seed: string) {
    const wallet = new Wallet(id(seed), anvil.provider);
    await anvil.provider.send("anvil_setBalance", [wallet.address, toQuantity(10n ** 18n)]);
    return wallet;
  }

  before(async () => {
    finished = await (await sdk.prepareDeployment(signer(), { save, protocol: { upgradeable: true } })).send();
  });
  revertAfterEach(anvil);
  beforeEach(() => (stored = structuredClone(finished)));

  describe("in an exchange", () => {
    it("are there if the deployment has them", async () => {
      const exchange = await connect();
      expect(await sdk.requireContract(exchange, "governor").timelock()).to.equal(stored.contracts.timelock.address);
      expect(await exchange.contracts.timelock.getMinDelay()).to.equal(2n * 86_400n);
      expect(exchange.addresses.governor).to.equal(stored.contracts.governor.address);
      expect(sdk.missingContracts(stored)).to.deep.equal([]);
    });

    it("may be absent, and using one then names the command that adds it", async () => {
      forget(...GOVERNANCE);
      const exchange = await connect();
      for (const each of [exchange.contracts, exchange.addresses]) expect(each).to.not.have.any.keys(GOVERNANCE);
      await sdk.lock(exchange, { amount: "1", duration: "1 year" });
      const error = throws(() => sdk.requireContract(exchange, "timelock"), "MissingContract", "tickwork deploy --add");
      expect([error.sentence, error.contract]).to.deep.equal(["This deployment has no timelock.", "timelock"]);
      expect(sdk.missingContracts(stored)).to.deep.equal(GOVERNANCE);
    });

    it("are refused by name if they are no address, or no contract of Tickwork's", async () => {
      const exchange = await connect();
      const deployment = { ...exchange.addresses, governor: "0x12" };
      await rejects(sdk.connectExchange(signer(), deployment), "InvalidOption", "deployment.governor must be");
      throws(() => sdk.requireContract(exchange, "toString" as never), "InvalidOption", "must be one of clamm,");
    });

    it("may be paid if they are governance's, and not otherwise", async () => {
      learnOfFaucet();
      await add();
      const exchange = await connect();
      for (const name of GOVERNANCE) {
        await sdk.setFeeReceiver(exchange, { receiver: exchange.addresses[name] });
        expect((await sdk.getAdministration(exchange)).bins.feeReceiver).to.equal(exchange.addresses[name]);
      }
      await rejects(sdk.setFeeReceiver(exchange, { receiver: stored.contracts.faucet.address }), "InvalidRecipient");
    });

    it("let transferAdmin count the proposals, whichever of the two it is told of", async () => {
      const { governor, timelock, ...core } = (await connect()).addresses;
      const transfer = async (optional, reviewedProposals) =>
        sdk.transferAdmin(await sdk.connectExchange(signer(), { ...core, ...optional }), {
          recipient: timelock,
          reviewedProposals,
        });
      await rejects(transfer({ governor, timelock }, 1), "UnreviewedProposals", "count of proposals is 0");
      await rejects(transfer({ governor }, 1), "UnreviewedProposals");
      await rejects(transfer({ timelock }, 0), "MissingContract", "has no governor");
      expect((await transfer({ governor, timelock }, 0)).engines).to.deep.equal(["range", "bins"]);
    });
  });

  describe("are added to a finished record", () => {
    it("only on request, by any account, and with nothing else changed", async () => {
      learnOfFaucet();
      const nonce = await signer().getNonce();
      expect(await (await sdk.prepareDeployment(signer(), { record: stored, save })).send()).to.deep.equal(finished);
      expect(sdk.missingContracts(stored)).to.deep.equal(["faucet"]);

      const stranger = await funded("a stranger");
      const job = await prepare({}, stranger);
      expect([job.contracts, job.remaining, job.total]).to.deep.equal([["faucet"], 3, 3]);
      await job.send();
      expectKept(finished);
      const exchange = await connect();
      expect(await exchange.contracts["faucet"].balanceOf(exchange.addresses.escrow)).to.equal(SUPPLY);

      const again = await prepare({}, stranger);
      expect([again.contracts, again.remaining, await again.send()]).to.deep.equal([[], 0, stored]);
      expect([await signer().getNonce(), await stranger.getNonce()]).to.deep.equal([nonce, 3]);
    });

    it("by name, with the recorded rules and no role handed over", async () => {
      learnOfFaucet();
      forget(...GOVERNANCE);
      const before = structuredClone(stored);
      await add({ contracts: [" Timelock "] });
      expectKept(before);
      expect(sdk.missingContracts(stored)).to.deep.equal(["faucet"]);

      const exchange = await connect();
      const { governor, timelock } = exchange.contracts;
      expect(governor.target).to.not.equal(finished.contracts.governor.address);
      expect([await governor.timelock(), await governor.token(), await governor.votingPeriod()]).to.deep.equal([
        timelock.target,
        exchange.addresses.escrow,
        7n * 86_400n,
      ]);
      expect((await sdk.getAdministration(exchange)).range.admin).to.equal(signer().address);

      await add();
      expect([stored.additions, sdk.missingContracts(stored)]).to.deep.equal([2, []]);
    });

    for (const when of ["before", "after"]) {
      it(`once, if it dies just ${when} each save, and the exchange works without them meanwhile`, async () => {
        learnOfFaucet();
        const nonce = await signer().getNonce();
        const seen = new Set();
        function saveOrDie(record: sdk.DeploymentRecord) {
          const [step, { hash, block }] = Object.entries(record.transactions).at(-1);
          const state = [step, !hash, !block, Object.keys(record.contracts)].join();
          const dies = !seen.has(state);
          if (when === "after" || !dies) save(record);
          if (dies && seen.add(state)) throw new Error("The power failed");
        }
        while (!stored.additions) {
          expect((await connect()).contracts).to.not.have.property("faucet");
          await add({ save: saveOrDie }).catch(({ code }) => expect(code).to.equal("RecordNotSaved"));
        }
        // Three steps are each saved when planned, sent and mined. Then there are two contracts, and the end.
        expect(seen.size).to.equal(12);
        expect(await signer().getNonce()).to.equal(nonce + 3);
        expect((await connect()).contracts).to.have.property("faucet");
        expectKept(finished);
      });
    }

    it("wholly, once begun, even if the next run names another", async () => {
      learnOfFaucet();
      await stopOnce(({ contracts }) => contracts["addition1.faucetHelper"]);
      const job = await prepare({ contracts: ["governor"] });
      expect([job.contracts, job.remaining, stored.adding]).to.deep.equal([["faucet"], 2, ["faucet"]]);
      expect(await job.send()).to.not.have.property("adding");
    });

    it("anew by another account than the one that stopped", async () => {
      learnOfFaucet();
      await stopOnce(({ contracts }) => contracts["addition1.faucet"]);
      await add({}, await funded("a stranger"));
      const { contracts, addresses } = await connect();
      expect(addresses["faucet"]).to.not.equal(stored.contracts["addition1.faucet"].address);
      expect([stored.additions, await contracts["faucet"].totalSupply()]).to.deep.equal([2, SUPPLY]);
    });

    it("again after a reorganisation, without losing the steps of an upgrade in between", async () => {
      learnOfFaucet();
      const snapshot = await anvil.provider.send("evm_snapshot", []);
      await stopOnce(({ contracts }) => contracts["addition1.faucet"]);
      await anvil.provider.send("evm_revert", [snapshot]);
      await (await sdk.prepareUpgrade(signer(), { record: stored, save, onWarning() {} })).send();
      const upgrade = Object.entries(stored.transactions).filter(([step]) => step.startsWith("upgrade1."));

      await add();
      expect(upgrade).to.have.lengthOf(STEP_COUNTS.upgrade);
      expect(stored.transactions).to.deep.include(Object.fromEntries(upgrade));
      expect(await (await connect()).contracts["faucet"].totalSupply()).to.equal(SUPPLY);
    });

    it("never to one that is unfinished, stale or has half of a pair, and never under an unknown name", async () => {
      const nonce = await signer().getNonce();
      await rejects(prepare({ contracts: ["router"] }), "InvalidOption", 'one of "governor", "timelock"');
      await rejects(prepare({ record: { ...stored, isComplete: false } }), "NoDeployment", "is not finished");
      forget("governor");
      await rejects(prepare(), "MalformedRecord", "it has a timelock, but no governor");
      forget("timelock");
      await anvil.provider.send("anvil_setCode", [stored.contracts.escrow.address, "0x"]);
      await rejects(prepare(), "StaleRecord", "its escrow");
      expect(await signer().getNonce()).to.equal(nonce);
    });
  });

  describe("that are the incentives", () => {
    const listOwner = async () => (await sdk.getAdministration(await connect())).farmList?.owner;
    const handOver = async () => {
      const exchange = await sdk.connectRecord(signer(), stored, { onWarning() {} });
      await sdk.transferAdmin(exchange, { recipient: stored.contracts.timelock.address });
    };
    beforeEach(() => {
      forget(...INCENTIVES);
      for (const step of INCENTIVES) Reflect.deleteProperty(stored.transactions, step);
    });

    it("come together, say from which block their logs are, and are recorded as they were created", async () => {
      const without = await connect();
      throws(() => sdk.requireContract(without, "rewards"), "MissingContract", "tickwork deploy --add");
      expect([await listOwner(), without.incentivesBlock]).to.deep.equal([undefined, without.firstBlock]);
      await anvil.provider.send("anvil_mine", [5]);
      const lastBlock = await anvil.provider.getBlockNumber();

      const job = await prepare({ contracts: ["rewards"], onWarning: expect.fail }, await funded("a stranger"));
      expect([job.contracts, job.total]).to.deep.equal([INCENTIVES, 2]);
      await job.send();
      const { addresses, firstBlock, incentivesBlock } = await connect();
      expect([firstBlock, incentivesBlock]).to.deep.equal([without.firstBlock, lastBlock]);
      expect(await listOwner()).to.equal(signer().address);

      let gasUsed = 0n;
      for (const name of INCENTIVES) {
        const { source, args, address } = stored.contracts[name];
        const sent = await anvil.provider.getTransaction(stored.transactions[`addition1.${name}`].hash);
        const { data } = await (await ethers.getContractFactory(source)).getDeployTransaction(...args);
        expect([sent.data, addresses[name]]).to.deep.equal([data, address]);
        gasUsed += (await sent.wait()).gasUsed;
      }
      expect(job.gas).to.be.within(gasUsed, (gasUsed * 12n) / 10n);
    });

    for (const order of ["before", "after", "in the middle of"]) {
      it(`leave the list with the timelock, if they come ${order} a hand-over`, async () => {
        if (order === "before") await add();
        if (order === "in the middle of") await stopOnce(({ contracts }) => contracts["addition1.rewards"]);
        await handOver();
        await add();
        expect(await listOwner()).to.equal(stored.contracts.timelock.address);
      });
    }

    it("resume between the two", async () => {
      const nonce = await signer().getNonce();
      await stopOnce(({ contracts }) => contracts["addition1.binFarms"]);
      expect((await connect()).addresses).to.not.have.any.keys(INCENTIVES);
      await add();
      expect(await sdk.requireContract(await connect(), "rewards").binFarms()).to.equal(
        stored.contracts.binFarms.address,
      );
      expect(await signer().getNonce()).to.equal(nonce + 2);
    });
  });

  it("are all part of a new deployment", async () => {
    learnOfFaucet();
    await (await sdk.prepareDeployment(signer(), { save })).send();
    expect((await connect()).addresses).to.include.keys("faucet", ...GOVERNANCE, ...INCENTIVES);
  });
});
