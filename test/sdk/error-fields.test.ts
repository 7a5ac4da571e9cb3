import { expect } from "chai";
import * as sdk from "../../sdk";
import { phrase, term } from "../../sdk/base/phrase";
import { throws } from "../support/sdk/refusals";

const ONES = `0x${"11".repeat(20)}`;
const TWOS = `0x${"22".repeat(20)}`;

describe("An error's fields", () => {
  const refusalOf = (options, code = "InvalidOption") =>
    throws(
      () =>
        sdk.findRoute(
          { block: 1, wrappedNative: TWOS, pools: [] },
          { tokenIn: ONES, tokenOut: TWOS, amountIn: 1n, ...options },
        ),
      code,
    );

  it("name the option at fault, without its place in a list", () => {
    expect(
      [{ maxHops: 4 }, { via: [ONES, "0x12"] }, { amountOut: 1n }].map((each) => refusalOf(each).option),
    ).to.deep.equal(["maxHops", "via", "amountIn"]);
    expect(refusalOf({}, "NoRoute").option).to.equal(undefined);
  });

  it("list the words that only a program would know", () => {
    expect(refusalOf({ pools: [ONES] }, "UnknownPool").terms).to.deep.equal([
      { kind: "option", name: "pools", text: "pools.0" },
      { kind: "function", name: "listPools", text: "listPools" },
    ]);
  });

  it("give a node's own words apart from the sentence around them", () => {
    const { code, reason } = sdk.explainError(new Error("busy: try again"));
    expect([code, reason]).to.deep.equal(["NodeFailed", "busy: try again"]);
  });
});

describe("Rewording an error", () => {
  const minPrice = term.option("minPrice");
  const cause = new Error("The cause");
  const error = new sdk.TickworkError(
    "InvalidPrice",
    phrase`${minPrice} is ${0n} ${"minPrice"}, below ${phrase`the ${term.option("maxPrice")}`}.`,
    phrase`Raise ${minPrice}.`,
    { args: [7n], cause },
  );
  const reworded = error.reword(({ name }) => (name === "minPrice" ? "--min" : undefined));

  it("changes its terms, and no text that looks like one", () => {
    expect(error.message).to.equal("minPrice is 0 minPrice, below the maxPrice. Raise minPrice.");
    expect([reworded.sentence, reworded.remedy]).to.deep.equal([
      "--min is 0 minPrice, below the maxPrice.",
      "Raise --min.",
    ]);
    expect(reworded.message).to.equal(`${reworded.sentence} ${reworded.remedy}`);
  });

  it("keeps all its other fields", () => {
    expect(reworded).to.deep.include({ code: "InvalidPrice", option: "minPrice", args: [7n], cause });
  });
});
