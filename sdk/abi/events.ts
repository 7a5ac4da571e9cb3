import type { BaseContract, EventFragment, Log } from "ethers";
import { LOOK_IT_UP, TickworkError } from "../base/error";

/** A token can emit any event that it likes, so only those from the contract's own address count. */
export function eventsIn<Args>(logs: readonly Log[], source: BaseContract, name: string): Args[] {
  const fragment = source.interface.getEvent(name) as EventFragment;
  const topic = fragment.topicHash;
  return logs
    .filter(({ address, topics }) => address === source.target && topics[0] === topic)
    .map(({ data, topics }) => source.interface.decodeEventLog(fragment, data, topics) as Args);
}

/** The first such event that `matches`, which the transaction must have. */
export function eventIn<Args>(
  logs: readonly Log[],
  source: BaseContract,
  name: string,
  matches: (args: Args) => boolean = () => true,
): Args {
  const event = eventsIn<Args>(logs, source, name).find(matches);
  if (event) return event;
  const sentence = `The transaction was mined, but its receipt has no ${name} event.`;
  throw new TickworkError("NodeFailed", sentence, LOOK_IT_UP);
}
