import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import {
  BrowserProvider,
  ErrorFragment,
  Interface,
  JsonRpcProvider,
  makeError,
  MaxUint256,
  type ParamType,
  toBeHex,
  ZeroAddress,
  ZeroHash,
} from "ethers";
import { artifacts, ethers } from "hardhat";
import { ProviderError } from "hardhat/internal/core/providers/errors";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { TickworkError } from "../../sdk/base/error";
import { explained, explainError, isRevert } from "../../sdk/rpc/explain";
import { contractError, decodeRevert } from "../../sdk/abi/reverts";
import { WORDING } from "../../sdk/abi/wording";
import { Quirk } from "../support/awkward";
import { ANY_PRICE, E18, type Exchange, LIQUIDITY, loadExchange, TIER } from "../support/exchange";

const ONES = `0x${"11".repeat(20)}`;
const TWOS = `0x${"22".repeat(20)}`;
const HASH = `0x${"ab".repeat(32)}`;
const DAY = 86_400;

function encode(signature: string, ...args: unknown[]) {
  const fragment = ErrorFragment.from(signature);
  return new Interface([]).encodeErrorResult(fragment, args);
}

const NO_GAIN = encode("NoGainSwap(uint256)", 7);
const transferError = (reason: string, token = ONES) =>
  encode("TransferError(address,address,address,uint256,bytes)", token, ONES, TWOS, 5, reason);

const thrownBy = (call: Promise<unknown>) =>
  call.then(
    () => expect.fail("It did not fail."),
    (error) => error,
  );
const explain = async (call: Promise<unknown>) => explainError(await thrownBy(call));

describe("SDK errors", () => {
  describe("the wording", () => {
    /** Solady reverts from assembly, which leaves these out of the ABIs of the contracts that use it. */
    const FROM_SOLADY = ["DivFailed", "MulWadFailed", "MulDivFailed", "FullMulDivFailed", "ExpOverflow"];
    const fragments = new Map<string, ErrorFragment>();

    before(async () => {
      const errorsOf = (name: string) => artifacts.readArtifactSync(name).abi.filter(({ type }) => type === "error");
      const names = (await artifacts.getAllFullyQualifiedNames()).filter((name) =>
        /^contracts\/(?!mocks)|:TimelockController$/.test(name),
      );
      const solady = errorsOf("solady/src/utils/FixedPointMathLib.sol:FixedPointMathLib").filter(({ name }) =>
        FROM_SOLADY.includes(name),
      );
      for (const error of [...names.flatMap(errorsOf), ...solady, "error Error(string)", "error Panic(uint256)"]) {
        const fragment = ErrorFragment.from(error);
        fragments.set(fragment.format(), fragment);
      }
    });

    /** A value of a type, with `next` choosing each number in it. */
    function sample(type: ParamType, next: (bits: number) => bigint): unknown {
      if (type.isTuple()) return type.components.map((component) => sample(component, next));
      if (type.type === "string") return `text ${next(8)}`;
      if (type.type === "bytes") return encode("Panic(uint256)", next(8));
      if (type.type === "address") return toBeHex(next(160), 20);
      const size = Number(/\d+/.exec(type.type));
      if (type.type.startsWith("bytes")) return toBeHex(next(8 * size), size);
      return next(type.type.startsWith("int") ? size - 1 : size);
    }

    const decodeSample = (fragment: ErrorFragment, next: (bits: number) => bigint) =>
      decodeRevert(encode(fragment.format(), ...fragment.inputs.map((input) => sample(input, next))));

    it("has exactly the names of the contracts' errors, each of which has one signature", () => {
      expect(Object.keys(WORDING)).to.have.members([...fragments.values()].map(({ name }) => name));
    });

    it("makes one clean sentence and a remedy of every error, from zeros up to the largest values", () => {
      for (const fragment of fragments.values()) {
        for (const next of [() => 0n, () => 3n, (bits: number) => 2n ** BigInt(bits) - 1n]) {
          const { code, args, sentence, remedy, message } = decodeSample(fragment, next);
          expect([code, args.length]).to.deep.equal([fragment.name, fragment.inputs.length]);
          expect(sentence, code).to.match(/^[A-Z](?!.*\. ).*[^.]\.$/);
          expect(remedy, code).to.match(/^[A-Z].*\.$/);
          expect(message, code).not.to.match(/undefined|\[object|NaN|null|Invalid Date|\de\+\d| {2}/);
        }
      }
    });

    it("shows every value: changing any one changes the message", () => {
      for (const fragment of fragments.values()) {
        let values = 0;
        const { message } = decodeSample(fragment, () => BigInt(++values));
        for (let changed = 1; changed <= values; changed++) {
          let place = 0;
          const other = decodeSample(fragment, () => BigInt(++place === changed ? place + 20 : place));
          expect(other.message, `value ${changed} of ${fragment.name}`).not.to.equal(message);
        }
      }
    });

    for (const [error, sentence] of [
      [
        () => contractError("TickLimitReached", -665_450),
        "The swap ran out of liquidity and reached the pool's last tick, -665450.",
      ],
      [
        () => contractError("TickLimitReached", 665_400n),
        "The swap ran out of liquidity and reached the pool's last tick, 665400.",
      ],
      [() => contractError("TickLimitReached", 781n), "One call cannot return 781 ticks."],
      [
        () => contractError("PriceLimitReached", 5n, 5n),
        "The swap reached its limit, root price 5, before it was filled.",
      ],
      [() => contractError("PriceLimitReached", 6n, 5n), "The pool's root price 6 is past the limit 5."],
      [() => contractError("InvalidPortion", E18 + 1n), "A withdrawal cannot be 100.0000000000000001% of a position."],
      [() => contractError("FactoryInvalidProtocolFeeRatio", 251), "The protocol's share cannot be 25.1%."],
      [
        () => contractError("PoolKindNotSupported", 11n, 2n),
        "The pool does not allow bins of kind left, only static, right and both.",
      ],
      [
        () => contractError("GovernorUnexpectedProposalState", 9n, 3n, toBeHex(0b110000, 32)),
        "The state of proposal 9 is defeated, and must be succeeded or queued.",
      ],
      [() => contractError("ERC2612ExpiredSignature", MaxUint256), `The permit expired at Unix time ${MaxUint256}.`],
      [
        () => contractError("Panic", 0x11),
        "A contract stopped with panic code 17: a number overflowed or fell below zero.",
      ],
    ] as const) {
      it(`says: ${sentence.slice(0, 80)}`, () => expect(error().sentence).to.equal(sentence));
    }

    it("is the same for an error worked out off the chain as for the contract's", () => {
      const key = { tokenX: ONES, tokenY: TWOS, feeTier: TIER };
      const data = encode("PoolNotFound((address,address,(uint64,uint16)))", [ONES, TWOS, [TIER.fee, 10]]);
      expect(contractError("PoolNotFound", key).message).to.equal(decodeRevert(data).message);
      expect(contractError("NoGainSwap", 7n)).to.deep.include({ code: "NoGainSwap", args: [7n] });
    });
  });

  describe("reverts on the in-process chain", () => {
    let x: Exchange;
    beforeEach(async () => (x = await loadExchange()));

    async function expectWords(call: Promise<unknown>, code: string, sentence: string) {
      const error = await explain(call);
      expect(error).to.include({ code, sentence });
      expect(isRevert(error.cause)).to.equal(true);
      return error;
    }

    it("names accounts, tiers, pools and ticks", async () => {
      const { clamm, asAdmin, admin, alice, X } = x;
      await expectWords(
        clamm.addFeeTier(TIER),
        "NotAdmin",
        `Only the admin, ${admin.address}, may do this, and the caller is ${alice.address}.`,
      );
      await expectWords(
        asAdmin.addFeeTier(TIER),
        "FeeTierAlreadyExist",
        "The exchange already has the 0.3% tier with tick spacing 10.",
      );
      await expectWords(
        asAdmin.changeProtocolFee(10n ** 12n + 1n),
        "InvalidProtocolFee",
        "The protocol's share cannot be 100.0000000001%.",
      );
      await expectWords(
        clamm.getPool(ZeroAddress, X, TIER),
        "PoolNotFound",
        `There is no pool of the native coin and token ${X.target} in the 0.3% tier with tick spacing 10.`,
      );
      await expectWords(
        x.open(-15, 20),
        "InvalidTickIndexOrTickSpacing",
        "Ticks -15 to 20 are not a range of a pool with tick spacing 10.",
      );
      await expectWords(
        clamm.removePosition(7),
        "PositionNotFound",
        `The list of ${alice.address} has no position at index 7.`,
      );
    });

    it("says why a swap failed, and what to do", async () => {
      await expectWords(
        x.sell(true, E18),
        "TickLimitReached",
        "The swap ran out of liquidity and reached the pool's last tick, -665450.",
      );
      await x.open(-100, 100);
      const error = await expectWords(
        x.sell(true, 1n),
        "NoGainSwap",
        "A swap of 1 smallest unit would pay out nothing.",
      );
      expect(error).to.deep.include({ args: [1n], remedy: "Trade a larger amount." });
    });

    it("gives times as dates, and durations in days", async () => {
      await time.setNextBlockTimestamp(Date.UTC(2100, 0, 2, 3, 4, 5) / 1000);
      await expectWords(
        x.clamm.checkDeadline(1_700_000_000),
        "DeadlinePassed",
        "The deadline was 2023-11-14T22:13:20Z, and the chain's time is 2100-01-02T03:04:05Z.",
      );
      const escrow = await ethers.deployContract("VotingEscrow", [x.X, "Locked", "ve"]);
      await expectWords(
        escrow.previewVotes(1, 28 * DAY - 1),
        "VotingEscrowInvalidDuration",
        "The lockup would last 27 days and 86399 seconds, and must last from 28 days to 1460 days.",
      );
    });

    it("gives a token's own reason, and the remedy for that", async () => {
      const { clamm, bob, X } = x;
      await x.open(-100, 100);
      await X.connect(bob).approve(clamm, 400);
      const { remedy } = await expectWords(
        x.sell(true, 1000n),
        "TransferError",
        `The transfer of 1000 smallest units of token ${X.target} from ${bob.address} to ${clamm.target} failed: ` +
          `the allowance for ${clamm.target} is 400 smallest units, which is less than the 1000 needed.`,
      );
      expect(remedy).to.equal("Approve that address for at least the amount needed.");
    });

    it("tells a token that returns false from one with an error of its own", async () => {
      const odd = await x.fund(await ethers.deployContract("AwkwardToken"));
      const key = await x.createPool(odd, x.X);
      const open = () => explain(x.clamm.createPosition(key, -10, 10, LIQUIDITY, ...ANY_PRICE));
      await odd.setQuirk(Quirk.ReturnsFalse);
      expect((await open()).sentence).to.match(/ failed: the token returned false\.$/);
      await odd.setQuirk(Quirk.Paused);
      const { selector } = odd.interface.getError("Refused");
      expect((await open()).sentence).to.contain(
        `failed, with an unknown or malformed error, whose selector is ${selector}.`,
      );
    });

    it("names a mined transaction that failed without data", async () => {
      const error = await explain(x.alice.sendTransaction({ to: x.X, data: "0x12345678", gasLimit: 100_000 }));
      const [hash] = (await ethers.provider.getBlock("latest")).transactions;
      expect(error).to.include({
        code: "Reverted",
        sentence: `Transaction ${hash} was mined, but failed with no reason given.`,
      });
    });

    it("names no transaction for a call that failed without data", async () => {
      await expectWords(
        x.alice.call({ to: x.X, data: "0x12345678" }),
        "Reverted",
        "The call reverted with no reason given.",
      );
    });

    it("tells a lack of coin and a bad argument from a revert", async () => {
      const poor = await thrownBy(x.alice.sendTransaction({ to: x.bob, value: 10n ** 30n }));
      expect([explainError(poor).code, isRevert(poor)]).to.deep.equal(["BalanceTooLow", false]);
      const wrong = await thrownBy(x.clamm.removePosition(-1));
      expect(explainError(wrong)).to.include({
        code: "InvalidOption",
        sentence: "A value could not be used: value out-of-bounds.",
      });
    });
  });

  describe("failures from other providers", () => {
    const API_KEY = "s3cr3tK3y";
    const request = { from: ONES, to: TWOS, data: encode("Locked()") };
    let answer: { status: number; error: object };
    let provider: JsonRpcProvider;

    const server = createServer(async (incoming, response) => {
      let body = "";
      for await (const chunk of incoming) body += chunk;
      response.writeHead(answer.status, { connection: "close" });
      response.end(JSON.stringify({ jsonrpc: "2.0", id: JSON.parse(body).id, error: answer.error }));
    });

    before(async () => {
      await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
      const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/v2/${API_KEY}`;
      provider = new JsonRpcProvider(url, 31337, { staticNetwork: true, batchMaxCount: 1, cacheTimeout: -1 });
    });

    after(() => {
      provider.destroy();
      server.close();
    });

    function overHttp(method: string, error: object, status = 200) {
      answer = { status, error };
      return explain(provider.send(method, [request]));
    }

    function inWallet(method: string, error: object) {
      const wallet = new BrowserProvider({ request: () => Promise.reject(error) }, 31337, { staticNetwork: true });
      return explain(wallet.send(method, [request])).finally(() => wallet.destroy());
    }

    for (const [source, error] of Object.entries({
      "Geth and Anvil": { code: 3, message: "execution reverted", data: NO_GAIN },
      "hardhat node": { code: -32603, message: "Error: VM Exception", data: { txHash: HASH, data: NO_GAIN } },
      "a node that labels it": { code: -32015, message: "VM execution error.", data: `Reverted ${NO_GAIN}` },
      "a wallet": { code: -32603, message: "Internal JSON-RPC error.", data: { originalError: { data: NO_GAIN } } },
    })) {
      it(`finds the data of ${source}, however it is passed on`, async () => {
        const fromHardhat = Object.assign(new ProviderError(error.message, error.code), { data: error.data });
        const all = [explainError(error), explainError(fromHardhat), await overHttp("eth_call", error, 500)];
        for (const method of ["eth_call", "eth_estimateGas", "eth_sendTransaction"]) {
          all.push(await overHttp(method, error), await inWallet(method, error));
        }
        for (const found of all) expect(found).to.deep.include({ code: "NoGainSwap", args: [7n] });
      });
    }

    for (const [message, code] of [
      ["execution reverted", "Reverted"],
      ["out of gas", "Reverted"],
      ["gas required exceeds allowance (50000000)", "OverNodeCap"],
      ["out of gas: gas required exceeds: 50000000", "OverNodeCap"],
      ["tx fee (1.20 ether) exceeds the configured cap (1.00 ether)", "OverNodeCap"],
      ["transaction rejected", "NodeFailed"],
      ["insufficient funds for gas * price + value", "BalanceTooLow"],
      ["Sender doesn't have enough funds to send tx.", "BalanceTooLow"],
      ["daily request count exceeded", "NodeFailed"],
      ["header not found", "NodeFailed"],
    ]) {
      it(`takes "${message}" as ${code}`, async () => {
        for (const method of ["eth_call", "eth_estimateGas", "eth_sendRawTransaction"]) {
          const error = await overHttp(method, { code: -32000, message });
          expect([error.code, isRevert(error.cause)], method).to.deep.equal([code, code === "Reverted"]);
          if (code === "NodeFailed") expect(error.sentence).to.equal(`The request to the node failed: ${message}.`);
        }
      });
    }

    it("knows that a user declined", async () => {
      const refusal = { code: 4001, message: "User rejected the request." };
      expect((await inWallet("eth_sendTransaction", refusal)).code).to.equal("Declined");
      expect(explainError(refusal).code).to.equal("Declined");
    });

    it("names the transaction of a failed receipt", () => {
      const receipt = { hash: HASH, status: 0 };
      const error = makeError("transaction execution reverted", "CALL_EXCEPTION", {
        data: null,
        transaction: request,
        receipt,
      } as never);
      expect(explainError(error).sentence).to.equal(`Transaction ${HASH} was mined, but failed with no reason given.`);
    });

    it("keeps the URL and the request out of the message", async () => {
      const refused = await overHttp("eth_call", {}, 401);
      expect((refused.cause as Error).message).to.contain(API_KEY);
      expect(refused.sentence).to.equal("The request to the node failed: server response 401 Unauthorized.");

      for (const [message, reason] of [
        [`request to https://rpc.example/v2/${API_KEY} failed`, "request to (hidden) failed"],
        [`getaddrinfo ENOTFOUND ${API_KEY}.rpc.example`, "getaddrinfo ENOTFOUND (hidden)"],
        ["invalid key 123e4567-e89b-12d3-a456-426614174000", "invalid key (hidden)"],
        [`cannot decode 0x${"f8".repeat(60)}`, "cannot decode (hidden)"],
        [`bad request: ${JSON.stringify(request)}`, "bad request"],
        [`unknown account ${ONES}`, `unknown account ${ONES}`],
      ]) {
        expect(explainError(new Error(message)).sentence).to.equal(`The request to the node failed: ${reason}.`);
      }
    });

    it("is not misled by a token that talks like a wallet or a node", async () => {
      for (const text of ["user denied", "insufficient funds"]) {
        const error = { code: 3, message: `execution reverted: ${text}`, data: encode("Error(string)", text) };
        expect((await overHttp("eth_sendTransaction", error)).code).to.equal("Error");
      }
    });

    it("copes with anything that can be thrown", () => {
      const loop = new Error("loop");
      loop.cause = loop;
      for (const thrown of [undefined, null, 5, "text", {}, [], loop, { data: 5, message: {} }]) {
        const error = explainError(thrown);
        expect([error.code, error.cause, isRevert(thrown)]).to.deep.equal(["NodeFailed", thrown, false]);
        expect(error.message).not.to.match(/undefined|\[object/);
      }
    });

    it("passes on results and the SDK's own errors, and explains the rest", async () => {
      const own = new TickworkError("NoRoute", "No route.", "Add a pool.");
      const raw = Object.assign(new Error("reverted"), { data: NO_GAIN });
      expect(await explained(async () => 5)).to.equal(5);
      expect(await thrownBy(explained(() => Promise.reject(own)))).to.equal(own);
      expect(await thrownBy(explained(() => Promise.reject(raw)))).to.include({ code: "NoGainSwap", cause: raw });
      expect([own, contractError("Locked"), decodeRevert("0x")].map(isRevert)).to.deep.equal([false, true, true]);
    });
  });

  describe("hostile text and malformed data", () => {
    it("escapes and shortens a token's text, on its own or as a reason", () => {
      const data = encode("Error(string)", `\u001b[2J\u202e\n${"z".repeat(5000)}`);
      for (const { message } of [decodeRevert(data), decodeRevert(transferError(data))]) {
        expect(message).to.match(/^[ -~…]{1,450}$/);
        expect(message).to.contain(String.raw`the message "\u001b[2J\u{202e}\nzzz`);
      }
    });

    it("explains one level of reasons, and no more", () => {
      const { sentence } = decodeRevert(transferError(transferError(NO_GAIN)));
      const transfer = `transfer of 5 smallest units of token ${ONES} from ${ONES} to ${TWOS} failed`;
      expect(sentence).to.equal(`The ${transfer}: the ${transfer}.`);
    });

    it("blames the recipient for native coin that did not arrive", () => {
      expect(decodeRevert(transferError("0x", ZeroAddress)).message).to.equal(
        `The transfer of 5 smallest units of the native coin from ${ONES} to ${TWOS} failed, with no reason given. ` +
          "Use a recipient that accepts the native coin.",
      );
    });

    it("gives Reverted for data that is empty, unknown or malformed", () => {
      const notText = encode("Error(string)", "a").replace(/61(0+)$/, "ff$1");
      const endless = `${encode("Error(string)", "").slice(0, -64)}${"f".repeat(64)}`;
      const notAddress = encode("NotAContract(address)", ZeroAddress).slice(0, 10) + "f".repeat(64);
      const cause = new Error();
      for (const data of [
        "0x",
        "",
        "0x1",
        "0x12",
        "\u001b[2J",
        "0x12345678",
        ZeroHash,
        NO_GAIN.slice(0, -2),
        notText,
        endless,
        notAddress,
      ]) {
        const error = decodeRevert(data, cause);
        expect(error, data).to.deep.include({ code: "Reverted", args: [], cause });
        expect(error.message).to.match(/^[ -~]{1,200}$/);
      }
    });
  });
});
