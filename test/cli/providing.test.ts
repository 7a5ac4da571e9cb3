import { expect } from "chai";
import { ADMIN, BOB, BOB_KEY, useSandbox } from "../support/cli/node";
import { expectRefusal, jsonOf, textOf, tickwork } from "../support/cli/shell";

describe("The command line", () => {
  const sandbox = useSandbox();

  it("takes zero and infinity as the ends of a range, and shows the least that a withdrawal pays", async () => {
    const open = "position open WETH USDC --amount 1 WETH";
    const whole = await jsonOf(`${open} --dry-run`, sandbox.place);
    const { id, minPrice, maxPrice } = await jsonOf(`${open} --min 0 --max inf`, sandbox.place);
    expect([minPrice, maxPrice]).to.deep.equal([whole.minPrice, whole.maxPrice]);
    // Over every price, each amount changes with the root of the price: 1 / √1.005 is 0.997509.
    expect(await textOf(`position close ${id} --quote USDC --dry-run`, sandbox.place)).to.match(
      /Receive at least +0\.997509\d* WETH and 2992\.52\d* USDC/,
    );
  });

  it("offers the admin's role, withdraws the offer, and accepts one", async () => {
    const { place } = sandbox;
    const asBob = { ...place, env: { ...place.env, PRIVATE_KEY: BOB_KEY } };
    await textOf(`admin offer ${BOB}`, place);
    expect(
      (await textOf("admin show", place)).match(new RegExp(`Admin +${ADMIN}\n +Offered to +${BOB}`, "g")),
    ).to.have.lengthOf(2);
    expect((await jsonOf("admin withdraw-offer --engine bins", place)).engines).to.deep.equal(["bins"]);
    expectRefusal(await tickwork("admin accept --engine bins", asBob), "role is not on offer");

    await textOf("admin accept", asBob);
    const { range, bins } = await jsonOf("admin show", place);
    expect([range.admin, range.pendingAdmin, bins.admin]).to.deep.equal([BOB, undefined, ADMIN]);
  });
});
