import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { expect } from "chai";
import { getAddress, Wallet } from "ethers";
import { connectRecord, getAdministration, parseRecord } from "../../sdk";
import { recordIn } from "../support/cli/node";
import { transactionsOf } from "../support/deployments";
import { NODE_KEY, runHardhat, runScript, useAnvil } from "../support/processes";
import { proxyTo, serve } from "../support/servers";

/** The script keeps its record in the checkout, so this is a chain that no developer has deployed to. */
const CHAIN_ID = 900_000_000_001;
const { address: account } = new Wallet(NODE_KEY);

/** An empty variable hides whatever a developer has in their own `.env`. */
const UNSET = Object.fromEntries(
  [...readFileSync(".env.example", "utf8").matchAll(/^(\w+)=/gm)].map(([, name]) => [name, ""]),
);

describe("The deploy script", () => {
  const anvil = useAnvil("--chain-id", `${CHAIN_ID}`);
  const record = () => parseRecord(readFileSync(recordIn(".", CHAIN_ID)));
  const deploy = (env, network = "custom") =>
    runScript("scripts/deploy.ts", network, { ...UNSET, RPC_URL: anvil.url, PRIVATE_KEY: NODE_KEY, ...env });

  async function deployed(env) {
    const { failed, stdout, stderr } = await deploy({ PRIVATE_KEY: NODE_KEY.slice(2), ...env });
    expect(failed, stderr).to.equal(false);
    const addresses = Object.fromEntries([...stdout.matchAll(/^(\w+) +(0x\w{40})$/gm)].map((line) => line.slice(1)));
    const { range } = await getAdministration(await connectRecord(anvil.provider, record()));
    const untimed = range.untimedTiers.length;
    return { ...addresses, admin: range.admin, upgradeable: range.implementation !== undefined, untimed };
  }

  after(() => {
    const names = existsSync("deployments") ? readdirSync("deployments") : [];
    for (const name of names.filter((each) => each.startsWith(`${CHAIN_ID}.`))) rmSync(`deployments/${name}`);
  });

  const failures = [
    ["a malformed key", { PRIVATE_KEY: NODE_KEY.slice(0, -1) }, "custom", "PRIVATE_KEY is not a valid key"],
    ["an account without coin", { PRIVATE_KEY: "11".repeat(32) }, "custom", "has 0 ETH"],
    ["a node that is not Sepolia", {}, "sepolia", "chain id 11155111"],
    ["an unclear UPGRADEABLE", { UPGRADEABLE: "maybe" }, "custom", "UPGRADEABLE must be true or false"],
    ["a key in the place of a token", { BASE_TOKEN: NODE_KEY }, "custom", "BASE_TOKEN must be an address"],
  ] as const;
  for (const [what, env, network, cause] of failures) {
    it(`names ${what}, without a stack trace or the key`, async () => {
      const { failed, stdout, stderr } = await deploy(env, network);
      expect(failed).to.equal(true);
      expect(stdout + stderr)
        .to.include(cause)
        .and.not.include(NODE_KEY.slice(2, 20))
        .and.not.include("    at ");
    });
  }

  it("keeps the node's URL to itself if the node fails while the options are checked", async () => {
    const url = await proxyTo(
      anvil.url,
      ({ method, response }) => method === "eth_getCode" && response.writeHead(403).end(),
    );
    const { stderr } = await deploy({ RPC_URL: `${url}/secret`, BASE_TOKEN: account });
    expect(stderr).to.include("403 Forbidden").and.not.include("secret");
  });

  it("leaves the whole protocol on a node, changes nothing when run again, and follows its settings", async () => {
    const first = await deployed({});
    expect(first).to.include({ admin: account, upgradeable: false, untimed: 0 });
    expect(first).to.include.keys("factory", "router", "positions", "quoter", "escrow", "governor", "distributor");
    const nonce = await anvil.provider.getTransactionCount(account);
    expect(await deployed({})).to.deep.equal(first);
    expect(await anvil.provider.getTransactionCount(account)).to.equal(nonce);

    const { baseToken, wrappedNative } = first;
    const second = await deployed({
      FRESH: "1",
      UPGRADEABLE: "True",
      UNTIMED: "true",
      HAND_TO_TIMELOCK: "yes",
      BASE_TOKEN: baseToken.toUpperCase(),
      WRAPPED_NATIVE: wrappedNative.slice(2),
    });
    expect(second).to.include({ admin: second.timelock, upgradeable: true, untimed: 6, baseToken, wrappedNative });
  });

  it("leaves what verify-deployment needs to submit each contract to an explorer", async () => {
    await deployed({ FRESH: "true", UPGRADEABLE: "true" });
    const { contracts } = record();
    const submitted = new Map<string, URLSearchParams>();
    const verified = new Set<string>();
    const keys = new Set<string>();
    let broken = contracts.router.address;
    const explorer = await serve((body, response, { url }) => {
      const query = new URLSearchParams(body || url.split("?")[1]);
      keys.add(query.get("apikey"));
      const answer = (status: string, result: unknown) =>
        response.end(JSON.stringify({ status, message: status === "1" ? "OK" : "NOTOK", result }));
      if (query.get("action") === "checkverifystatus") return answer("1", "Pass - Verified");
      const address = getAddress(query.get("address") ?? query.get("contractaddress"));
      if (broken && address === contracts.quoter.address)
        return response.writeHead(503).end('"sesame is over its limit"');
      if (query.get("action") === "getsourcecode")
        return answer("1", [{ SourceCode: verified.has(address) ? "…" : "" }]);
      if (address === broken) return answer("0", "The explorer is busy");
      submitted.set(address, query);
      verified.add(address);
      return answer("1", "a receipt");
    });
    const verify = () =>
      runHardhat(["verify-deployment", "--network", "custom"], {
        ...UNSET,
        RPC_URL: anvil.url,
        EXPLORER_API_URL: explorer,
        EXPLORER_API_KEY: "sesame",
        ETHERSCAN_API_KEY: "only-for-etherscan",
      });

    const first = await verify();
    expect([first.failed, submitted.size], first.stderr).to.deep.equal([true, Object.keys(contracts).length - 2]);
    expect(first.stderr).to.include("Not verified: router, quoter.").and.include("is over its limit");
    expect(first.stdout + first.stderr).to.not.include("sesame");
    broken = undefined;
    expect((await verify()).stdout).to.include(`All ${submitted.size} contracts are verified.`);
    expect([...keys]).to.deep.equal(["sesame"]);

    // An explorer builds the source, and compares it and the arguments with the data of the creation.
    const traces = await Promise.all(
      (await transactionsOf(anvil.provider, account)).map(({ hash }) =>
        anvil.provider.send("trace_transaction", [hash]),
      ),
    );
    const creations = traces.flat().filter(({ type }) => type === "create");
    for (const [name, { address }] of Object.entries(contracts)) {
      const query = submitted.get(address);
      const [path, contract] = query.get("contractname").split(":");
      const { bytecode } = JSON.parse(readFileSync(`artifacts/${path}/${contract}.json`, "utf8"));
      const { action } = creations.find(({ result }) => getAddress(result.address) === address);
      expect(action.init === bytecode + query.get("constructorArguements"), name).to.equal(true);
      expect(JSON.parse(query.get("sourceCode")).sources, name).to.include.keys(path);
    }
  });
});
