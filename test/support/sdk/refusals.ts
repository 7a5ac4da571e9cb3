import { expect } from "chai";
import { TickworkError } from "../../../sdk";

function check(error: unknown, code: string, text: string) {
  expect(error, "the error thrown").to.be.instanceOf(TickworkError);
  const { code: found, message, sentence, remedy } = error as TickworkError;
  expect(found, message).to.equal(code);
  expect(message).to.include(text).and.equal(`${sentence} ${remedy}`);
  expect(remedy).to.match(/\w.*\.$/);
  return error as TickworkError;
}

/** Asserts an error of the SDK's family, with a remedy, and returns it. */
export function throws(work: () => unknown, code: string, text = "") {
  let error;
  try {
    work();
  } catch (thrown) {
    error = thrown;
  }
  return check(error, code, text);
}

export async function rejects(work: Promise<unknown>, code: string, text = "") {
  return check(
    await work.then(
      () => undefined,
      (error) => error,
    ),
    code,
    text,
  );
}
