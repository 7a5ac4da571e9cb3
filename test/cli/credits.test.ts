import { expect } from "chai";
import { parseEther } from "ethers";
import { AwkwardToken__factory } from "../../typechain-types";
import { Quirk } from "../support/awkward";
import { ADMIN, BOB, useSandbox } from "../support/cli/node";

describe("The command line's credits", () => {
  const sandbox = useSandbox();
  const { json, refuses, text } = sandbox;

  it("let a provider leave a paused token behind, and fetch it later", async () => {
    const odd = await new AwkwardToken__factory(await sandbox.provider.getSigner(0)).deploy();
    await odd.mint(ADMIN, parseEther("100"));
    await text(`pool create ${odd.target} DAI --price 1`);
    const { id } = await json("position open ODD DAI --amount 100 ODD");
    await odd.setQuirk(Quirk.Paused);
    await refuses(`position close ${id}`, "--keep-as-credit");

    expect(await text(`position reduce ${id} 25% --keep-as-credit odd`)).to.match(
      /Receive +2[45]\S* DAI\n +Keep as credit +24\.9{9}\d* ODD\n.*Kept as credit +24\.9{9}/s,
    );
    await text(`position close ${id} --keep-as-credit ODD`);
    expect(await text("credit list")).to.match(new RegExp(`^ODD +99\\.9{9}\\d* +${odd.target}$`, "m"));
    await refuses("credit withdraw ODD", "paused");

    await odd.setQuirk(Quirk.None);
    await text(`credit withdraw ODD 40 --recipient ${BOB}`);
    await text("credit withdraw ODD");
    expect(await odd.balanceOf(BOB)).to.equal(parseEther("40"));
    expect(await odd.balanceOf(ADMIN)).to.be.closeTo(parseEther("60"), 10n ** 6n);
    expect(await text("credit list")).to.equal(`${ADMIN} has no credits.\n`);
    expect(await json("credit withdraw ODD")).to.include({ sent: false });
  });

  it("keep a claim, which a dry run only shows", async () => {
    const { id } = (await json("position list")).find(({ pool }) => pool.price.base.symbol === "WBTC");
    await text("swap 1 WBTC WETH");
    await text(`position claim ${id} --keep-as-credit WBTC --dry-run`);
    expect(await json("credit list")).to.deep.equal({ owner: ADMIN, credits: [] });
    await text(`position claim ${id} --keep-as-credit WBTC`);
    // The providers' nine tenths of 0.3%.
    const { credits } = await json("credit list wbtc USDC");
    expect(credits.map(({ token }) => token.symbol)).to.deep.equal(["WBTC"]);
    expect(BigInt(credits[0].units)).to.be.closeTo(270_000n, 1n);
    expect(await text(`credit list WBTC --owner ${BOB}`)).to.include("has no such credits");
  });

  it("refuse more than there is, and a token that the position lacks", async () => {
    await refuses(
      "credit withdraw USDC 5",
      `The amount is 5 USDC, but the credit of ${ADMIN} is 0 USDC; withdraw less`,
    );
    await refuses("position close 1 --keep-as-credit DAI", "--keep-as-credit names DAI");
  });
});
