import { isHexString } from "ethers";
import * as v from "valibot";
import { optionalNames, type OptionalName } from "../abi/contracts";
import { TickworkError } from "../base/error";
import { readJson, serialisable, type Saved } from "../base/json";
import { phrase, term } from "../base/phrase";
import { showValue } from "../base/text";
import type { Attempt } from "../rpc/attempts";
import { address, coinSymbol, matching, oneOf, parseOptions } from "../values/options";
import { fields, recordOf, typed, type Schema } from "../values/schemas";
import { PLAN, whole, type ProtocolPlan } from "./plan";

/** A deployment as plain JSON: what is where, and how far it has come. */
export interface DeploymentRecord {
  version: typeof VERSION;
  chainId: number;
  /** The symbol of the native coin, in place of the one that Tickwork has for the chain. */
  coinSymbol?: string;
  /** The version of Tickwork that began it. Records of 0.1.0 lack it. */
  begunWith?: string;
  /** False from the first transaction until the last is confirmed. */
  isComplete: boolean;
  /** How many upgrades have been finished, or given up for another. */
  upgrades: number;
  /** The same for additions of optional contracts. It is absent until there has been one. */
  additions?: number;
  /** The optional contracts of an addition that is under way. */
  adding?: string[];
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
/** The most characters or bytes that a saved record may have. */
export const MAX_RECORD_LENGTH = 1_000_000;
/** More than a record of that length has, unless it is padded with empty lists. */
const MAX_VALUES = 50_000;

export const DEPLOY_AFRESH = term.hint("deployAfresh", "set the record aside and deploy again");
/** Whoever has read it from a file can add the path. */
const THE_RECORD = term.hint("theRecord", "The deployment record");

const count = v.pipe(
  whole,
  v.check((value) => value >= 0, "at least 0"),
);
const hash = v.pipe(
  v.string("a hash"),
  v.trim(),
  v.toLowerCase(),
  v.check((text): boolean => isHexString(text, 32), "a hash"),
);

function byName<Entry>(entry: Schema<Entry>): Schema<Record<string, Entry>> {
  const checkNames = v.rawCheck<unknown>(({ dataset: { value }, addIssue }) => {
    const input = Object.keys(value ?? {}).find((name) => !/^[a-z][\w./-]{0,63}$/i.test(name));
    if (input === undefined) return;
    addIssue({
      input,
      message: "a plain name",
      path: [{ type: "unknown", origin: "key", input, key: showValue(input), value }],
    });
  });
  return v.pipe(
    typed<unknown>((value) => value !== undefined, "an object"),
    checkNames,
    recordOf(entry, "an object"),
  );
}

/** A field that it does not know is kept, so that a note which someone has added is saved again. */
const RECORD = fields(
  {
    version: oneOf<typeof VERSION>([VERSION], `${VERSION}`),
    chainId: count,
    coinSymbol,
    begunWith: v.optional(v.pipe(v.string("a version"), matching(/^\d[\w.+-]{0,63}$/, "a version"))),
    isComplete: v.boolean("true or false"),
    upgrades: count,
    additions: v.optional(count),
    adding: v.optional(v.array(v.string("a string"), "a list of names")),
    options: fields({}, v.looseObject),
    tokens: v.array(address, "a list of addresses"),
    contracts: byName(
      fields(
        {
          address,
          codeHash: hash,
          source: v.optional(v.pipe(v.string("a string"), v.trim())),
          args: v.optional(v.array(v.unknown(), "a list")),
        },
        v.looseObject,
      ),
    ),
    transactions: byName(
      fields(
        {
          from: address,
          nonce: count,
          afterBlock: count,
          digests: v.array(hash, "a list of hashes"),
          hash: v.optional(hash),
          via: v.optional(oneOf(["wallet", "wrapper", "contract"], '"wallet", "wrapper" or "contract"')),
          block: v.optional(count),
        },
        v.looseObject,
      ),
    ),
  },
  v.looseObject,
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
  const record = readJson(saved, { maxLength: MAX_RECORD_LENGTH, maxValues: MAX_VALUES, malformed: malformedRecord });
  const { version } = (record ?? {}) as { version?: unknown };
  if (Number.isSafeInteger(version) && (version as number) > VERSION) {
    const sentence = phrase`${THE_RECORD} has format ${Number(version)}, which is newer than the ${VERSION} that this Tickwork reads.`;
    throw new TickworkError("MalformedRecord", sentence, "Install a later version of Tickwork.");
  }
  try {
    const checked = parseOptions(fields({ record: RECORD }), { record }).record;
    planOf(checked);
    return checked;
  } catch (error) {
    throw malformedRecord(`is corrupt: ${(error as TickworkError).sentence.replace(/^record\.|\.$/g, "")}`);
  }
}

/**
 * The options that a deployment was begun with, as values.
 *
 * @example
 * const { upgradeable, governance } = planOf(parseRecord(stored));
 */
export function planOf(record: DeploymentRecord): ProtocolPlan {
  return serialisable(parseOptions(fields({ options: PLAN }), record).options);
}

/**
 * The optional contracts that a record lacks, which `prepareAddition` would add.
 *
 * @example
 * if (missingContracts(record).includes("governor")) hideVoting();
 */
export function missingContracts({ contracts }: DeploymentRecord): OptionalName[] {
  return optionalNames().filter((name) => !contracts[name]);
}

export function malformedRecord(fault: string): TickworkError {
  return new TickworkError("MalformedRecord", phrase`${THE_RECORD} ${fault}.`, "Restore it from a copy, or mend it.");
}
