import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { readSettings } from "../../cli/settings";
import { readRemote } from "../../config/remote";
import { newFolder } from "../support/folders";

const url = "https://rpc.example/v1/Ab3";
const digits = "1a".repeat(32);
const CLEAN = `RPC_URL=${url}\nPRIVATE_KEY=0x${digits}\n`;

describe("Settings", () => {
  let folder: string;
  before(() => (folder = newFolder()));

  function read(content: string | Buffer, overrides = {}) {
    writeFileSync(join(folder, ".env"), content);
    return readRemote(readSettings(join(folder, ".env"), overrides));
  }

  const variants = {
    "clean text": CLEAN,
    "a byte-order mark": `\ufeff${CLEAN}`,
    "Windows line ends": CLEAN.replaceAll("\n", "\r\n"),
    "UTF-16": Buffer.from(`\ufeff${CLEAN}`, "utf16le"),
    "UTF-16 without a mark": Buffer.from(CLEAN, "utf16le"),
    "big-endian UTF-16": Buffer.from(`\ufeff${CLEAN}`, "utf16le").swap16(),
    "spaces, quotes and export": `export RPC_URL = "${url}" \n\n  PRIVATE_KEY=' 0x${digits} ' # deployer`,
    "other letter case": `rpc_url=HTTPS://RPC.example/v1/Ab3\nPrivate_Key=0X${digits.toUpperCase()}`,
    "a key without 0x": CLEAN.replace("0x", ""),
  };
  for (const [name, content] of Object.entries(variants)) {
    it(`are read from a file with ${name}`, () => {
      expect(read(content)).to.deep.equal({ url, privateKey: `0x${digits}`, problems: [] });
    });
  }

  it("come from the environment first, where an empty value unsets one", () => {
    const remote = read(CLEAN, { RPC_URL: "http://127.0.0.1:1/", PRIVATE_KEY: "" });
    expect(remote).to.deep.equal({ url: "http://127.0.0.1:1/", problems: ["PRIVATE_KEY is not set"] });
  });

  it("say what is missing, from the example file or from no file", () => {
    for (const path of [".env.example", join(folder, "absent"), folder]) {
      expect(readRemote(readSettings(path)).problems).to.deep.equal(["RPC_URL is not set", "PRIVATE_KEY is not set"]);
    }
  });

  it("say what is malformed, without repeating it", () => {
    const problems = [
      "RPC_URL is not an http:// or https:// address",
      "PRIVATE_KEY is not a valid key of 64 hex digits",
    ];
    for (const key of [digits.slice(1), "00".repeat(32), "ff".repeat(32), "zz".repeat(32)]) {
      expect(read(`RPC_URL=localhost:8545\nPRIVATE_KEY=${key}`)).to.deep.equal({ problems });
    }
  });

  it("are refused from a file over 64 KiB", () => {
    expect(() => read("#".repeat(65_537))).to.throw("larger than 65536 bytes");
  });
});
