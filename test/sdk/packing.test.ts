import { expect } from "chai";
import { AbiCoder, Contract, MaxUint256, toBeHex, Result } from "ethers";
import { MAX_PACKED_DEADLINE, NATIVE, packSellAlongBins, packSellInBins, packSwapOne, packSwapPath } from "../../sdk";
import { throws } from "../support/sdk/refusals";

const [A, B, C] = ["11", "22", "33"].map((byte) => `0x${byte.repeat(20)}`);
const AB = { tokenX: A, tokenY: B, feeTier: { fee: 0xb2d05e00n, tickSpacing: 0x1e } };
const BC = { tokenX: B, tokenY: C, feeTier: { fee: 0x5f5e100n, tickSpacing: 1 } };
const SALE = { amountIn: 0xabcn, limit: 0xden, deadline: 0x6f000000 };
const SWAP = { ...SALE, tokenIn: A };
const SIZE = "0x000000000000000000000000000000de00000000000000000000000000000abc";

const hex = (words) => words.map((word) => (Array.isArray(word) ? hex(word) : toBeHex(word, 32)));

describe("Packing a swap's words", () => {
  it("gives the arguments of swapOne", () => {
    expect(hex(packSwapOne(AB, SWAP))).to.deep.equal([
      "0x00000000000000006f0000001111111111111111111111111111111111111111",
      SIZE,
      "0x0000001e00000000b2d05e002222222222222222222222222222222222222222",
    ]);
  });

  it("lists a path's legs from the input, also for an exact output", () => {
    const { amountIn: amountOut, ...rest } = SALE;
    expect(hex(packSwapPath([BC, AB], { ...rest, tokenIn: C, amountOut }))).to.deep.equal([
      "0x00000000000001006f0000003333333333333333333333333333333333333333",
      SIZE,
      [
        "0x000000010000000005f5e1002222222222222222222222222222222222222222",
        "0x0000001e00000000b2d05e001111111111111111111111111111111111111111",
      ],
    ]);
  });

  it("puts the deadline in the first bin leg alone", () => {
    const first = "0x0000000000000000de0000011111111111111111111111111111111111111111";
    const second = "0x0000000000000000000000002222222222222222222222222222222222222222";
    const legs = [
      { pool: A, tokenAIn: true },
      { pool: B, tokenAIn: false },
    ];
    expect(hex(packSellInBins(legs[0], SALE))).to.deep.equal([first, SIZE]);
    expect(hex(packSellAlongBins(legs, SALE))).to.deep.equal([[first, second], SIZE]);
  });

  it("fills each field to its last bit", () => {
    const most = 2n ** 128n - 1n;
    const key = { tokenX: NATIVE, tokenY: A, feeTier: { fee: 2n ** 64n - 1n, tickSpacing: 65_535 } };
    const words = packSwapOne(key, { tokenIn: A, amountIn: most, limit: most, deadline: MAX_PACKED_DEADLINE });
    expect(hex(words)).to.deep.equal([
      "0x00000000000000ffffffffff1111111111111111111111111111111111111111",
      toBeHex(MaxUint256),
      "0x0000ffffffffffffffffffff0000000000000000000000000000000000000000",
    ]);
  });

  it("takes a key as a contract returns it, and a contract for its address", () => {
    const type = ["(address tokenX, address tokenY, (uint64 fee, uint16 tickSpacing) feeTier)"];
    const coder = AbiCoder.defaultAbiCoder();
    const [returned] = coder.decode(type, coder.encode(type, [AB]));
    expect(packSwapOne(returned, { ...SWAP, tokenIn: new Contract(A, []) })).to.deep.equal(packSwapOne(AB, SWAP));
  });

  it("refuses what does not fit its field", () => {
    const refuses = (pack, words) => throws(pack, "InvalidOption", words);
    const leg = { pool: A, tokenAIn: true };
    for (const [name, bits] of Object.entries({ amountIn: 128n, limit: 128n, deadline: 40n })) {
      for (const value of [2n ** bits, -1n, 1.5, "1"]) {
        const words = `${name} must be a whole number from 0 to 2^${bits} - 1`;
        refuses(() => packSwapOne(AB, { ...SWAP, [name]: value }), words);
        refuses(() => packSellInBins(leg, { ...SALE, [name]: value }), words);
      }
    }
    refuses(() => packSwapOne(AB, { ...SWAP, amountIn: undefined, amountOut: 2n ** 128n }), "amountOut must be");
    const tiered = (feeTier) => () => packSwapPath([AB, { ...BC, feeTier }], SWAP);
    refuses(tiered({ fee: 2n ** 64n, tickSpacing: 1 }), "keys.1.feeTier.fee must be a whole number from 0 to 2^64");
    refuses(tiered({ fee: 1n, tickSpacing: 65_536 }), "keys.1.feeTier.tickSpacing must be");
    refuses(() => packSwapOne(AB, { ...SWAP, tokenIn: `${A}11` }), "tokenIn must be an address");
    refuses(() => packSellInBins({ pool: A, tokenAIn: 2 } as never, SALE), "tokenAIn must be true or false");
  });

  it("names the argument that is missing, is a promise or has no names", () => {
    const refuses = (pack, words) => throws(pack, "InvalidOption", words);
    refuses(() => packSwapOne(undefined, SWAP), "key must be an object");
    refuses(() => packSellInBins(undefined, SALE), "leg must be an object");
    refuses(() => packSwapOne(Promise.resolve(AB) as never, SWAP), "key must be awaited");
    refuses(() => packSwapOne(AB, { ...SWAP, tokenIn: Promise.resolve(A) as never }), "tokenIn must be awaited");
    refuses(
      () => packSwapOne(Result.fromItems([AB.tokenX, AB.tokenY]) as never, SWAP),
      "key.tokenX must be an address",
    );
    refuses(() => packSwapOne(AB, { ...SWAP, deadline: 1_800_000_000_000 }), "deadline must be");
  });

  it("refuses a path that does not join up, and an amount that it would misread", () => {
    throws(() => packSwapPath([BC, AB], SWAP), "InvalidOption", `Pool 1 of the path would be paid ${A}`);
    throws(() => packSwapOne(AB, { ...SWAP, amountOut: 1n }), "InvalidOption", "both are given");
    const exactOutput = { ...SALE, amountOut: 1n };
    throws(() => packSellInBins({ pool: A, tokenAIn: true }, exactOutput), "InvalidOption", 'no option "amountOut"');
  });
});
