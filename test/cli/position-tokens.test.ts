import { expect } from "chai";
import { parseEther } from "ethers";
import { connectClamm } from "../../sdk";
import { ADMIN, BOB, useSandbox } from "../support/cli/node";

const OPEN = "position open WETH USDC --min 2500 --max 3500 --amount 10 WETH";
const DUST = 10n ** 6n;

describe("The command line's position tokens", () => {
  const sandbox = useSandbox();
  const { json, moves, refuses, swapInRange, text } = sandbox;
  const clamm = () => connectClamm(sandbox.addresses.clamm, sandbox.provider);
  const listed = async (id: string) => (await json("position list")).find((position) => position.id === id);

  it("are opened with --token, and told from listed positions", async () => {
    expect(await text(`${OPEN} --token`)).to.match(/as a token\.\n.*Position +3\n/s);
    expect(await clamm().ownerOf(3)).to.equal(ADMIN);
    const blocks = (await text("position list")).trimEnd().split("\n\n");
    expect(blocks.map((block) => /Kind +(\w+)/.exec(block)[1]).join()).to.match(/^(listed,)+token$/);
  });

  it("are added to, reduced, claimed from, closed and given away like the others", async () => {
    const { id } = await json(`${OPEN} --token`);
    expect((await moves(`position add ${id} --amount 2 WETH`, "WETH"))[0]).to.be.closeTo(parseEther("-2"), DUST);
    expect((await moves(`position reduce ${id} 25%`, "WETH"))[0]).to.be.closeTo(parseEther("3"), DUST);
    await swapInRange("10_000 USDC WETH");
    const { principal, fees } = await listed(id);
    expect(BigInt(fees[1].units)).to.be.above(0n);
    expect(await moves(`position claim ${id}`, "WETH", "USDC")).to.deep.equal([0n, BigInt(fees[1].units)]);
    expect(await moves(`position close ${id}`, "WETH")).to.deep.equal([BigInt(principal[0].units)]);
    expect(await clamm().balanceOf(ADMIN)).to.equal(0n);

    const gift = await json(`${OPEN} --token`);
    await text(`position transfer ${gift.id} ${BOB}`);
    await refuses(`position close ${gift.id}`, `which belongs to ${BOB}`);
  });

  it("are made of listed positions, once, and then have a picture", async () => {
    await refuses("position art 1", "becomes a token by `tickwork position wrap`");
    expect(await text("position wrap 1 --dry-run")).to.include(`1 of the ERC-721 at ${sandbox.addresses.clamm}`);
    expect((await listed("1")).isToken).to.equal(false);
    await text("position wrap 1");
    expect(await clamm().ownerOf(1)).to.equal(ADMIN);
    expect(await text("position wrap 1")).to.equal("Range position 1 is a token already.\n");

    const decoded = (uri: string) => Buffer.from(uri.split(",")[1], "base64").toString();
    const svg = decoded(JSON.parse(decoded(await clamm().tokenURI(1))).image);
    expect(svg).to.match(/^<svg.*WETH.*<\/svg>$/);
    expect(await text("position art 1")).to.equal(`${svg}\n`);
  });

  for (const [kind, flag] of [
    ["a listed position", ""],
    ["a token", " --token"],
  ]) {
    it(`compound ${kind}, which keeps its kind, and take only the token named from the wallet`, async () => {
      const { id, isToken } = await json(OPEN + flag);
      await swapInRange("100_000 USDC WETH");
      await refuses(`position compound ${id}`, "needs more WETH; add some from the wallet, with --amount.");

      const before = await listed(id);
      const [weth, usdc] = await moves(`position compound ${id} --amount 1 WETH`, "WETH", "USDC");
      const after = await listed(id);
      const growth = (side: number) => BigInt(after.principal[side].units) - BigInt(before.principal[side].units);
      expect(growth(0)).to.be.closeTo(-weth, 2n);
      expect(growth(1)).to.be.closeTo(BigInt(before.fees[1].units), 2n);
      expect(usdc).to.be.within(0n, 1n);
      expect(after.isToken).to.equal(isToken);
    });

    it(`move ${kind} above the price, which pays back its USDC`, async () => {
      const { id, amounts } = await json(OPEN + flag);
      const [weth, usdc] = await moves(`position move ${id} --min 3100 --max 3600 --quote USDC`, "WETH", "USDC");
      expect(weth).to.be.within(0n, DUST);
      expect(usdc).to.be.closeTo(BigInt(amounts[1].units), 1n);
      // The ends are 10^12 × 1.0001^(30k).
      expect(await text("position list")).to.match(
        new RegExp(
          `Position ${id} .*\n.*\n +Earning +no\n +Range +3099\\.51 to 3601\\.09\n +Holds +10 WETH\n.*\n +Kind +token`,
        ),
      );
    });
  }

  it("are not moved without both ends, or to ends that are the wrong way round", async () => {
    await refuses("position move 1 --min 2800 --quote USDC", "'--max <price>' not specified");
    await refuses("position move 1 --min 3600 --max 2800 --quote USDC", "--min is 3600");
  });
});
