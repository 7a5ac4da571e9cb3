import { explainError } from "../../sdk";
import { inFarmTerms } from "../output/terms";
import type { Cli } from "../session";
import * as admin from "./admin";
import * as bins from "./bins";
import * as credits from "./credits";
import * as deploy from "./deploy";
import * as embedded from "./embedded";
import * as farms from "./farms";
import * as gauges from "./gauges";
import * as locks from "./locks";
import * as offers from "./offers";
import * as oracle from "./oracle";
import * as orders from "./orders";
import * as pools from "./pools";
import * as positions from "./positions";
import * as rewards from "./rewards";
import * as time from "./time";
import * as trading from "./trading";

type Handlers = typeof embedded &
  typeof time &
  typeof deploy &
  typeof pools &
  typeof trading &
  typeof orders &
  typeof positions &
  typeof bins &
  typeof credits &
  typeof oracle &
  typeof locks &
  typeof farms &
  typeof offers &
  typeof gauges &
  typeof rewards &
  typeof admin;

export type HandlerName = keyof Handlers;

/** What each handler takes from a command line. */
export type HandlerInputs = {
  [Name in HandlerName]: Handlers[Name] extends (cli: Cli, input: infer Input) => unknown ? Input : never;
};

const HANDLERS: { [Name in HandlerName]: (cli: Cli, input: HandlerInputs[Name]) => Promise<void> } = {
  ...embedded,
  ...time,
  ...deploy,
  ...pools,
  ...trading,
  ...orders,
  ...positions,
  ...bins,
  ...credits,
  ...oracle,
  ...locks,
  ...farms,
  ...offers,
  ...gauges,
  ...rewards,
  ...admin,
};

export async function handle<Name extends HandlerName>(
  name: Name,
  input: HandlerInputs[Name],
  cli: Cli,
): Promise<void> {
  try {
    await HANDLERS[name](cli, input);
  } catch (error) {
    const explained = explainError(error);
    throw "farm" in Object(input) || "ballot" in Object(input) ? explained.reword(inFarmTerms) : explained;
  }
}
