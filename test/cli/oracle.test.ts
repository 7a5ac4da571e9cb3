import { expect } from "chai";
import { BOB_KEY, useSandbox } from "../support/cli/node";
import { expectRefusal, jsonOf, tickwork } from "../support/cli/shell";

const START = "oracle start WETH USDC --window";
const SHOW = "oracle show WETH USDC";

describe("The command line's oracle", () => {
  const sandbox = useSandbox();
  const { json, refuses, swapInRange, text, wait } = sandbox;
  const asBob = () => ({ ...sandbox.place, env: { ...sandbox.place.env, PRIVATE_KEY: BOB_KEY } });

  it("is started by the admin after a warning, and lengthened by anyone", async () => {
    expectRefusal(await tickwork(`${START} 30min`, asBob()), "only the admin may start one");
    expect((await tickwork(`${START} 30min --dry-run`, sandbox.place)).stderr).to.match(/^Warning: .*never be stopped/);
    await refuses(SHOW, "has no oracle; its admin can start one, with `tickwork oracle start`.");

    await text(`${START} 30min`);
    expect(await jsonOf(`${START} 1h`, asBob())).to.include({ sent: true, window: 3_600, previousWindow: 1_800 });
    expect(await text(`${START} 45min`)).to.include("keeps 1 hour already");
  });

  it("gives the geometric mean of the prices in a window, in either token", async () => {
    await text(`${START} 1h`);
    await wait(7_200);
    await swapInRange("500_000 USDC WETH");
    await wait(900);
    const { meanPrice, spotPrice, elapsed } = await json(SHOW);
    const spot = Number(spotPrice.value);
    const mean = 3_000 * (spot / 3_000) ** (900 / elapsed);
    expect(spot).to.be.above(3_100);
    // The ticks and their mean are each rounded by up to 0.01%.
    expect(Number(meanPrice.value)).to.be.closeTo(mean, 1);
    expect(1 / (await json("oracle show USDC WETH")).meanPrice.value).to.be.closeTo(mean, 1);

    const shown =
      /Mean price +(\S+) USDC per WETH, over the last 10 minutes\n +Price now +(\S+) .*\n +Keeps +1 hour\n$/;
    for (const price of shown.exec(await text(`${SHOW} --window 10min`)).slice(1)) {
      expect(Number(price)).to.be.closeTo(spot, 0.33);
    }
  });

  it("refuses a window that it has yet to record, or has no room for, and says what to do", async () => {
    await text(`${START} 30min`);
    await wait(600);
    await refuses(SHOW, "of the last 30 minutes, since it is new");
    await refuses(SHOW, "try again from 20");
    expect(await text(`${SHOW} --window 5min`)).to.match(/Keeps +30 minutes\n +Has recorded +(9|10) minutes\n$/);
    await refuses(`${SHOW} --window 2h`, "--window is 2 hours, but the oracle");
    await refuses(`${SHOW} --window 2h`, "lengthen it with `tickwork oracle start`");
  });

  for (const [line, cause] of [
    [`${START} 10min`, "--window must be whole minutes from 30 minutes to 7 days, but is 10 minutes"],
    [`${START} 30m`, "minutes or months"],
    [`${SHOW} --window 0s`, "--window must be whole seconds"],
    ["oracle show WBTC DAI", "has no range pool"],
  ]) {
    it(`refuses ${line}`, () => refuses(line, cause));
  }
});
