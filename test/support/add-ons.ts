import { resolve } from "node:path";
import { declareFaucet } from "./faucet.cjs";
import { afterThisTest } from "./cleanup";

export { SUPPLY } from "./faucet.cjs";

/** The flags with which Node runs a command that knows the faucet. */
export const WITH_FAUCET = ["--require", resolve("test/support/faucet.cjs")];

/** Until the test ends, this process is a later release, with one more optional contract. */
export const learnOfFaucet = () => afterThisTest(declareFaucet(resolve(".")));
