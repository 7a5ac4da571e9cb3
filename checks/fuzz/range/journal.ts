import { expectSame } from "../../../test/support/random/assertions";
import type { IClamm__factory } from "../../../typechain-types";
import type { EventArgs, EventName } from "../abi";
import type { Log } from "../chain";
import type { World } from "../world";

type Abi = typeof IClamm__factory.abi;

/** These only repeat a setting or a figure that a view shows. Every other event must be predicted. */
const UNPREDICTED = new Set<string>([
  ...(["AdminOffered", "AdminTransferred", "FeeTierAdded", "FeeTierRemoved", "ProtocolFeeChanged"] as const),
  ...(["DefaultFeeReceiverChanged", "FeeReceiverChanged", "PositionSecondsUpdated"] as const),
] satisfies EventName<Abi>[]);

/** The events that the exchange should log in the transaction under way. */
export class Journal {
  private readonly expected: (readonly unknown[])[] = [];

  emit<Name extends EventName<Abi>>(name: Name, ...args: EventArgs<Abi, Name>): void {
    this.expected.push(Object.freeze([name, ...args]));
  }

  check({ deployment: { clamm } }: World, logs: readonly Log[]): void {
    const logged = clamm.allEvents(logs).filter(([name]) => !UNPREDICTED.has(name));
    expectSame("The exchange's events", logged, this.expected.splice(0));
  }
}
