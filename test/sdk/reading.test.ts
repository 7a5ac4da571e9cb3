import { expect } from "chai";
import { AbiCoder, encodeBytes32String } from "ethers";
import { ethers } from "hardhat";
import * as sdk from "../../sdk";
import { Quirk } from "../support/awkward";
import { span } from "../support/bins/market";
import { ANY_PRICE, E18 } from "../support/exchange";
import { itInFullRun } from "../support/full-run";
import { rejects } from "../support/sdk/refusals";
import { ETH_USDC, loadMarkets, loadWorld, spyProvider, type World } from "../support/sdk/world";

const listAgainstDai = ({ asAlice }: World, base) => sdk.createRangePool(asAlice, { base, quote: "DAI", price: "1" });

describe("connectExchange", () => {
  it("takes addresses in any case, and refuses a deployment that is incomplete, absent or mixed", async () => {
    const { alice, carol, asAlice, dai } = await loadWorld();
    const connect = (changes, runner = alice) => sdk.connectExchange(runner, { ...asAlice.addresses, ...changes });
    expect((await connect({ clamm: asAlice.addresses.clamm.toLowerCase() })).addresses).to.deep.equal(
      asAlice.addresses,
    );
    await rejects(connect({ reader: undefined }), "InvalidOption", "deployment.reader must be an address");
    for (const name of ["reader", "router", "quoter"])
      await rejects(connect({ [name]: carol }), "NoDeployment", "is not at these addresses");
    await rejects(
      connect({ clamm: dai }),
      "NoDeployment",
      `The other contracts have clamm at ${asAlice.addresses.clamm}, not at ${dai.target}.`,
    );
    await rejects(connect({}, ethers.Wallet.createRandom() as never), "NoSigner");
  });

  it("keeps the ids of a saved registry", async () => {
    const { as, alice, registry, fine } = await loadWorld();
    const exchange = await as(alice, {
      tokens: [fine],
      registry: sdk.TokenRegistry.fromJSON(JSON.stringify(registry)),
    });
    expect(await sdk.getToken(exchange, { token: "fine" })).to.deep.equal({
      id: 4,
      address: fine.target,
      symbol: "FINE",
      decimals: 24,
    });
  });

  it("reports a node that fails as that, and not as a missing token", async () => {
    const { as, carol } = await loadWorld();
    let isDown = false;
    const exchange = await as(
      spyProvider((method, _, pass) =>
        isDown && method === "eth_call" ? Promise.reject(new Error("Too many requests")) : pass(),
      ),
    );
    isDown = true;
    await rejects(sdk.getToken(exchange, { token: carol }), "NodeFailed", "Too many requests");
  });
});

describe("Tokens", () => {
  it("are found by the symbols of the pools' tokens, unless two share one and neither is trusted", async () => {
    const world = await loadMarkets();
    const { as, bob, usdc, newToken, asBob } = world;
    const stranger = await as(bob, { tokens: [], registry: new sdk.TokenRegistry() });
    expect((await sdk.getToken(stranger, { token: "usdc" })).address).to.equal(usdc.target);

    const fake = await newToken("TestToken", "usdc", 6);
    const fakeCoin = await newToken("TestToken", "ETH", 18);
    for (const token of [fake, fakeCoin, await newToken("TestToken", "TICK", 18)]) await listAgainstDai(world, token);
    await rejects(
      sdk.getToken(stranger, { token: "USDC" }),
      "AmbiguousToken",
      `2 tokens have the symbol "USDC": ${usdc.target}, ${fake.target}.`,
    );
    expect((await sdk.getToken(asBob, { token: "USDC" })).address).to.equal(usdc.target);
    expect((await sdk.getToken(stranger, { token: "ETH" })).address).to.equal(sdk.NATIVE);
    expect((await sdk.getToken(stranger, { token: "TICK" })).address).to.equal(world.protocol.baseToken.target);
  });

  it("have plain text for a symbol, whatever they answer", async () => {
    const { as, alice } = await loadWorld();
    const token = await ethers.deployContract("OddSymbolToken");
    const text = (value: string) => AbiCoder.defaultAbiCoder().encode(["string"], [value]);
    const answers = [
      [encodeBytes32String("MKR"), "MKR"],
      [text("\u001b[31mA\nB"), "[31mAB"],
      ["0x", "?"],
      [text("x".repeat(5_000)), "?"],
      [`0x${"ff".repeat(64)}`, "?"],
    ];
    for (const [answer, symbol] of answers) {
      await token.setSymbolAnswer(answer);
      expect((await sdk.getToken(await as(alice, { registry: new sdk.TokenRegistry() }), { token })).symbol).to.equal(
        symbol,
      );
    }
  });

  it("that break or overflow are left out of a portfolio, with a warning", async () => {
    const world = await loadWorld();
    const { asAlice, alice, newToken, warnings } = world;
    const burner = await newToken("AwkwardToken");
    const huge = await newToken("TestToken", "HUGE", 0);
    for (const token of [burner, huge]) await listAgainstDai(world, token);
    await burner.setQuirk(Quirk.BalanceBurnsGas);
    await huge.mint(alice, 2n ** 100n);
    const held = asAlice.registry.amountsOf((await sdk.readPortfolios(asAlice)).get(alice.address));
    expect(held.slice(1).join(", ")).to.equal("10000000 USDC, 10000000 DAI, 10000000 FINE, 100000 TICK, 0 WETH");
    expect(warnings.map((warning) => warning.split("whose ")[1])).to.deep.equal([
      "balance cannot be read.",
      "balance is too large for the ledger.",
    ]);
  });
});

describe("Lists", () => {
  it("come from one block, even if the chain moves between requests", async () => {
    const { as, asBob, alice } = await loadMarkets();
    const block = await ethers.provider.getBlockNumber();
    let isMoving = false;
    const moving = await as(
      spyProvider(async (method, _, pass) => {
        if (method === "eth_call" && isMoving)
          await sdk.swap(asBob, { tokenIn: "ETH", tokenOut: "USDC", amountIn: "0.1" });
        return pass();
      }),
    );
    isMoving = true;
    const positions = await sdk.listRangePositions(moving, { owner: alice });
    expect(await ethers.provider.getBlockNumber()).to.be.above(block + 1);
    expect(positions).to.deep.equal(await sdk.listRangePositions(asBob, { owner: alice, block }));
    await rejects(sdk.listPools(asBob, { block: 10 ** 9 }), "InvalidOption", "The node has no block 1000000000.");
    await rejects(sdk.listPools(asBob, { block: 0 }), "NoDeployment", "is not at these addresses at block 0.");
    await rejects(sdk.listLockups(moving), "NoSigner", "Pass the owner option.");
  });

  it("filter pools by their tokens, and price each in the token named or else the cheaper", async () => {
    const { asBob } = await loadMarkets();
    const pairsOf = async (options) =>
      (await sdk.listPools(asBob, options)).map(
        ({ engine, price }) => `${engine} ${price.base.symbol}/${price.quote.symbol}`,
      );
    expect(await pairsOf({ quote: "DAI" })).to.deep.equal(["range ETH/USDC", "range USDC/DAI", "bins FINE/DAI"]);
    expect(await pairsOf({ tokens: ["DAI", "FINE"], quote: "FINE" })).to.deep.equal(["bins DAI/FINE"]);
  });

  itInFullRun("take no more requests for many pools and positions than for a few", async () => {
    const { as, asAlice, protocol, alice, bob, usdc, newToken } = await loadMarkets();
    const { clamm } = protocol;
    let requests = 0;
    const counted = await as(
      spyProvider((_, __, pass) => {
        requests++;
        return pass();
      }),
    );
    const measure = async () => {
      const reads = [
        () => sdk.readSnapshot(counted).then(({ pools }) => pools),
        () => sdk.listRangePositions(counted, { owner: alice }),
      ];
      const results = [];
      for (const read of reads) {
        requests = 0;
        results.push({ length: (await read()).length, requests });
      }
      return results;
    };
    const few = await measure();

    const { pool } = await sdk.createRangePool(asAlice, { ...ETH_USDC, price: "3000" });
    await usdc.connect(alice).approve(clamm, E18);
    const open = clamm.interface.encodeFunctionData("createPosition", [pool.key, -600, 600, 10n ** 6n, ...ANY_PRICE]);
    for (let batch = 0; batch < 2; batch++) await clamm.connect(alice).multicall(Array(110).fill(open), { value: E18 });
    for (const n of span(1, 4)) {
      const token = await newToken("TestToken", `T${n}`, 18);
      const create = (tier) =>
        clamm.interface.encodeFunctionData("createPool", [token.target, usdc.target, tier, 10n ** 24n, 0]);
      await clamm.connect(bob).multicall(sdk.STANDARD_FEE_TIERS.map(create));
    }
    const many = await measure();
    expect(many.map(({ length }) => length)).to.deep.equal([27, 222]);
    expect(many.map(({ requests }) => requests)).to.deep.equal(few.map(({ requests }) => requests));
  });
});
