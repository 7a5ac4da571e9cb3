import { expect } from "chai";
import { analyse } from "../../checks/compat/solidity";
import { compareStorage, describeStorage } from "../../checks/compat/storage";
import { edited } from "../support/compat";

/** The shape of the range pools' storage, small enough to compile once for each change. */
const SOURCE = `pragma solidity ^0.8.24;
  type Spot is uint256;
  type Span is uint256;
  type Seconds is uint104;
  enum Status { Unknown, Active }
  struct Tier { uint64 fee; uint16 spacing; }
  struct Tiers { Tier[] added; mapping(uint64 => Status) status; }
  struct Tick { int128 net; uint24 weight; Seconds outside; }
  struct Pool { Spot spot; Span span; mapping(int24 => Tick) ticks; }
  struct State { address admin; uint32 count; mapping(bytes32 => Pool) pools; Tiers tiers; address receiver; }
  abstract contract Base { State internal _state; }
  contract Module is Base { }
  contract ClammUpgradeable is Base {
    /// @custom:storage-location erc7201:example.setup
    struct Setup { uint64 version; bool running; }
  }`;

const describeSource = (source: string) => describeStorage(analyse({ "contracts/clamm/ClammUpgradeable.sol": source }));

describe("The guard of a proxy's storage [I17]", () => {
  let baseline;
  before(() => (baseline = describeSource(SOURCE)));
  const after = (...edits: [string, string][]) => compareStorage(baseline, describeSource(edited(SOURCE, ...edits)));

  for (const [change, from, to, words] of [
    ["a field inserted", "address admin;", "uint256 fresh; address admin;", "Inserted `_state.fresh`"],
    ["a field inserted two mappings deep", "uint24 weight;", "uint8 fresh; uint24 weight;", "Inserted `fresh`"],
    ["a field retyped", "uint32 count", "uint64 count", "from uint32 to uint64"],
    ["a field retyped two mappings deep", "int128 net", "uint128 net", "from int128 to uint128"],
    ["a field removed", "address receiver;", "", "Deleted `_state.receiver`"],
    ["a field renamed", "uint24 weight", "uint24 mass", "Renamed `weight` to `mass`"],
    ["two fields swapped", "Spot spot; Span span;", "Span span; Spot spot;", "struct Pool"],
    ["a mapping's key retyped", "int24 => Tick", "uint24 => Tick", "from int24 to uint24"],
    ["another value type of the same size", "Span span", "Spot span", "from Span (uint256) to Spot (uint256)"],
    ["a value type given a sign", "is uint104", "is int104", "from Seconds (uint104) to Seconds (int104)"],
    ["a field appended to an array's element", "uint16 spacing;", "uint16 spacing; uint256 fresh;", "Added `fresh`"],
    ["a field appended to a struct in the middle", "status; }", "status; uint256 fresh; }", "Added `fresh`"],
    ["an enum's members moved", "Unknown, Active", "Unknown, Paused, Active", "Inserted `Paused`"],
    ["a variable ahead of the state", "State internal", "uint256 fresh; State internal", "Inserted `fresh`"],
    ["a namespace's field retyped", "uint64 version", "uint32 version", "from uint64 to uint32"],
    ["a namespace moved", "example.setup", "example.other", "erc7201:example.setup"],
  ]) {
    it(`refuses ${change}`, () => {
      expect(after([from, to]).breaks.join())
        .to.include("A proxy's storage would be misread.")
        .and.include(words);
    });
  }

  it("accepts fields appended to the state and to a mapping's value, and members to an enum", () => {
    const findings = after(
      ["address receiver;", "address receiver; bool paused;"],
      ["Seconds outside;", "Seconds outside; uint256 volume;"],
      ["Active }", "Active, Removed }"],
    );
    expect(findings).to.deep.equal({
      breaks: [],
      additions: [
        "In enum Status, Removed is new.",
        "In struct State, paused is new.",
        "In struct Tick, volume is new.",
      ],
    });
  });

  it("records the same after an edit that moves only the source", () => {
    expect(describeSource(edited(SOURCE, ["type Spot", "\nstruct Unused { bool on; }\ntype Spot"]))).to.deep.equal(
      baseline,
    );
  });

  it("refuses a module that sees other storage than the implementation", () => {
    for (const edit of [
      ["Module is Base {", "Module is Base { uint256 own;"],
      ["Module is Base", "Module is Base layout at 7"],
      [
        "Module is Base {",
        "Module is Base {\n/// @custom:storage-location erc7201:example.own\nstruct Own { bool on; }",
      ],
      ["ClammUpgradeable is Base {", "ClammUpgradeable is Base { uint256 own;"],
    ] as [string, string][]) {
      expect(() => after(edit), edit[1]).to.throw(":Module has other storage than");
    }
  });

  it("stops if the implementation is missing", () => {
    expect(() => after(["contract ClammUpgradeable", "contract Other"])).to.throw("There is no contracts/clamm/");
  });
});
