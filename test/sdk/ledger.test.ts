import { expect } from "chai";
import { formatUnits, getAddress } from "ethers";
import fc from "fast-check";
import {
  Balances,
  BalancesDelta,
  divUp,
  formatAmount,
  NATIVE,
  parseAmount,
  pctBps,
  Portfolios,
  TokenRegistry,
} from "../../sdk";
import { MAX_UINT128 } from "../support/exact";
import { E18 } from "../support/exchange";
import { FIRST_SEED } from "../support/random/runs";
import { throws } from "../support/sdk/refusals";

const addressOf = (digit: string) => getAddress(`0x${digit.repeat(40)}`);

describe("Balances", () => {
  it("reads an absent token as zero, and iterates in the order of first insertion", () => {
    const balances = new Balances();
    for (const [token, amount] of [
      [7, 1n],
      [2, 5n],
      [7, 3n],
    ] as const)
      balances.set(token, amount);
    expect([balances.get(9), [...balances]]).to.deep.equal([
      0n,
      [
        [7, 3n],
        [2, 5n],
      ],
    ]);
  });

  it("applies a delta in place, and stops at zero and at 2^128 - 1", () => {
    const balances = new Balances([
      [1, 10n],
      [2, 1n],
      [3, MAX_UINT128 - 1n],
    ]);
    balances.applyDelta(
      new BalancesDelta([
        [1, -4n],
        [2, -2n],
        [3, 2n],
        [4, 9n],
      ]),
    );
    expect([...balances]).to.deep.equal([
      [1, 6n],
      [2, 0n],
      [3, MAX_UINT128],
      [4, 9n],
    ]);
  });

  it("applies a strict delta up to both bounds, and past either changes nothing", () => {
    const entries = [
      [1, 10n],
      [2, MAX_UINT128 - 1n],
    ] as const;
    const balances = new Balances(entries);
    const strictly = (...changes) => balances.applyDeltaStrict(new BalancesDelta([[3, 5n], ...changes]));
    throws(() => strictly([1, -11n]), "LedgerOutOfRange", "The balance of token 1 would be -1");
    throws(() => strictly([2, 2n]), "LedgerOutOfRange", `would be ${2n ** 128n}`);
    expect([...balances]).to.deep.equal(entries);
    strictly([1, -10n], [2, 1n]);
    expect([...balances]).to.deep.equal([
      [1, 0n],
      [2, MAX_UINT128],
      [3, 5n],
    ]);
  });

  it("refuses what is no token id, no amount or no delta", () => {
    const balances = new Balances();
    const delta = new BalancesDelta([
      [1, -(2n ** 127n)],
      [2, 2n ** 127n - 1n],
    ]);
    for (const id of [-1, 1.5, 2 ** 32, "1", 1n])
      throws(() => balances.get(id as never), "UnknownToken", "A token id must be");
    throws(() => balances.set(1, 5 as never), "InvalidAmount", "amount must be a bigint, but is 5.");
    for (const amount of [-1n, 2n ** 128n]) throws(() => balances.set(1, amount), "LedgerOutOfRange");
    for (const amount of [-(2n ** 127n) - 1n, 2n ** 127n]) throws(() => delta.set(1, amount), "LedgerOutOfRange");
    throws(() => balances.applyDelta(balances as never), "InvalidOption", "must be a BalancesDelta");
    throws(() => new Balances({ 1: "5" } as never), "InvalidOption", "To load JSON, use fromJSON.");
  });
});

describe("Ledger JSON", () => {
  it("is an object from token id to decimal string", () => {
    expect(JSON.stringify(new Balances([[1, 10_000n * E18]]))).to.equal('{"1":"10000000000000000000000"}');
    expect(
      JSON.stringify(
        new BalancesDelta([
          [4, -25n],
          [5, 0n],
        ]),
      ),
    ).to.equal('{"4":"-25","5":"0"}');
    expect([...BalancesDelta.fromJSON({ 4: "-25" })]).to.deep.equal([[4, -25n]]);
    expect([...Balances.fromJSON({ 0: `${MAX_UINT128}` })]).to.deep.equal([[0, MAX_UINT128]]);
  });

  it("reads text with a byte-order mark, Windows line ends and stray spaces", () => {
    expect([...Balances.fromJSON('\uFEFF{\r\n " 2": "7 " \r\n}\r\n')]).to.deep.equal([[2, 7n]]);
  });

  it("reads a file's bytes in UTF-8 and in UTF-16 of either byte order", () => {
    const text = '\uFEFF{"2": "7"}';
    for (const bytes of [Buffer.from(text), Buffer.from(text, "utf16le"), Buffer.from(text, "utf16le").swap16()]) {
      expect([...Balances.fromJSON(bytes)]).to.deep.equal([[2, 7n]]);
    }
  });

  const faults = [
    ["", "is empty"],
    ['{"1": "5"', "is not valid JSON"],
    ["{\0}\0", "as UTF-16 does"],
    [null, "but is null"],
    [[["1", "5"]], "but is a list"],
    [new Map([[1, "5"]]), "must be an object whose keys are token ids"],
    [{ ETH: "5" }, 'has the key "ETH", which is not a token id'],
    ['{"__proto__": "5"}', 'has the key "__proto__"'],
    [{ 4294967296: "5" }, "which is not a token id"],
    [{ "01": "5", 1: "6" }, "has token 1 twice"],
    ['{"1": "5", "1": "6"}', "has token 1 twice"],
    [{ 1: 5 }, "gives token 1 5, where a whole number in quotes must stand"],
    ...["", "1.5", "1e18", "0x10"].map((text) => [{ 1: text }, "a whole number in quotes"]),
    [{ 1: "-1" }, "gives token 1 -1, which is not from 0 to"],
    [{ 1: `${2n ** 128n}` }, "which is not from 0 to"],
    [Object.fromEntries(Array.from({ length: 100_001 }, (_, id) => [id, "1"])), "the limit is 100000"],
  ] as [never, string][];
  it("names each fault", () => {
    for (const [json, fault] of faults) throws(() => Balances.fromJSON(json), "MalformedLedger", fault);
    throws(() => BalancesDelta.fromJSON({ 1: `${2n ** 127n}` }), "MalformedLedger", "which is not from -");
  });
});

describe("The amount helpers", () => {
  it("print every decimal place", () => {
    const printed = [
      [1_500_000n, 6],
      [1n, 18],
      [0n, 2],
      [42n, 0],
      [-5n, 3],
    ].map(([amount, decimals]) => formatAmount(amount as bigint, decimals as number));
    expect(printed).to.deep.equal(["1.500000", "0.000000000000000001", "0.00", "42", "-0.005"]);
  });

  it("parse plain decimals, with zeros that the token cannot hold and spaces around them", () => {
    const parsed = ["1000.5", ".5", "7.", "007", "1.500000000", "\uFEFF 2\r\n", "0"].map((text) =>
      parseAmount(text, 6),
    );
    expect(parsed).to.deep.equal([1_000_500_000n, 500_000n, 7_000_000n, 7_000_000n, 1_500_000n, 2_000_000n, 0n]);
  });

  it("parse what ethers prints, and what they print themselves", () => {
    const property = fc.property(fc.bigInt(0n, MAX_UINT128), fc.nat(40), (amount, decimals) => {
      expect(parseAmount(formatUnits(amount, decimals), decimals)).to.equal(amount);
      expect(parseAmount(formatAmount(amount, decimals), decimals)).to.equal(amount);
    });
    fc.assert(property, { seed: FIRST_SEED });
  });

  it("refuse an amount that they cannot read exactly, with the cause", () => {
    const faults = [
      ["1.0000001", 'The amount "1.0000001" has 7 decimal places, but the token has 6.'],
      ["-1", 'The amount "-1" is negative.'],
      ["1,5", "has a comma"],
      [" ", "The amount is empty."],
      [1.5, "must be a string, but is 1.5."],
      ["9".repeat(33), "is 2^128 smallest units or more"],
      ["1".repeat(1e6), "is longer than 320 characters"],
      ...[".", "1.2.3", "1e6", "0x10", "1 000", "+1", "١"].map((text) => [text, "is not a plain decimal number"]),
    ] as [string, string][];
    for (const [text, fault] of faults) throws(() => parseAmount(text, 6), "InvalidAmount", fault);
    for (const decimals of [-1, 1.5, 256, 6n, undefined])
      throws(() => formatAmount(1n, decimals as never), "InvalidOption");
  });

  it("round basis points down, and a division up", () => {
    expect([pctBps(10_000n * E18, 7_000n), pctBps(9_999n, 1n), pctBps(3n, 25_000n)]).to.deep.equal([
      7_000n * E18,
      0n,
      7n,
    ]);
    expect([divUp(0n, 3n), divUp(9n, 3n), divUp(10n, 3n), divUp(MAX_UINT128, 2n)]).to.deep.equal([
      0n,
      3n,
      4n,
      2n ** 127n,
    ]);
    throws(() => divUp(1n, 0n), "InvalidAmount", "divisor must be at least 1, but is 0.");
    throws(() => pctBps(-1n, 1n), "InvalidAmount", "amount must be at least 0, but is -1.");
    throws(() => pctBps(1n, 50 as never), "InvalidAmount", "bps must be a bigint");
  });
});

function newRegistry() {
  const registry = new TokenRegistry();
  const usdc = registry.add({ address: addressOf("a"), symbol: "USDC", decimals: 6 });
  return { registry, usdc, fine: registry.add({ address: addressOf("b"), symbol: "FINE", decimals: 24 }) };
}

describe("TokenRegistry", () => {
  it("numbers the coin 1 and the rest in turn, and finds them by id or by address in any case", () => {
    const { registry, usdc } = newRegistry();
    expect([...registry].map(({ id, symbol }) => `${id} ${symbol}`)).to.deep.equal(["1 ETH", "2 USDC", "3 FINE"]);
    for (const found of [registry.get(2), registry.get(usdc.address.toLowerCase()), registry.add(usdc)])
      expect(found).to.equal(usdc);
    throws(() => registry.get(4), "UnknownToken");
    throws(() => registry.add({ ...usdc, decimals: 18 }), "InvalidOption", "with 6 decimals, not 18");
  });

  it("rounds each conversion as its name says, on both sides of zero", () => {
    const { registry, usdc, fine } = newRegistry();
    const both = (down, up, id, amount) => [registry[down](id, amount), registry[up](id, amount)];
    expect(both("toLedgerDown", "toLedgerUp", usdc.id, 1_500_000n)).to.deep.equal([15n * 10n ** 17n, 15n * 10n ** 17n]);
    expect(both("toLedgerDown", "toLedgerUp", fine.id, 2_000_001n)).to.deep.equal([2n, 3n]);
    expect(both("toLedgerDown", "toLedgerUp", fine.id, -2_000_001n)).to.deep.equal([-3n, -2n]);
    expect(both("fromLedgerDown", "fromLedgerUp", usdc.id, 10n ** 12n + 1n)).to.deep.equal([1n, 2n]);
    expect(both("fromLedgerDown", "fromLedgerUp", fine.id, 2n)).to.deep.equal([2_000_000n, 2_000_000n]);
    expect(
      `${registry.amountsOf(
        new BalancesDelta([
          [1, -E18],
          [usdc.id, E18 + 1n],
        ]),
      )}`,
    ).to.equal("-1 ETH,1 USDC");
  });

  it("keeps a stranger's symbol as short, plain text", () => {
    const symbolOf = (symbol) => new TokenRegistry().add({ address: addressOf("c"), symbol, decimals: 0 }).symbol;
    expect(["\u001b[2JUS\u202eDC\n", "\0", "x".repeat(99)].map(symbolOf)).to.deep.equal([
      "[2JUSDC",
      "?",
      `${"x".repeat(31)}…`,
    ]);
  });

  it("keeps its ids through JSON, and goes on from the highest", () => {
    const { registry, usdc } = newRegistry();
    expect([...TokenRegistry.fromJSON(JSON.stringify(registry))]).to.deep.equal([...registry]);
    const coin = { address: NATIVE, symbol: "POL", decimals: 18 };
    const token = { address: usdc.address.toLowerCase(), symbol: "USDC", decimals: 6 };
    const loaded = TokenRegistry.fromJSON({ 1: coin, 9: token });
    expect([loaded.coin.symbol, loaded.get(usdc.address).id, loaded.add(registry.get(3)).id]).to.deep.equal([
      "POL",
      9,
      10,
    ]);

    throws(() => TokenRegistry.fromJSON({ 2: token }), "MalformedLedger", "must have the native coin");
    throws(
      () => TokenRegistry.fromJSON({ 1: coin, 2: token, 3: token }),
      "MalformedLedger",
      `has ${usdc.address} twice`,
    );
    throws(
      () => TokenRegistry.fromJSON({ 1: coin, 2: { ...token, decimals: "6" as never } }),
      "MalformedLedger",
      "has a fault in token 2. entry.decimals must be a number of decimal places, but is string.",
    );
  });
});

describe("Portfolios", () => {
  const alice = addressOf("1");
  const bob = addressOf("e");
  function open() {
    const { registry, usdc, fine } = newRegistry();
    const portfolios = new Portfolios(registry);
    portfolios.open(alice, [
      [NATIVE, 100n],
      [usdc.id, 5n],
      [fine.id, 0n],
    ]);
    portfolios.open(bob.toLowerCase(), [[usdc.address, 0n]]);
    const apply = (gasCost: bigint, ...moves) =>
      portfolios.apply({
        account: alice,
        gasCost,
        movements: moves.map(([account, token, units]) => ({ account, token, units })),
      } as never);
    return {
      portfolios,
      usdc,
      fine,
      apply,
      state: () => [alice, bob].map((account) => portfolios.get(account).toJSON()),
    };
  }

  it("charge gas to the sender, pay other recipients, and ignore what they do not follow", () => {
    const { usdc, fine, apply, state } = open();
    apply(30n, [alice, usdc, -2n], [bob, usdc, 2n], [bob, fine, E18], [addressOf("3"), usdc, 1n]);
    expect(state()).to.deep.equal([{ 1: "70", 2: "3000000000000", 3: "0" }, { 2: "2000000000000" }]);
  });

  it("lose nothing of a token with more than 18 decimals", () => {
    const { portfolios, fine, apply } = open();
    for (let turn = 0; turn < 10; turn++) apply(0n, [alice, fine, 700_000n]);
    expect(portfolios.get(alice).get(fine.id)).to.equal(7n);
  });

  it("change no account if one would be overdrawn, and hand out only copies", () => {
    const { portfolios, usdc, apply, state } = open();
    const before = state();
    throws(() => apply(101n, [bob, usdc, 1n]), "LedgerOutOfRange", "The balance of token 1 would be -1");
    portfolios.get(alice).set(1, 0n);
    expect(state()).to.deep.equal(before);
    throws(() => portfolios.get(addressOf("3")), "UnknownAccount");
    throws(() => portfolios.apply(Promise.resolve() as never), "InvalidOption", "Await the action");
  });
});
