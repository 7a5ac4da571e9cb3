import { toUtf8Bytes } from "ethers";
import * as v from "valibot";
import { address, matching } from "../values/options";
import { fields, typed } from "../values/schemas";

/** What fits the name of an EIP-712 domain in OpenZeppelin's contracts. */
const MAX_LABEL_BYTES = 31;

/** A token's name or symbol. */
export const label = v.pipe(
  v.string("a string"),
  v.trim(),
  v.check((text) => !/[\p{Cc}\p{Cs}]/u.test(text), "printable text"),
  v.check((text) => text !== "" && toUtf8Bytes(text).length <= MAX_LABEL_BYTES, `1 to ${MAX_LABEL_BYTES} bytes long`),
);

const integer = v.pipe(
  v.string("a string of digits"),
  matching(/^\d{1,78}$/, "a string of digits"),
  v.transform((digits) => BigInt(digits)),
);
const choice = v.boolean("true or false");
export const whole = v.pipe(
  typed<number>(Number.isFinite, "a whole number"),
  v.check<number, string>(Number.isSafeInteger, "a whole number"),
);

/** A plan, as a record holds it. */
export const PLAN = fields({
  protocolFee: integer,
  binProtocolFee: integer,
  upgradeable: choice,
  // Records of release 0.1.0 lack it.
  untimed: v.optional(choice, false),
  handToTimelock: choice,
  sandbox: choice,
  wrappedNative: v.optional(address),
  baseToken: v.optional(address),
  newToken: fields({ name: label, symbol: label, supply: integer }),
  escrow: fields({ name: label, symbol: label }),
  governance: fields({
    votingDelay: whole,
    votingPeriod: whole,
    timelockDelay: whole,
    proposalThreshold: integer,
    quorumPercent: whole,
    quorumFloor: v.optional(integer),
  }),
});

/** The options, checked and with every default filled in. */
export type ProtocolPlan = v.InferOutput<typeof PLAN>;
