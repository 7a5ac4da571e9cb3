import { compileContract, deployArtifact, send } from "../peers";
import { SELL_X, type RangeRow } from "../range/rows";
import { creationOf } from "../venues/tickwork";

/** @param memoStep What the hook adds to its memo at each swap. */
function swapping(memoStep: number): RangeRow["run"] {
  return async (fixture) => {
    const { clamm, env } = fixture;
    const hook = await deployArtifact(compileContract("MinimalHook"), env.admin, memoStep);
    const creation = clamm.interface.encodeFunctionData("createHookedPool", creationOf(fixture.poolSpec()));
    await send(hook, env.admin, "run", clamm, creation);
    const [[key]] = await clamm.getHookedPoolKeys(1, 0);
    if (!key) throw new Error("The hook has no pool.");

    const pool = await fixture.fill(fixture.poolSpec({ hookedFee: key.feeTier.fee }));
    return fixture.measure(() => fixture.swap(pool, SELL_X));
  };
}

export const HOOK_ROWS: RangeRow[] = [
  { id: "X2a", title: "S1 with a hook, same memo", run: swapping(0) },
  { id: "X2b", title: "S1 with a hook, new memo", run: swapping(1) },
];
