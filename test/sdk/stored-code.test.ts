import { expect } from "chai";
import { ContractFactory, dataLength, getAddress, keccak256 } from "ethers";
import { artifacts } from "hardhat";
import { prepareAddition, prepareDeployment, prepareUpgrade, type DeploymentRecord } from "../../sdk";
import { BinPool__factory, StagedBinFactory__factory } from "../../typechain-types";
import { describeInFullRun } from "../support/full-run";
import { useAnvil } from "../support/processes";

/** At Amsterdam's 1,530 gas a byte, this much stays under the 50 million that nodes will estimate. */
const MOST_BYTES = 24_576;

const creationsIn = (frame) => [
  ...(frame.type.startsWith("CREATE") ? [frame] : []),
  ...(frame.calls ?? []).flatMap(creationsIn),
];

describeInFullRun("The code that a deployment stores", () => {
  const anvil = useAnvil();
  const save = () => undefined;

  /** Every creation of each step, however deep, as the node traces it. */
  async function creationsBy({ transactions }: DeploymentRecord) {
    const steps = new Map();
    for (const [step, { hash }] of Object.entries(transactions)) {
      steps.set(
        step,
        creationsIn(await anvil.provider.send("debug_traceTransaction", [hash, { tracer: "callTracer" }])),
      );
    }
    return steps;
  }

  /** Also asserts that an explorer would match each contract to the source and the arguments in the record. */
  async function expectEachStepFits(record: DeploymentRecord, ...stepsWithCode: string[]) {
    const steps = await creationsBy(record);
    const bytesOf = (step: string) => steps.get(step).reduce((sum, { output }) => sum + dataLength(output), 0);
    for (const step of steps.keys()) expect(bytesOf(step), step).to.be.at.most(MOST_BYTES);
    for (const step of stepsWithCode) expect(bytesOf(step), step).to.be.above(10_000);

    const creations = [...steps.values()].flat();
    for (const [name, { address, source, args, codeHash }] of Object.entries(record.contracts)) {
      const { input, output } = creations.find(({ to }) => getAddress(to) === address);
      const { abi, bytecode } = await artifacts.readArtifact(source);
      const { data } = await new ContractFactory(abi, bytecode).getDeployTransaction(...args);
      expect([keccak256(input), keccak256(output)], name).to.deep.equal([keccak256(data), codeHash]);
    }
  }

  it("is at most 24,576 bytes a transaction, in a sandbox with a chosen floor", async () => {
    const protocol = { governance: { quorumFloor: 1n } };
    const job = await prepareDeployment(await anvil.provider.getSigner(), { protocol, sandbox: true, save });
    await expectEachStepFits(await job.send(), "clamm", "factory.poolCode", "governor");
  });

  it("is no more behind a proxy, in an upgrade, or in an addition", async () => {
    const signer = await anvil.provider.getSigner();
    let record = await (await prepareDeployment(signer, { protocol: { upgradeable: true }, save })).send();
    record = await (await prepareUpgrade(signer, { record, save, onWarning() {} })).send();
    delete record.contracts.governor;
    delete record.contracts.timelock;
    const addition = await prepareAddition(signer, { record, save });
    expect(JSON.parse(JSON.stringify(addition)).contracts).to.deep.equal(["governor", "timelock"]);
    record = await addition.send();
    await expectEachStepFits(record, "upgrade1.clammImplementation", "addition1.governor");
  });

  it("is finished from its record if a stranger stores the pools' code while it is stopped", async () => {
    const [signer, stranger] = await anvil.provider.listAccounts();
    let record: DeploymentRecord;
    function stopAfterFactory(saved: DeploymentRecord) {
      record = saved;
      if (saved.contracts.factory) throw new Error("Stopped.");
    }
    await expect((await prepareDeployment(signer, { save: stopAfterFactory })).send()).to.be.rejected;
    const factory = StagedBinFactory__factory.connect(record.contracts.factory.address, stranger);
    await (await factory.deployPoolCode(BinPool__factory.bytecode)).wait();

    const finished = await (await prepareDeployment(signer, { record, save })).send();
    expect((await creationsBy(finished)).get("factory.poolCode")).to.deep.equal([]);
    const address = await factory.poolImplementation();
    const codeHash = keccak256(await anvil.provider.getCode(address));
    expect(finished.contracts.binPoolImplementation).to.include({ address, codeHash });
  });
});
