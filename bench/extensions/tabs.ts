import { ethers } from "hardhat";
import { packSwapOne } from "../../sdk";
import { E18 } from "../environment";
import { compileContract, deployArtifact, send } from "../peers";
import type { RangeFixture, RangeMeasurement } from "../range/fixture";
import type { RangeRow } from "../range/rows";
import { keyOf } from "../venues/tickwork";
import { amountLimit, DEADLINE } from "../venues/venue";

async function loan(fixture: RangeFixture): Promise<RangeMeasurement> {
  const { admin, user } = fixture.env;
  const { tokenX } = await fixture.pool();
  const borrower = await deployArtifact(compileContract("MinimalBorrower"), admin, fixture.clamm, tokenX);
  await (await ethers.getContractAt("TestToken", tokenX)).mint(borrower, E18);
  return fixture.measure(() => send(borrower, user, "run", tokenX, E18));
}

/** Sells a token for a second, that for a third, and that for the first, by three calls in one batch. */
function circle(batch: "multicall" | "multicallNet"): RangeRow["run"] {
  return async (fixture) => {
    const [a, b, c] = fixture.env.tokens;
    const clamm = fixture.clamm.connect(fixture.env.user);
    const calls: string[] = [];
    let amountIn = E18;
    for (const [tokenIn, tokenX, tokenY] of [
      [a, a, b],
      [b, b, c],
      [c, a, c],
    ] as const) {
      const key = keyOf(await fixture.pool({ tokenX, tokenY }));
      const limit = amountLimit({ amount: amountIn, exactIn: true });
      const words = packSwapOne(key, { tokenIn, amountIn, limit, deadline: DEADLINE });
      calls.push(clamm.interface.encodeFunctionData("swapOne", words));
      amountIn = await clamm.swapOne.staticCall(...words);
    }
    return fixture.measure(() => clamm[batch](calls));
  };
}

export const TAB_ROWS: RangeRow[] = [
  { id: "X1a", title: "a loan of one token", run: loan },
  { id: "X1b", title: "three swaps in a circle, netted", run: circle("multicallNet") },
  { id: "X1c", title: "the same, not netted", run: circle("multicall") },
];
