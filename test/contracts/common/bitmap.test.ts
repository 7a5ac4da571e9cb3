import { expect } from "chai";
import { MaxUint256 } from "ethers";
import fc from "fast-check";
import { ethers } from "hardhat";

describe("Bitmap", () => {
  it("finds a neighbour in the same chunk, the same group or another group, or finds none [I5]", async () => {
    const bitmap = await ethers.deployContract("BitmapHarness");
    const members = [0, 255, 256, 65_535, 65_536, 2 ** 24 - 1];
    for (const member of members) await bitmap.flip(member);
    for (const [i, member] of members.entries()) {
      expect(await bitmap.neighbours(member)).to.deep.equal([
        members[i - 1] ?? MaxUint256,
        members[i + 1] ?? MaxUint256,
      ]);
    }

    for (const member of [256, 65_536]) await bitmap.flip(member);
    expect(await bitmap.neighbours(65_535)).to.deep.equal([255, 2 ** 24 - 1]);
  });

  it("finds the same neighbours as a sorted list, across chunks and groups, as members come and go [I5]", async () => {
    const bitmap = await ethers.deployContract("BitmapHarness");
    const place = fc.constantFrom(0, 1, 254, 255);
    const member = fc.tuple(place, place, place).map(([group, chunk, bit]) => group * 65_536 + chunk * 256 + bit);
    const flips = fc.sample(member, { seed: 1, numRuns: 120 });
    const probes = fc.sample(member, { seed: 2, numRuns: 240 });
    const members = new Set<number>();

    // Flipping everything a second time empties the set again.
    for (const [turn, flipped] of [...flips, ...flips].entries()) {
      await bitmap.flip(flipped);
      if (!members.delete(flipped)) members.add(flipped);
      const sorted = [...members].sort((a, b) => a - b);
      for (const probe of [flipped, probes[turn]]) {
        const expected = [sorted.filter((other) => other < probe).at(-1), sorted.find((other) => other > probe)];
        expect(await bitmap.neighbours(probe)).to.deep.equal(expected.map((found) => found ?? MaxUint256));
      }
    }
    expect(members.size).to.equal(0);
  });
});
