import { expect } from "chai";
import { compareAbis, describeAbis } from "../../checks/compat/abi";
import { analyse } from "../../checks/compat/solidity";
import { edited } from "../support/compat";

const SOURCE = `pragma solidity ^0.8.24;
  type Amount is uint128;
  struct Tier { uint64 fee; uint16 spacing; }
  struct Key { address token; Tier[] tiers; }
  interface IEvents { event Sold(address indexed seller, Amount amount); error Late(uint256 deadline); }
  interface IShop is IEvents {
    function sell(Key calldata key, bool all) external returns (uint256 paid);
    function stock() external view returns (int24);
  }
  interface IShopCallback { function pay() external; }
  abstract contract Base { function open() external payable {} }
  contract Till is Base { constructor(address owner) {} }
  contract Shelf { }`;

const describeSource = (source: string) => describeAbis(analyse({ "contracts/Shop.sol": source }));

describe("The guard of the ABIs", () => {
  let baseline;
  before(() => (baseline = describeSource(SOURCE)));
  const after = (...edits: [string, string][]) => compareAbis(baseline, describeSource(edited(SOURCE, ...edits)));

  it("lists each part once, and no abstract contract", () => {
    expect(baseline["contracts/Shop.sol:IShop"]).to.deep.equal({
      inherits: "IEvents",
      "function sell": "(Key key, bool all) nonpayable returns (uint256 paid)",
      "function stock": "() view returns (int24)",
    });
    expect(baseline).not.to.have.property("contracts/Shop.sol:Base");
  });

  for (const [change, from, to, sentence] of [
    ["a function removed", "function stock() external view returns (int24);", "", "IShop, function stock is gone."],
    ["a parameter retyped", "bool all", "uint8 all", "is now `(Key key, uint8 all)"],
    ["a result retyped", "(int24)", "(int32)", "was `() view returns (int24)`, and is now `() view returns (int32)`"],
    ["a result renamed", "uint256 paid", "uint256 cost", "returns (uint256 cost)`"],
    ["a nested field renamed", "uint16 spacing", "uint16 step", "Tier was `(uint64 fee, uint16 spacing)`"],
    ["a field appended", "uint16 spacing;", "uint16 spacing; bool on;", "uint16 spacing, bool on)`"],
    ["a value type widened", "is uint128", "is uint256", "Amount was `uint128`, and is now `uint256`"],
    ["a topic unindexed", "indexed seller", "seller", "IShop, event Sold was `(address indexed seller"],
    ["an event made anonymous", "Amount amount)", "Amount amount) anonymous", "amount) anonymous`"],
    ["an error renamed", "Late", "TooLate", "IShop, error Late is gone."],
    ["a view that writes", "external view", "external", "is now `() nonpayable returns (int24)`"],
    ["an inherited function that refuses coin", "external payable", "external", "Till, function open was `() payable`"],
    ["a parent dropped", "IShop is IEvents", "IShop", "IShop, event Sold is gone."],
    ["a contract renamed", "Till", "Register", "contracts/Shop.sol:Till is gone."],
    ["a constructor changed", "address owner", "", "Till, the constructor was `(address owner)"],
    ["a first constructor with arguments", "Shelf {", "Shelf { constructor(bool on) {}", "the constructor is new"],
    ["an overload", "function stock", "function stock(bool) external; function stock", " or (bool) nonpayable`"],
    ["a callback that users lack", "function pay", "function ask() external; function pay", "function ask is new"],
  ]) {
    it(`refuses ${change}`, () => expect(after([from, to]).breaks.join("\n")).to.include(sentence));
  }

  it("accepts what is new, and a function that asks for less", () => {
    const findings = after(
      ["function stock() external view", "function count() external; function stock() external pure"],
      ["all) external", "all) external payable"],
      ["contract Shelf", "contract Bag {} contract Shelf"],
    );
    expect(findings.breaks).to.deep.equal([]);
    expect(findings.additions).to.have.length(4).and.include("contracts/Shop.sol:Bag is new.");
  });

  it("does not mind which parent declares a part", () => {
    const error = "error Late(uint256 deadline);";
    const findings = after(
      [error, ""],
      ["interface IEvents", `interface IErrors { ${error} } interface IEvents is IErrors`],
    );
    expect(findings).to.deep.equal({ breaks: [], additions: ["contracts/Shop.sol:IErrors is new."] });
  });

  it("stops at a source that does not compile, and at two types of one name", () => {
    expect(() => describeSource("contract {")).to.throw("The contracts do not compile.");
    const other = "struct Tier { bool on; } interface IOther { function set(Tier calldata) external; }";
    const contracts = analyse({ "contracts/Shop.sol": SOURCE, "contracts/Other.sol": other });
    expect(() => describeAbis(contracts)).to.throw("Two types in the ABIs are named Tier.");
  });
});
