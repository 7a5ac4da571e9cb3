import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { rejects } from "node:assert/strict";
import { join } from "node:path";
import { expect } from "chai";
import { checkBaselines, updateBaselines } from "../../checks/compat/baselines";
import { compareSurfaces, type Surface } from "../../checks/compat/surface";
import { newFolder } from "../support/folders";

const compare = (baseline: Surface, current: Surface) => compareSurfaces(baseline, current, ({ was }) => !was);
const guards = (shop: object, till: object = { open: "()" }) => [
  { name: "till", current: { Till: till }, compare },
  { name: "shop", current: { Shop: shop }, compare },
];

describe("The baselines", () => {
  let folder;
  const stored = (name: string) => JSON.parse(readFileSync(join(folder, `${name}.json`), "utf8"));

  beforeEach(async () => {
    folder = join(newFolder(), "baselines");
    await updateBaselines(folder, guards({ sell: "()" }));
  });

  it("fail the check until an addition is recorded", async () => {
    const grown = guards({ sell: "()", buy: "()" });
    expect(() => checkBaselines(folder, grown)).to.throw(/^shop: In Shop, buy is new.*\n.*npm run compat -- --update$/);
    expect(await updateBaselines(folder, grown)).to.deep.equal(["shop: In Shop, buy is new, as `()`."]);
    expect(() => checkBaselines(folder, grown)).not.to.throw();
  });

  it("fail the check at a break, and then record nothing at all", async () => {
    const broken = guards({}, { open: "()", close: "()" });
    const complaint = /^shop: In Shop, sell is gone\.\nThat would break/;
    expect(() => checkBaselines(folder, broken)).to.throw(complaint);
    await rejects(updateBaselines(folder, broken), { message: complaint });
    expect([stored("till"), stored("shop")]).to.deep.equal([{ Till: { open: "()" } }, { Shop: { sell: "()" } }]);
  });

  it("fail the check if they are missing, and are then made anew", async () => {
    rmSync(folder, { recursive: true });
    expect(() => checkBaselines(folder, guards({}))).to.throw("shop: It had no baseline.");
    await updateBaselines(folder, guards({}));
    expect(stored("shop")).to.deep.equal({ Shop: {} });
  });

  it("are not replaced if they cannot be read", async () => {
    writeFileSync(join(folder, "shop.json"), "<<<<<<<");
    await rejects(updateBaselines(folder, guards({})), /shop\.json cannot be read as JSON/);
  });
});
