import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { compareExports } from "../../checks/compat/sdk/compare";
import { describeExports } from "../../checks/compat/sdk/describe";
import { newFolder } from "../support/folders";

// Each row is a module before and after, with $ in its names. All go into one file, so as to be compiled together.
const taking = (members: string) => `interface $In { ${members} } export declare function $(options: $In): void;`;
const giving = (members: string) => `export declare function $(): Promise<{ ${members} }[]>;`;
const acting = (members: string) => `export interface $In { ${members} } export declare const $: Action<$In>;`;
const declared = (text: string) => `export declare ${text};`;
const promising = (type: string) =>
  `export interface $A { a: 1 } export interface $B { b: 1 } export declare function $(): Promise<${type}>;`;
const SHARED = "export interface Action<Options> { (options: Options & { preview?: boolean }): void }";

const BREAKS = [
  ["a value removed", declared("const $: number"), "", "$ is gone."],
  ["a type removed", "export interface $ { a: 1 }", "", "$ is gone."],
  ["a class left as a type", "export class $ {}", "class $ {} export type { $ };", "In $, value is gone."],
  ["an error code removed", 'export type $ = "A" | "B" | "C";', 'export type $ = "A" | "B";', 'In $, "C" is gone.'],
  ["an enum renumbered", "export enum $ { A, B }", "export enum $ { B, A }", "value.A was `out 0`, and is now `out 1`"],
  ["an option removed", taking("a?: 1; b?: 1"), taking("a?: 1"), "value(1).b is gone."],
  ["an option made required", taking("a?: string"), taking("a: string"), "and is now `in string`"],
  ["a new required option", taking("a?: 1"), taking("a?: 1; b: 1"), "value(1).b is new"],
  ["a first required option", taking(""), taking("b: 1"), "value(1).b is new"],
  ["a new required option of an action", acting("a: 1"), acting("a: 1; b: 1"), "In $In, type.b is new"],
  ["a required option joined on", taking("a: { b: 1 }"), taking("a: { b: 1 } & { c: 1 }"), "`in object & object`"],
  ["a nested option removed", taking("a?: { b?: 1; c?: 1 }"), taking("a?: { b?: 1 }"), "value(1).a.c is gone."],
  ["an option narrowed", taking("a: string | bigint"), taking("a: bigint"), "was `in bigint | string`"],
  ["a list narrowed", taking("a: (bigint | string)[]"), taking("a: bigint[]"), "was `in Array<bigint|string>`"],
  ["a result's list widened", giving("a: bigint[]"), giving("a: (bigint | string)[]"), "`out Array<bigint|string>`"],
  ["a callback given less", taking("on(a: { b: 1 }): void"), taking("on(a: { b?: 1 }): void"), "`out optional 1`"],
  ["a new required parameter", declared("function $(): 1"), declared("function $(a: 1): 1"), "value(1) is new"],
  ["a result's field removed", giving("a: 1; b: 1"), giving("a: 1"), "value().b is gone."],
  ["a result's field made optional", giving("a: 1"), giving("a?: 1"), "and is now `out optional 1`"],
  ["a result's field widened", giving("a: bigint"), giving("a: bigint | null"), "is now `out bigint | null`"],
  ["a result of another type", promising("$A"), promising("$B & { c: 1 }"), "was `out Promise<$A>`"],
  ["a result that may be another", promising("$A"), promising("$A | $B"), "was `out Promise<$A>`"],
  ["a method made private", "export class $ { a() {} }", "export class $ { private a() {} }", "type.a is gone."],
  ["a static removed", "export class $ { static a = 1 }", "export class $ {}", "value.a is gone."],
];

const ADDITIONS = [
  ["a new function", "", taking("a: 1"), "$ is new."],
  ["a new error code", 'export type $ = "A" | "B";', 'export type $ = "A" | "B" | "C";', 'In $, "C" is new'],
  ["a new member of an enum", "export enum $ { A, B }", "export enum $ { A, B, C }", "value.C is new"],
  ["a new option with needs of its own", taking("a: 1"), taking("a: 1; b?: { c: 1 }"), "value(1).b.c is new"],
  ["an option made optional", acting("a: 1"), acting("a?: 1"), "is now `in optional 1`"],
  ["an option widened", taking("a: bigint"), taking("a: bigint | string"), "is now `in bigint | string`"],
  ["a list widened", taking("a: bigint[]"), taking("a: (bigint | string)[]"), "is now `in Array<bigint|string>`"],
  ["a new optional parameter", declared("function $(): 1"), declared("function $(a?: 1): 1"), "value(1) is new"],
  ["a new field of a result", giving("a: 1"), giving("a: 1; b: 1"), "value().b is new"],
  ["a result joined with more", promising("$A"), promising("$A & $B"), "is now `out Promise<$A & $B>`"],
  ["a new method", "export class $ { a(b: $) {} }", "export class $ { a(b: $) {} c(d: 1) {} }", "type.c is new"],
];

const UNCHANGED = [
  [
    "names that are not exported, and the order of things",
    'interface $A { a: "x" | "y"; b?: $A } export declare function $(one: $A): void;',
    'interface $Base { a: "y" | "x" } interface $B extends $Base { b?: $B } export declare function $(two: $B): void;',
  ],
];

describe("The guard of the SDK's exports", () => {
  const rows = [...BREAKS, ...ADDITIONS, ...UNCHANGED];
  const named = (text: string, row: string[]) => text.replaceAll("$", `Case${rows.indexOf(row)}_`);
  let folder, findings;

  function describeText(text: string) {
    writeFileSync(join(folder, "index.ts"), text);
    return describeExports(join(folder, "index.ts"));
  }
  const about = (row: string[], kind: string) =>
    findings[kind].filter((each) => each.includes(named("$", row))).join("\n");

  before(() => {
    folder = newFolder();
    const [was, is] = [1, 2].map((side) =>
      describeText([SHARED, ...rows.map((row) => named(row[side], row))].join("\n")),
    );
    findings = compareExports(was, is);
  });

  for (const row of BREAKS) it(`refuses ${row[0]}`, () => expect(about(row, "breaks")).to.include(named(row[3], row)));

  for (const row of ADDITIONS) {
    it(`accepts ${row[0]}`, () => {
      expect(about(row, "breaks")).to.equal("");
      expect(about(row, "additions")).to.include(named(row[3], row));
    });
  }

  for (const row of UNCHANGED) {
    it(`ignores ${row[0]}`, () => expect(about(row, "breaks") + about(row, "additions")).to.equal(""));
  }

  it("stops at an export that leads nowhere", () => {
    expect(() => describeText('export { lost } from "./missing";')).to.throw("The export lost leads nowhere.");
  });
});
