import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { Wallet } from "ethers";
import { TestToken__factory } from "../../typechain-types";
import { ADMIN, BOB, BOB_KEY, recordIn, useSandbox } from "../support/cli/node";
import { expectRefusal, jsonOf, start, textOf, tickwork } from "../support/cli/shell";
import { freePort, NODE_KEY } from "../support/processes";
import { serve } from "../support/servers";

const SWAP = "swap 1 WETH USDC";
const MISTYPED = BOB.replace("C518", "c518");

describe("The command line refuses, in one sentence and with no transaction,", () => {
  const sandbox = useSandbox();
  const record = () => recordIn(sandbox.place.folder);

  async function refuses(line: string | string[], cause: string, env = {}) {
    const before = await sandbox.provider.getBlockNumber();
    const result = await tickwork(line, { ...sandbox.place, env: { ...sandbox.place.env, ...env } });
    expectRefusal(result, cause);
    expect(await sandbox.provider.getBlockNumber(), "the newest block").to.equal(before);
    return result.stderr;
  }

  function editRecord(edit: (record) => unknown) {
    const saved = JSON.parse(readFileSync(record(), "utf8"));
    edit(saved);
    writeFileSync(record(), JSON.stringify(saved));
  }

  it("a URL with no node, whose path it keeps to itself", async () => {
    const origin = `http://127.0.0.1:${await freePort()}`;
    expect(await refuses(`pools --rpc ${origin}/v3/secret`, `No node answers at ${origin};`)).to.not.include("secret");
    await refuses("pools", "RPC_URL is not an http://", { RPC_URL: "localhost:8545" });
    await refuses(`pools --rpc ${await serve((_, response) => response.end("<html>"))}`, "is not an Ethereum node");
    await refuses(`pools --rpc ${await serve((_, response) => response.writeHead(401).end())}`, "401");
  });

  it("a short key in the URL, which it hides even if the node repeats it", async () => {
    const message = "no project Pw1, k3y or a+b for me";
    for (const status of [200, 401]) {
      const origin = await serve((body, response) =>
        response.writeHead(status).end(JSON.stringify({ id: JSON.parse(body).id, error: { code: -32_000, message } })),
      );
      await refuses(
        `pools --rpc ${origin}/v3/k3y/pw1?token=a%2Bb`,
        "no project (hidden), (hidden) or (hidden) for me;",
      );
    }
  });

  it("a URL in any other place, without repeating it", async () => {
    for (const line of ["balances URL", "balances --owner URL", "swap URL WETH USDC", "position close URL", "URL"]) {
      expect(await refuses(line.replace("URL", `${sandbox.url}/secret`), "a URL"), line).to.not.include("secret");
    }
  });

  it("a chain without a deployment, or with an unfinished one", async () => {
    editRecord((saved) => (saved.isComplete = false));
    await refuses(SWAP, "is not finished; run `tickwork deploy` again");
    rmSync(record());
    await refuses(SWAP, "There is no deployment on chain 31337");
  });

  it("a record whose contracts are gone, until deploy --fresh", async () => {
    for (const address of Object.values(sandbox.addresses))
      await sandbox.provider.send("hardhat_setCode", [address, "0x"]);
    for (const line of [SWAP, "pools", "deploy"]) await refuses(line, "is stale: chain 31337 has no contract at");
    await textOf("deploy --fresh", sandbox.place);
    expect(await jsonOf("pools", sandbox.place)).to.deep.equal([]);
  });

  it("a record that is corrupt, newer, or of another chain, and leaves it as it is", async () => {
    const good = readFileSync(record(), "utf8");
    for (const [text, cause] of [
      [good.slice(0, 500), "is not valid JSON"],
      ["", "is empty"],
      ["[]", "is corrupt"],
      [good.replace('"version": 1', '"version": 2'), "has format 2, which is newer"],
      [good.replace(sandbox.addresses.router, "0x12"), "contracts.router.address must be an address"],
      [good.replace('"TICK"', "null"), "options.newToken.symbol must be a string, but is null"],
      [good.replace('"router"', '"rooter"'), "it has no router"],
      [good.replace('"chainId": 31337', '"chainId": 5'), "is of chain 5, and the node is on chain 31337"],
      [good.padEnd(1_000_001), "is larger than 1000000 bytes"],
    ]) {
      writeFileSync(record(), text);
      for (const line of [SWAP, "deploy"]) await refuses(line, cause);
      expect(readFileSync(record(), "utf8")).to.equal(text);
    }
  });

  it("a malformed key, and a key in any other place, without repeating it", async () => {
    const secret = NODE_KEY.slice(10, 30);
    for (const PRIVATE_KEY of [NODE_KEY.slice(0, -1), `${NODE_KEY}0`, NODE_KEY.replace("c", "g")]) {
      expect(await refuses(SWAP, "PRIVATE_KEY is not a valid key", { PRIVATE_KEY })).to.not.include(secret);
    }
    const lines = [
      "swap 1 KEY USDC",
      "swap KEY WETH USDC",
      "balances --owner KEY",
      "KEY",
      "pools --key=KEY",
      "pools --rpc KEY",
      "lock create 1 KEY",
      "position close KEY",
      `${SWAP} --slippage KEY`,
      `${SWAP} --pool KEY`,
      "pool show WETH USDC --pool KEY",
      "bins add WETH USDC --min 1 --max 2 --amount 1 KEY",
      "lock create 1 --until KEY",
    ];
    for (const line of lines) {
      for (const key of [NODE_KEY, NODE_KEY.slice(2)]) {
        expect(await refuses(line.replace("KEY", key), ""), line).to.not.include(secret);
      }
    }
  });

  it("too little of a token, or of gas money", async () => {
    await refuses(SWAP, `This needs 1 WETH, but ${BOB} has 0 WETH`, { PRIVATE_KEY: BOB_KEY });
    await sandbox.provider.send("hardhat_setBalance", [ADMIN, "0x64"]);
    await refuses(SWAP, `ETH for gas, but ${ADMIN} has 0.0000000000000001 ETH`);
    await refuses("deploy --fresh", `ETH for gas, but ${ADMIN} has 0.0000000000000001 ETH`);
  });

  it("a symbol that two tokens share, and lists them", async () => {
    const twin = await new TestToken__factory(new Wallet(BOB_KEY, sandbox.provider)).deploy("usdc", 6);
    await textOf(`pool create ${twin.target} DAI --price 1`, sandbox.place);
    await refuses(SWAP, `2 tokens have the symbol "USDC": ${sandbox.addresses.USDC}, ${twin.target}; give the address`);
    await textOf(`swap 1 WETH ${sandbox.addresses.USDC}`, sandbox.place);
  });

  for (const [line, cause] of [
    ["swap 1 WETH USDT", 'has the symbol "USDT"; give its address.'],
    [`swap 1 WETH ${MISTYPED}`, `The token ${MISTYPED} has a wrong checksum`],
    [`position transfer 1 ${MISTYPED}`, `The recipient ${MISTYPED} has a wrong checksum`],
    [`${SWAP} --recipient ${BOB.slice(0, -1)}`, "--recipient must be an address of 40 hex digits"],
    ["swap 1,5 WETH USDC", 'The amount "1,5" is ambiguous'],
    ["swap 1,000 USDC WETH", "write 1000 or 1.000."],
    ["swap -1 WETH USDC", "is negative"],
    ["swap 0 WETH USDC", "The amount is zero"],
    ["swap 1.0000001 USDC WETH", "decimal"],
    ["swap 1 WETH WETH", "The two tokens"],
    [`${SWAP} --slippage 0.5`, '--slippage "0.5" is ambiguous, because it has no unit'],
    [`${SWAP} --limit 3001`, "3001 USDC"],
    ["swap 900 WETH USDC --max-impact 1%", "--max-impact"],
    ["lock create 100 6m", "minutes or months"],
    ["lock create 100 --until 01/02/2030", "the day or the month could come first"],
    ["lock create 100", "needs either a duration or --until"],
    ["position open WETH USDC --amount 1", "--amount must be one or two numbers"],
    ["position open WETH USDC --amount 1 DAI", '--amount names "DAI"'],
    ["position open WETH USDC --amount 1 WETH --min 3500 --max 2500", "--min is 3500"],
    ["position close 99", "take the id from `tickwork position list`"],
    ["bins add WETH USDC --min 2990 --max 3010 --amount 1 WETH --mode up", "--mode must be one of"],
    ["pool create WETH DAI --price 3000 --fee 0.4%", "No active tier has a fee of 0.4%"],
    ["pool show WBTC DAI", "WBTC/DAI has no pool"],
    ["admin set-protocol-fee 30%", "Bin pools cannot take a share of 30%"],
    ["admin upgrade", "immutable"],
    ["deploy --fresh --protocol-fee 30%", "a share of 30%; choose a multiple of 0.1% up to 25%.\n"],
    ["deploy --upgradeable", "has --upgradeable false, and not true"],
    ["deploy --protocol-fee 5%", "has --protocol-fee 10%, and not 5%"],
    ["position reduce 1 50", "write 50% or 50bps"],
    ["swop 1 WETH USDC", "Unknown command 'swop'; did you mean swap?"],
    ["swap 1 WETH", "Missing required argument 'to'"],
    [`${SWAP} --json --fast`, "Unknown option '--fast'"],
  ]) {
    it(line.replaceAll(/0x\w{8,}/g, "0x…"), () => refuses(line, cause));
  }

  it("a token as a recipient", () => refuses(`${SWAP} --recipient ${sandbox.addresses.USDC}`, "Nobody could get back"));

  it("a second deployment from a folder while the first one's process lives", async () => {
    writeFileSync(`${record()}.lock`, `${process.ppid}`);
    await refuses("deploy --fresh", `Process ${process.ppid} is deploying to chain 31337`);
  });

  it("a record that names a missing contract like an option, in the record's terms", async () => {
    await sandbox.provider.send("hardhat_setCode", [sandbox.addresses.wrappedNative, "0x"]);
    await refuses("deploy", "its wrappedNative,");
  });

  it("an admin's command from anyone else", () =>
    refuses("admin set-protocol-fee 1%", `Only the admin, ${ADMIN}, may do this`, { PRIVATE_KEY: BOB_KEY }));

  it("the same as a process of its own", async () => {
    expectRefusal(await start("swap 1,5 WETH USDC", sandbox.place).ended, "ambiguous");
  });
});

describe("A file as people save it reads like a clean one:", () => {
  const sandbox = useSandbox();
  const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, "utf16le");
  const forms = {
    "with a byte-order mark": (text: string) => `\ufeff${text}`,
    "in UTF-16": utf16,
    "in big-endian UTF-16": (text: string) => utf16(text).swap16(),
    "with Windows line ends": (text: string) => text.replaceAll("\n", "\r\n"),
  };
  const settingForms = {
    ...forms,
    "with quotes": (text: string) => text.replace(/=(.*)/, '="$1"').replace(/=(0x.*)/, "='$1'"),
    "with export": (text: string) => text.replaceAll(/^(?=\w)/gm, "export "),
    "with stray spaces and other letter case": (text: string) => text.toLowerCase().replaceAll(/=(.*)/g, " = $1 "),
    "with a key that has no 0x": (text: string) => text.replace("0x", ""),
  };

  for (const [form, save] of Object.entries(settingForms)) {
    it(`.env ${form}`, async () => {
      const { folder } = sandbox.place;
      writeFileSync(join(folder, ".env"), save(`RPC_URL=${sandbox.url}\nPRIVATE_KEY=${BOB_KEY}\n`));
      expect((await jsonOf("balances ETH", { folder })).owner).to.equal(BOB);
    });
  }

  for (const [form, save] of Object.entries(forms)) {
    it(`a record ${form}`, async () => {
      const path = recordIn(sandbox.place.folder);
      writeFileSync(path, save(readFileSync(path, "utf8")));
      expect(await jsonOf("pools", sandbox.place)).to.have.lengthOf(5);
    });
  }
});
