import { toUtf8Bytes } from "ethers";
import * as z from "zod/mini";
import { address, matching } from "../values/options";

/** What fits the name of an EIP-712 domain in OpenZeppelin's contracts. */
const MAX_LABEL_BYTES = 31;

/** A token's name or symbol. */
export const label = z.string("a string").check(
  z.trim(),
  z.refine((text) => !/[\p{Cc}\p{Cs}]/u.test(text), { error: "printable text", abort: true }),
  z.refine((text) => text !== "" && toUtf8Bytes(text).length <= MAX_LABEL_BYTES, `1 to ${MAX_LABEL_BYTES} bytes long`),
);

const integer = z.pipe(
  z.string("a string of digits").check(matching(/^\d{1,78}$/, "a string of digits")),
  z.transform((digits) => BigInt(digits)),
);
const choice = z.boolean("true or false");
export const whole = z.number("a whole number").check(z.refine(Number.isSafeInteger, "a whole number"));

/** A plan, as a record holds it. */
export const PLAN = z.object(
  {
    protocolFee: integer,
    binProtocolFee: integer,
    upgradeable: choice,
    // Records of release 0.1.0 lack it.
    untimed: z.prefault(choice, false),
    handToTimelock: choice,
    sandbox: choice,
    wrappedNative: z.optional(address),
    baseToken: z.optional(address),
    newToken: z.object({ name: label, symbol: label, supply: integer }, "an object"),
    escrow: z.object({ name: label, symbol: label }, "an object"),
    governance: z.object(
      {
        votingDelay: whole,
        votingPeriod: whole,
        timelockDelay: whole,
        proposalThreshold: integer,
        quorumPercent: whole,
        quorumFloor: z.optional(integer),
      },
      "an object",
    ),
  },
  "an object",
);

/** The options, checked and with every default filled in. */
export type ProtocolPlan = z.output<typeof PLAN>;
