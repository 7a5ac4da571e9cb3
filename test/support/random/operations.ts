import fc from "fast-check";
import { changeShare, settle, withdrawProtocolFee } from "./protocol";
import { change, claim, close, open, transfer, updateSeconds, withdrawCredit } from "./providing";
import { route, swap } from "./trading";

const WEIGHTED = [
  [swap, 22],
  [open, 9],
  [route, 4],
  [change, 6],
  [close, 2],
  [updateSeconds, 2],
  [claim, 1],
  [transfer, 1],
  [withdrawCredit, 1],
  [changeShare, 1],
  [settle, 1],
  [withdrawProtocolFee, 1],
] as const;

export const anyOperation = fc.noBias(
  fc.oneof(...WEIGHTED.map(([run, weight]) => ({ weight, arbitrary: fc.constant(run) }))),
);
