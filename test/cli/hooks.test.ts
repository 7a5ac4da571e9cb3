import { readFileSync } from "node:fs";
import { expect } from "chai";
import { parseEther } from "ethers";
import { connectRecord, createHookedPool, deployAllowlistHook, deployVolatilityHook } from "../../sdk";
import { TestToken__factory } from "../../typechain-types";
import { ADMIN, BOB, BOB_KEY, recordIn, useSandbox } from "../support/cli/node";
import { expectRefusal, tickwork } from "../support/cli/shell";

describe("The command line's hooks", () => {
  const sandbox = useSandbox();
  const { json, moves, refuses, text } = sandbox;
  const connect = async () =>
    connectRecord(await sandbox.provider.getSigner(0), readFileSync(recordIn(sandbox.place.folder), "utf8"));
  const calm = async () =>
    deployVolatilityHook(await connect(), { baseFee: "0.05%", feePerTick: "0.001%", halfLife: "10 minutes" });

  /** A pool of the hook with a cap of 1%, at a price of 3,000, and 100 WETH over every price. */
  async function hookedPool(hook, quote: string) {
    const { pool } = await createHookedPool(await connect(), { hook, base: "WETH", quote, price: "3000", cap: "1%" });
    const opened = await json(`position open WETH ${quote} --amount 100 WETH --pool ${pool.id} --hook ${hook.target}`);
    return { hook: hook.target as string, pool: pool.id, position: opened.id };
  }

  /** A new token whose only pool is one with WETH and a hook of its own. */
  async function hookedToken(symbol: string) {
    const token = await new TestToken__factory(await sandbox.provider.getSigner(0)).deploy(symbol, 18);
    await token.mint(ADMIN, parseEther("1000000"));
    return { token, ...(await hookedPool(await calm(), token.target as string)) };
  }

  it("show with their caps wherever a pool does, and say whether they are listed", async () => {
    expect(await text("pools")).to.not.match(/hook/i);
    const { hook, pool, position } = await hookedPool(await calm(), "DAI");
    expect(await text("pools"))
      .to.match(new RegExp(`^WETH/DAI +range +1% cap +3000 +${pool} +${hook} \\(needs --hook\\)$`, "m"))
      .and.include("--hook <address>");
    expect(await text(`--hook ${hook.toLowerCase()} pools`)).to.match(new RegExp(`${pool} +${hook}\n$`));
    expect((await json("pools WETH DAI"))[0]).to.deep.include({ hook: { address: hook, isListed: false } });
    for (const line of [`pool show WETH DAI --pool ${pool}`, "position list"]) {
      expect(await text(line), line).to.match(
        new RegExp(`WETH/DAI range 1% cap\n.*Hook +${hook} \\(needs --hook\\)`, "s"),
      );
    }
    expect(await text(`position add ${position} --amount 1 WETH --hook ${hook}`)).to.match(
      new RegExp(`Hook +${hook}\n`),
    );
  });

  it("must be listed to trade, deposit or order, and never to leave", async () => {
    const { hook, pool, position } = await hookedPool(await calm(), "DAI");
    const order = `order place sell 1 WETH DAI --price 3100 --pool ${pool}`;
    for (const line of [
      `quote 1 WETH DAI --pool ${pool}`,
      `swap 1 WETH DAI --pool ${pool}`,
      `position open WETH DAI --amount 1 WETH --pool ${pool}`,
      `position add ${position} --amount 1 WETH`,
      `position move ${position} --min 2000 --max 4000 --quote DAI`,
      order,
    ]) {
      await refuses(
        line,
        `the hook ${hook}, which is not listed; read its code, and if you accept it, name it in --hook.\n`,
      );
    }
    for (const line of ["position open WETH DAI --amount 1 WETH", "pool show WETH DAI"]) await refuses(line, "--hook");

    const { id } = await json(`${order} --hook ${hook}`);
    for (const line of [`order cancel ${id}`, `position close ${position}`])
      expect((await json(line)).sent).to.equal(true);
  });

  it("are priced at the cap, or at their own fee if trusted, and a swap pays their own", async () => {
    const { hook, pool } = await hookedPool(await calm(), "DAI");
    const trade = `1 WETH DAI --pool ${pool}`;
    // What is left of 1 WETH joins reserves of 100 WETH and 300,000 DAI.
    const proceeds = (fee: number) => (300_000 * (1 - fee)) / (101 - fee);
    for (const [flag, fee, words] of [
      ["--hook", 0.01, "priced at its cap"],
      ["--trust-hook", 0.0005, "priced as it quotes"],
    ] as const) {
      const { amountOut, route } = await json(`quote ${trade} ${flag} ${hook}`);
      expect(Number(amountOut.value)).to.be.closeTo(proceeds(fee), 1e-6);
      expect(route[0].hook).to.equal(hook);
      expect(await text(`swap ${trade} ${flag} ${hook} --dry-run`)).to.match(new RegExp(`Hook +${hook}, ${words}\n`));
    }
    const [dai] = await moves(`swap ${trade} --hook ${hook}`, "DAI");
    expect(Number(dai) / 1e18).to.be.closeTo(proceeds(0.0005), 1e-6);
  });

  it("are asked for a quote in the account's own name, and several can be listed", async () => {
    const other = await hookedPool(await calm(), "DAI");
    const { hook, pool } = await hookedPool(await deployAllowlistHook(await connect(), { allowed: [ADMIN] }), "DAI");
    const quote = `quote 1 WETH DAI --pool ${pool} --hook ${hook} --hook ${other.hook}`;
    expect((await json(quote)).route[0].pool).to.equal(pool);
    const asBob = { ...sandbox.place, env: { ...sandbox.place.env, PRIVATE_KEY: BOB_KEY } };
    expectRefusal(await tickwork(quote, asBob), BOB);
  });

  it("do not take a deposit from a plain pool, which the confirmation says", async () => {
    const { hook } = await hookedPool(await calm(), "USDC");
    expect(await text(`position open WETH USDC --amount 1 WETH --hook ${hook} --dry-run`)).to.match(
      /range 0\.3%.*Hook +none in this pool/s,
    );
  });

  it("are named when a symbol or a route needs them, and a credit needs none", async () => {
    const { token, hook, position } = await hookedToken("FOO");
    const advice = `read the code of ${hook}, and if you accept it, name it in --hook.\n`;
    for (const line of ["swap 10 USDC FOO", "pools FOO", "position open FOO WETH --amount 1 WETH"]) {
      await refuses(line, advice);
    }
    await refuses(`swap 10 USDC ${token.target}`, advice);
    expect((await json(`swap 10 USDC FOO --hook ${hook}`)).sent).to.equal(true);

    await text(`position close ${position} --keep-as-credit FOO`);
    const [{ units }] = (await json("credit list foo")).credits;
    const before = await token.balanceOf(ADMIN);
    await text("credit withdraw FOO");
    expect(await token.balanceOf(ADMIN)).to.equal(before + BigInt(units));
  });

  it("let in no tokens of other hooks", async () => {
    const { hook } = await hookedPool(await calm(), "USDC");
    await hookedToken("DAI");
    const { amountIn } = await json("quote 10 DAI USDC");
    expect((await json(`quote 10 DAI USDC --hook ${hook}`)).amountIn).to.deep.equal(amountIn);
  });

  it("are refused if the address is wrong", async () => {
    await refuses(`pools --trust-hook ${BOB}`, "or leave --trust-hook out.");
    await refuses("pools --hook WETH", "--hook must be an address");
    await hookedPool(await calm(), "DAI");
    await refuses(
      `swap 1 WETH DAI --hook ${BOB}`,
      `No pool has the hook ${BOB}; take its address from \`tickwork pools\`, or leave --hook out.`,
    );
  });
});
