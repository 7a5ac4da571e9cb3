import { isHexString } from "ethers";
import * as z from "zod";
import type { Attempt } from "../chain/attempts";
import { readJson, type Saved } from "../common/json";
import { address, parseOptions } from "../common/options";
import { TickworkError } from "../errors/error";
import { PLAN } from "./protocol-options";

/** A deployment as plain JSON: what is where, and how far it has come. */
export interface DeploymentRecord {
  version: typeof VERSION;
  chainId: number;
  /** False from the first transaction until the last is confirmed. */
  isComplete: boolean;
  /** How many upgrades have been finished, or given up for another. */
  upgrades: number;
  /** Those that it was begun with, and every default. Large numbers are decimal strings. */
  options: object;
  /** The tokens that are known by symbol without a pool: a sandbox's, and any that you add. */
  tokens: string[];
  contracts: Record<string, ContractRecord>;
  /** By step, in the order in which they were sent. */
  transactions: Record<string, TransactionRecord>;
}

export interface ContractRecord {
  address: string;
  codeHash: string;
  /** Such as "contracts/clamm/Clamm.sol:Clamm". It is absent for a token that the deployment was given. */
  source?: string;
  /** The constructor's arguments, as `hardhat verify` takes them. */
  args?: unknown[];
}

export interface TransactionRecord extends Attempt {
  /** Absent until it has been mined, and has succeeded. */
  block?: number;
}

const VERSION = 1;
export const MAX_RECORD_LENGTH = 1_000_000;

const count = z.int("a whole number").min(0, "at least 0");
const hash = z
  .string("a hash")
  .trim()
  .toLowerCase()
  .refine((text): boolean => isHexString(text, 32), "a hash");

function byName<Shape extends z.ZodRawShape>(shape: Shape): z.ZodType<Record<string, z.output<z.ZodObject<Shape>>>> {
  const name = z.string().regex(/^[a-z][\w./-]{0,63}$/i);
  return z.record(name, z.looseObject(shape, "an object"), "an object with plain names") as never;
}

/** A field that it does not know is kept, so that a note which someone has added is saved again. */
const RECORD = z.looseObject(
  {
    version: z.literal(VERSION, `${VERSION}`),
    chainId: count,
    isComplete: z.boolean("true or false"),
    upgrades: count,
    options: z.looseObject({}, "an object"),
    tokens: z.array(address, "a list of addresses"),
    contracts: byName({
      address,
      codeHash: hash,
      source: z.string("a string").trim().optional(),
      args: z.array(z.unknown(), "a list").optional(),
    }),
    transactions: byName({
      from: address,
      nonce: count,
      afterBlock: count,
      digests: z.array(hash, "a list of hashes"),
      hash: hash.optional(),
      block: count.optional(),
    }),
  },
  "an object",
);

export function newRecord(chainId: number, options: object): DeploymentRecord {
  return {
    version: VERSION,
    chainId,
    isComplete: false,
    upgrades: 0,
    options,
    tokens: [],
    contracts: {},
    transactions: {},
  };
}

/**
 * Reads and checks a record from its object, its text, or a file's bytes in UTF-8 or UTF-16. The result is a copy.
 *
 * @example
 * const { contracts } = parseRecord(readFileSync("deployments/11155111.json"));
 */
export function parseRecord(saved: Saved<DeploymentRecord>): DeploymentRecord {
  const record = readJson(saved, { maxLength: MAX_RECORD_LENGTH, malformed: malformedRecord });
  const { version } = (record ?? {}) as { version?: unknown };
  if (Number.isSafeInteger(version) && (version as number) > VERSION) {
    const sentence = `The deployment record has format ${version}, which is newer than the ${VERSION} that this Tickwork reads.`;
    throw new TickworkError("MalformedRecord", sentence, "Install a later version of Tickwork.");
  }
  try {
    const checked = parseOptions(z.object({ record: RECORD }), { record }).record;
    parseOptions(z.object({ options: PLAN }), checked);
    return checked;
  } catch (error) {
    throw malformedRecord(`is corrupt: ${(error as TickworkError).sentence.replace(/^record\.|\.$/g, "")}`);
  }
}

export function malformedRecord(fault: string): TickworkError {
  return new TickworkError("MalformedRecord", `The deployment record ${fault}.`, "Restore it from a copy, or mend it.");
}
