// Contracts that build on a deployment's range pools, and are no part of its record.
import type { ContractFactory, Signer } from "ethers";
import type * as v from "valibot";
import { checkChain, signerOf } from "../client/actions/action";
import { checkExchange, type Exchange } from "../client/exchange";
import { requireExtensions } from "../client/extensions";
import { withView, type View } from "../client/view";
import { explained } from "../rpc/explain";
import { sendAndWait, sendDeployment } from "../rpc/transactions";
import { group, parseOptions, type Parsed } from "../values/options";
import type { Request } from "./builder";

export type Deployer<Options, Deployed> =
  Partial<Options> extends Options
    ? (exchange: Exchange, options?: Options) => Promise<Deployed>
    : (exchange: Exchange, options: Options) => Promise<Deployed>;

type ArgumentsOf<Instance extends ContractFactory> = Parameters<Instance["getDeployTransaction"]>;

interface Factory<Instance extends ContractFactory, Deployed> {
  new (): Instance;
  connect(address: string, signer: Signer): Deployed;
}

/**
 * Makes a public function that checks its options, deploys one contract with the exchange's signer, and waits for it.
 *
 * @param feature What the range pools must have, as `requireExtensions` takes it.
 * @param argumentsOf Those of the constructor.
 * @param setUp A call to send to the new contract, if it needs one.
 */
export function defineDeployment<Instance extends ContractFactory, Deployed, Shape extends v.ObjectEntries>(
  factory: Factory<Instance, Deployed>,
  feature: string,
  shape: Shape,
  argumentsOf: (view: View, options: Parsed<Shape>) => ArgumentsOf<Instance> | Promise<ArgumentsOf<Instance>>,
  setUp?: (contract: Deployed, options: Parsed<Shape>) => Promise<Request | undefined>,
): (exchange: Exchange, options?: object) => Promise<Deployed> {
  return (exchange, options) =>
    explained(async () => {
      checkExchange(exchange);
      const parsed = parseOptions(group(shape), options);
      const signer = signerOf(exchange);
      await checkChain(exchange);
      const args = await withView(exchange, {}, async (view) => {
        await requireExtensions(view, feature);
        return argumentsOf(view, parsed);
      });
      const { data } = await new factory().getDeployTransaction(...args);
      const contract = factory.connect(await sendDeployment(signer, data), signer);
      const request = await setUp?.(contract, parsed);
      if (request) await sendAndWait(signer, request);
      return contract;
    });
}
