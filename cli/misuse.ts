import { TickworkError } from "../sdk/engine";

/** For a command line that cannot be followed as it was typed. */
export function misuse(sentence: string, remedy: string): TickworkError {
  return new TickworkError("InvalidOption", sentence, remedy);
}
