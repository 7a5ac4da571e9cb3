import { takeSnapshot, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { parseUnits } from "ethers";
import * as sdk from "../../sdk";
import { WEEK, weekOf } from "../support/escrow/votes";
import { byAddress } from "../support/exchange";
import { itInFullRun } from "../support/full-run";
import { loadBinFarms, WIDE } from "../support/sdk/bin-farms";
import { rejects } from "../support/sdk/refusals";
import { act, ETH_USDC, messagesOf, spyProvider, typesOf, valuesOf } from "../support/sdk/world";

const CREATE_PERMISSIONED =
  "createPermissioned(uint64,uint64,uint16,uint32,address,address,int32,uint8,address,bool,bool)";
const AT_PRICE = { ...ETH_USDC, minPrice: "3000", maxPrice: "3000" };
const BELOW = { ...ETH_USDC, minPrice: "2820", maxPrice: "2900" };

const numbers = (amounts) => amounts.map(({ value }) => Number(value));
const dollarsIn = ([coins, dollars]: number[], price: number) => coins * price + dollars;

describe("createFarm", () => {
  it("makes one farm of a range's bins, and names it when asked again after fees have come in", async () => {
    const { asBob, binFarms, move, farm: flat } = await loadBinFarms();
    const bell = { ...WIDE, shape: "bell" } as const;
    const made = await act(sdk.createFarm, asBob, bell);
    expect([made.isNew, made.mode, made.binCount, made.isInRange]).to.deep.equal([true, "static", 6, true]);
    expect(made.farm.id).to.not.equal(flat.id);
    const bins = (await sdk.listBins(asBob, ETH_USDC)).filter(
      ({ minPrice }) => Number(minPrice.value) >= Number(made.minPrice.value) && Number(minPrice.value) < 3080,
    );
    expect([...(await binFarms.getFarm(made.farm.id)).binIds].map(Number)).to.have.members(bins.map(({ id }) => id));

    await move(2);
    const again = await sdk.createFarm(asBob, bell);
    expect([again.isNew, again.farm.id, again.receipts.length]).to.deep.equal([false, made.farm.id, 0]);
    expect(messagesOf(again)[0]).to.include(`There is already the ETH/USDC 0.3% bin farm ${made.farm.shortId}, of 6`);
  });

  it("gives its units the shape that a position would have, whatever each bin's shares are worth", async () => {
    const { asBob, move } = await loadBinFarms();
    // Each pass leaves its fee in the bins at the price.
    for (const percent of [1, -1, 1, -1]) await move(percent);
    const bell = { ...WIDE, shape: "bell" } as const;
    const { farm } = await sdk.createFarm(asBob, bell);
    const amounts = { ETH: "3" };
    const units = await sdk.depositToFarm(asBob, { farm, amounts, quote: "USDC", slippage: "0%", preview: true });
    const position = await sdk.openBinPosition(asBob, { ...bell, amounts, preview: true });
    expect(numbers(units.amounts)[1] / numbers(position.amounts)[1]).to.be.closeTo(1, 2e-6);
  });

  it("takes the bin of a moving mode that is nearest to the price, or to some prices", async () => {
    const { asBob, openRising, refuses } = await loadBinFarms();
    const right = { ...ETH_USDC, mode: "right" } as const;
    await refuses(() => sdk.createFarm(asBob, right), "MissingBins", 'has no bin of the mode "right". A farm is');
    await openRising("2850", "2975");
    const near = await sdk.createFarm(asBob, right);
    const far = await sdk.createFarm(asBob, { ...right, maxPrice: "2900" });
    for (const [made, price] of [
      [near, 2975],
      [far, 2850],
    ] as const) {
      expect([made.mode, made.binCount, made.isNew]).to.deep.equal(["right", 1, true]);
      expect(price).to.be.within(Number(made.minPrice.value), Number(made.maxPrice.value));
    }
    await refuses(() => sdk.createFarm(asBob, { ...right, minPrice: "3100" }), "MissingBins", '"right" from 3');
    await refuses(() => sdk.createFarm(asBob, { ...right, mode: "left" }), "MissingBins", '"left"');
  });

  it("says which bins are missing, and refuses a range or a pool that no farm can have", async () => {
    const { asBob, refuses, protocol, dai, usdc, bob } = await loadBinFarms();
    const create = (options) => () => sdk.createFarm(asBob, { ...WIDE, ...options });
    const bins = await sdk.listBins(asBob, ETH_USDC);
    const gaps = await refuses(create({ minPrice: "2700", maxPrice: "3300" }), "MissingBins", "openBinPosition");
    expect(gaps.sentence).to.include(` to ${bins[0].minPrice.value}, from ${bins.at(-1).maxPrice.value} to `);
    await refuses(create({ minPrice: "2000" }), "InvalidOption", "bins, and a farm can have 32.");
    await refuses(create({ maxPrice: undefined }), "InvalidOption", "A farm of static bins needs maxPrice.");
    await refuses(create({ shape: "single" }), "InvalidOption", "the range has 6 bins");
    await refuses(create({ minPrice: "3100" }), "InvalidPrice");

    const [a, b] = [dai, usdc].sort(byAddress);
    await protocol.factory[CREATE_PERMISSIONED](0, 0, 100, 60, a, b, 0, 15, bob, true, false);
    await refuses(create({ base: "DAI" }), "InvalidFarmShape", `reserves its liquidity for ${bob.address}`);
  });
});

describe("A bin farm's units", () => {
  it("are bought and sold in the coin at the previewed amounts, and portfolios follow", async () => {
    const { asBob, bob, farm, binFarms } = await loadBinFarms();
    const portfolios = await sdk.readPortfolios(asBob);
    const bought = await act(sdk.depositToFarm, asBob, { farm, amounts: { ETH: "1" }, quote: "USDC" });
    expect(bought.amounts.map(({ token }) => token.symbol)).to.deep.equal(["ETH", "USDC"]);
    expect(bought.limits[0].units).to.be.within(parseUnits("0.999999999"), parseUnits("1"));
    expect(await binFarms.balanceOf(bob, farm.id)).to.equal(bought.units);

    const [holding] = await sdk.listFarmHoldings(asBob, { quote: "USDC" });
    expect(holding).to.include({ owner: bob.address, units: bought.units, share: "100%", binCount: 6 });
    for (const side of [0, 1]) expect(bought.amounts[side].units - holding.amounts[side].units).to.be.within(1n, 100n);

    const half = await act(sdk.withdrawFromFarm, asBob, { farm: ETH_USDC, portion: "50%" });
    const [{ amounts: left }] = await sdk.listFarmHoldings(asBob, { quote: "USDC" });
    const rest = await act(sdk.withdrawFromFarm, asBob, { farm: farm.shortId, unwrap: true, quote: "USDC" });
    expect([half.amounts[0].token.symbol, half.units + rest.units]).to.deep.equal(["ETH", bought.units]);
    expect(numbers(rest.amounts)).to.deep.equal(numbers(left));
    expect(await sdk.listFarmHoldings(asBob)).to.deep.equal([]);

    for (const outcome of [bought, half, rest]) portfolios.apply(outcome);
    expect(portfolios.toJSON()).to.deep.equal((await sdk.readPortfolios(asBob)).toJSON());
  });

  it("take a permit, and can be bought for another and paid out to another", async () => {
    const { asAlice, asBob, alice, carol, newToken, as, bob, refuses } = await loadBinFarms();
    const token = await newToken("PermitToken");
    const pair = { base: token, quote: "DAI" };
    const range = { ...pair, minPrice: "1.1", maxPrice: "1.11" };
    await sdk.createBinPool(asAlice, { ...pair, price: "1" });
    await sdk.openBinPosition(asAlice, { ...range, amounts: { PERMIT: "1" } });
    const { farm } = await sdk.createFarm(asBob, range);
    const bought = await act(sdk.depositToFarm, asBob, { farm, amounts: { PERMIT: "500" }, recipient: alice });
    expect(typesOf(bought)).to.deep.equal(["warning", "permit", "action"]);
    expect(messagesOf(bought)[2]).to.match(new RegExp(`^Deposit 499.999\\d* PERMIT in the .*, for ${alice.address}.$`));

    await refuses(() => sdk.withdrawFromFarm(asBob, { farm }), "UnknownPosition", `${bob.address} has no units of`);
    expect(await sdk.listFarmHoldings(await as(bob.provider), { owner: alice })).to.have.length(1);
    const { movements } = await act(sdk.withdrawFromFarm, asAlice, { farm, recipient: carol });
    expect(movements.map(({ account, units }) => [account, units])).to.deep.equal([
      [carol.address, await token.balanceOf(carol)],
    ]);
  });

  it("are withdrawn by their pair, though it has another farm that is listed", async () => {
    const { asBob, protocol } = await loadBinFarms();
    const held = await sdk.createFarm(asBob, BELOW);
    const other = await sdk.createFarm(asBob, AT_PRICE);
    await protocol.rewards.setListed(other.farm.id, true);
    const { units } = await sdk.depositToFarm(asBob, { farm: held.farm, amounts: { USDC: "100" } });
    const sold = await sdk.withdrawFromFarm(asBob, { farm: ETH_USDC });
    expect([sold.farm.id, sold.units]).to.deep.equal([held.farm.id, units]);
  });

  it("are refused for amounts that cannot buy any, in the wrong farm, at the wrong price or for a sink", async () => {
    const { asBob, farm, refuses, binFarms } = await loadBinFarms();
    const { farm: below } = await sdk.createFarm(asBob, BELOW);
    const { pool } = await sdk.createRangePool(asBob, { ...ETH_USDC, price: "3000" });
    const deposit = (options) => () => sdk.depositToFarm(asBob, { farm, amounts: { ETH: "1" }, ...options });
    await refuses(deposit({ farm: below }), "InvalidAmount", "takes only USDC");
    await refuses(deposit({ amounts: { ETH: "1", USDC: "0" } }), "InvalidAmount", "takes both");
    await refuses(deposit({ farm: below, amounts: { USDC: "0.00005" } }), "InvalidAmount", "rounding would take");
    await refuses(deposit({ farm: below, amounts: { USDC: "20000000" } }), "BalanceTooLow");
    await refuses(deposit({ amounts: { DAI: "1" } }), "UnknownToken");
    await refuses(deposit({ farm: pool }), "UnknownFarm", "only for bin farms");
    await refuses(deposit({ price: "3100", quote: "USDC" }), "PriceTooFar");
    await refuses(deposit({ recipient: binFarms }), "InvalidRecipient");
  });

  it("go through in the week after the one in which their gas was estimated", async () => {
    const { as, asBob, farm, binFarms, bob } = await loadBinFarms();
    const week = weekOf(await time.latest());
    await binFarms.extendMeter(farm.id, week + 3 * WEEK);
    await sdk.depositToFarm(asBob, { farm, amounts: { ETH: "1" } });
    let next = week;
    const to = String(binFarms.target).toLowerCase();
    const node = spyProvider(async (method, params, pass) => {
      if (method === "eth_sendTransaction" && (params[0] as { to: string }).to === to)
        await time.increaseTo((next += WEEK));
      return pass();
    });
    const slow = await as(await node.getSigner(bob.address));
    const options = { farm, deadline: "1 month" };
    await sdk.withdrawFromFarm(slow, { ...options, portion: "50%" });
    await sdk.depositToFarm(slow, { ...options, amounts: { ETH: "1" } });
    expect(weekOf(await time.latest())).to.equal(week + 2 * WEEK);
  });
});

describe("A deployment without incentives", () => {
  it("has no units or offers to show, and says how to add farms and votes", async () => {
    const { asBob, bob, farm } = await loadBinFarms();
    const plain = await sdk.connectExchange(bob, { ...asBob.addresses, rewards: undefined, binFarms: undefined });
    expect(await sdk.listFarmHoldings(plain)).to.deep.equal([]);
    expect(await sdk.replayLogs(plain)).to.deep.include({ binFarms: [], offers: [], votes: [], listedFarms: [] });
    for (const [work, options] of [
      [sdk.createFarm, WIDE],
      [sdk.depositToFarm, { farm, amounts: { ETH: "1" } }],
      [sdk.withdrawFromFarm, { farm }],
      [sdk.listGauges, {}],
      [sdk.voteForGauges, { votes: [] }],
      [sdk.setGaugeListed, { farm }],
    ] as const) {
      await rejects(work(plain, options as never), "MissingContract", "deploy --add");
    }
  });
});

describe("The slippage of a bin farm", () => {
  for (const [what, range] of [
    ["six bins", WIDE],
    ["the one bin at the price", AT_PRICE],
  ] as const) {
    itInFullRun(`bounds the price of a deposit in ${what}, and of a withdrawal`, async () => {
      const { asBob, move } = await loadBinFarms();
      const { farm } = await sdk.createFarm(asBob, range);
      const options = { farm, slippage: "0.3%", quote: "USDC" };
      const deposit = { ...options, amounts: { ETH: "0.1", USDC: "300" } };
      await sdk.depositToFarm(asBob, deposit);
      for (const percent of [0.29, -0.29, 0.34, -0.34]) {
        const snapshot = await takeSnapshot();
        const buying = await sdk.depositToFarm(asBob, { ...deposit, preview: true });
        const selling = await sdk.withdrawFromFarm(asBob, { ...options, preview: true });
        await move(percent);
        if (Math.abs(percent) < 0.3) {
          const [coins, dollars] = numbers((await buying.send()).amounts);
          expect([coins <= 0.1, dollars <= 300]).to.deep.equal([true, true]);
          await selling.send();
        } else {
          await rejects(buying.send(), "CostOverMaximum", " USDC");
          await rejects(selling.send(), "PayoutUnderMinimum", " USDC");
        }
        await snapshot.restore();
      }
    });
  }

  itInFullRun("allows for a bin that follows the price, and is then traded into, before it is mined", async () => {
    const { asBob, openRising, climb, move } = await loadBinFarms();
    await openRising("2975");
    const { farm } = await sdk.createFarm(asBob, { ...ETH_USDC, mode: "right" });
    const options = { farm, slippage: "3%", quote: "USDC" };
    const deposit = { ...options, amounts: { ETH: "1", USDC: "1000" } };
    await sdk.depositToFarm(asBob, deposit);
    const buying = await sdk.depositToFarm(asBob, { ...deposit, preview: true });
    const selling = await sdk.withdrawFromFarm(asBob, { ...options, preview: true });
    await climb(2);
    await move(-2);
    const [planned, bought, sold] = [buying, await buying.send(), await selling.send()].map(({ amounts }) =>
      numbers(amounts),
    );
    expect([planned[0], bought[1], sold[1]]).to.deep.equal([0, 0, 0]);
    expect(dollarsIn(bought, 3025)).to.be.closeTo(planned[1], 10);
  });

  it("lowers a deposit with a warning, but never for a token that the farm does not take yet", async () => {
    const { asBob, warnings } = await loadBinFarms();
    const preview = async (range, options) =>
      sdk.depositToFarm(asBob, {
        farm: (await sdk.createFarm(asBob, range)).farm,
        quote: "USDC",
        preview: true,
        ...options,
      });
    // Half of this bin is in each token, and a move of 0.5% can turn all of it into either.
    const narrow = await preview(AT_PRICE, { amounts: { ETH: "1", USDC: "3000" }, slippage: "1%" });
    expect(dollarsIn(numbers(narrow.amounts), 3000)).to.be.closeTo(3000, 60);
    expect(messagesOf(narrow)[0]).to.match(/moves by 1%, this one is lowered to 0.\d+ ETH and 1[45]\d\d/);

    const beside = { ...ETH_USDC, minPrice: "2970", maxPrice: "2970" };
    const sized = await preview(beside, { amounts: { ETH: "0.01", USDC: "3000" }, slippage: "2%" });
    expect(numbers(sized.amounts)[1]).to.be.within(3000 / 1.021, 3000);
    expect([valuesOf(sized.limits)[0], typesOf(sized).includes("warning"), warnings]).to.deep.equal([
      "0.01 ETH",
      false,
      [],
    ]);
  });
});

describe("A farm whose bin has merged", () => {
  for (const isFollowed of [false, true]) {
    itInFullRun(
      `twice, ${isFollowed ? "with" : "without"} a deposit between, prices old and new units alike`,
      async () => {
        const { asAlice, asBob, openRising, climb, binFarms, pool } = await loadBinFarms();
        await openRising("3090", "3030", "2975");
        const { farm } = await sdk.createFarm(asBob, { ...ETH_USDC, mode: "right", maxPrice: "2990" });
        const deposit = (exchange) =>
          act(sdk.depositToFarm, exchange, { farm, amounts: { USDC: "1000" }, quote: "USDC" });
        const binOf = async () => (await binFarms.getFarm(farm.id)).binIds[0];
        const first = await binOf();
        await deposit(asBob);
        await climb(2);
        const second = (await pool.getBin(first)).mergeId;
        if (isFollowed) await deposit(asBob);
        await climb(3);
        const third = (await pool.getBin(second)).mergeId;
        expect([second, third]).to.deep.equal([first - 1n, first - 2n]);
        expect(await sdk.createFarm(asBob, { ...ETH_USDC, mode: "right" })).to.include({ isNew: false });

        const [before] = await sdk.listFarmHoldings(asBob, { quote: "USDC" });
        const late = await deposit(asAlice);
        expect(await binOf()).to.equal(third);
        const perUnit = ({ amounts, units }) => dollarsIn(numbers(amounts), 3150) / Number(units);
        const leave = (exchange) => act(sdk.withdrawFromFarm, exchange, { farm, quote: "USDC" });
        for (const each of [late, await leave(asBob), await leave(asAlice)]) {
          expect(perUnit(each) / perUnit(before)).to.be.closeTo(1, 1e-8);
        }
      },
    );
  }

  itInFullRun("while it was empty starts again on the live one", async () => {
    const { asBob, openRising, climb, binFarms } = await loadBinFarms();
    await openRising("3030", "2975");
    const { farm } = await sdk.createFarm(asBob, { ...ETH_USDC, mode: "right", maxPrice: "2990" });
    await climb(3);
    const { receipts } = await act(sdk.depositToFarm, asBob, { farm, amounts: { USDC: "1000" } });
    await expect(receipts.at(-1).hash).to.emit(binFarms, "FarmFollowed");
  });
});
