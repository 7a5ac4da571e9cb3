import type { Provider, Signer } from "ethers";
import {
  contractNames,
  type ByContract,
  type ContractName,
  type Contracts,
  type IncentiveName,
} from "../abi/contracts";
import { INCENTIVE_CONTRACTS } from "../abi/incentives";
import type { Incentives } from "../abi/types";
import { TickworkError } from "../base/error";
import { phrase, term } from "../base/phrase";
import type { TokenRegistry } from "../ledger/registry";
import { oneOf, parseOptions } from "../values/options";
import { fields } from "../values/schemas";
import type { Token } from "../values/token";

/** A deployment as one user sees it. Every reading and action takes it first. */
export interface Exchange {
  readonly provider: Provider;
  /** The chain that it was connected on, which is the only one that it acts on. */
  readonly chainId: number;
  /** No event of the deployment is in an earlier block. It is absent if nothing has said so. */
  readonly firstBlock?: number;
  /** The same for the events of `rewards` and `binFarms`, which may have been added much later. */
  readonly incentivesBlock?: number;
  /** These two are absent from an exchange that only reads. */
  readonly signer?: Signer;
  readonly account?: string;
  /** The governor, the timelock, `rewards` and `binFarms` are optional. */
  readonly addresses: Readonly<ByContract<string>>;
  /** For whatever the SDK has no function for. `requireContract` gives `rewards` and `binFarms` too. */
  readonly contracts: Readonly<Contracts>;
  /** Every token that has been met so far. */
  readonly registry: TokenRegistry;
  /** The native coin, the `tokens` option, and the escrow's token unless one of `tokens` has its symbol. */
  readonly trustedTokens: readonly Token[];
  readonly strictSymbols: boolean;
  /** Those whose pools it may trade and deposit in. */
  readonly hooks: readonly ListedHook[];
  readonly onWarning: (message: string) => void;
}

export interface ListedHook {
  readonly address: string;
  /** Whether its pools are priced by what it tells the node, and not at their caps. */
  readonly trusted: boolean;
}

/** An exchange that can act. */
export interface SignerExchange extends Exchange {
  readonly signer: Signer;
  readonly account: string;
}

export function checkExchange(exchange: Exchange): void {
  if (exchange?.contracts && exchange.provider) return;
  const sentence = "The first argument must be an exchange.";
  throw new TickworkError("InvalidOption", sentence, "Pass the result of await connectExchange(signer, protocol).");
}

/**
 * One of an exchange's contracts. For an optional one that it lacks, it throws `MissingContract`, and says how to add
 * it.
 *
 * @example
 * const count = await requireContract(exchange, "governor").proposalCount();
 */
export function requireContract<Name extends ContractName>(
  exchange: Exchange,
  name: Name,
): Required<Contracts & Incentives>[Name] {
  checkExchange(exchange);
  parseOptions(fields({ name: oneOf(contractNames(), `one of ${contractNames().join(", ")}`) }), { name });
  const { addresses, contracts, signer, provider } = exchange;
  const address = addresses[name];
  const contract =
    contracts[name as keyof Contracts] ??
    (address && INCENTIVE_CONTRACTS[name as IncentiveName](address, signer ?? provider));
  if (contract) return contract as Required<Contracts & Incentives>[Name];
  const remedy = phrase`Add it with \`tickwork deploy --add\`${term.hint("connectAgain", ", and connect again")}.`;
  throw new TickworkError("MissingContract", `This deployment has no ${name}.`, remedy, { contract: name });
}
