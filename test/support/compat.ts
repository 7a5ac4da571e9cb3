import { expect } from "chai";

/** A source with each piece of text replaced once. A piece that is not there fails the test. */
export function edited(source: string, ...edits: [from: string, to: string][]) {
  return edits.reduce((text, [from, to]) => {
    expect(text, "the source to edit").to.include(from);
    return text.replace(from, () => to);
  }, source);
}
