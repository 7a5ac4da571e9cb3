import { explained } from "../../sdk/errors/explain";
import type { Cli } from "../session";
import * as admin from "./admin";
import * as bins from "./bins";
import * as deploy from "./deploy";
import * as embedded from "./embedded";
import * as locks from "./locks";
import * as pools from "./pools";
import * as positions from "./positions";
import * as trading from "./trading";

export type HandlerName = keyof (typeof embedded &
  typeof deploy &
  typeof pools &
  typeof trading &
  typeof positions &
  typeof bins &
  typeof locks &
  typeof admin);

const HANDLERS = { ...embedded, ...deploy, ...pools, ...trading, ...positions, ...bins, ...locks, ...admin };

/** A handler's input is what its command's definition names. */
export function handle(name: HandlerName, input: object, cli: Cli): Promise<void> {
  return explained(() => HANDLERS[name](cli, input as never));
}
