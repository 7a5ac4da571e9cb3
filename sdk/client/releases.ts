// What a deployment can do. Its contracts may be of different releases, since only the range pools can be upgraded.
import { ifPresent, type View } from "./view";

/** For each contract, a view that came with all that the first release's lacks. */
const MARKS = {
  /** Packed swaps, untimed tiers, and deposits by amounts. */
  clamm: ({ clamm }: View) => clamm.generation(),
  /** Pools that split a dear tick. */
  factory: ({ factory }: View) => factory.pendingOwner(),
  /** Packed sales, and converting the coin for a range pool. */
  router: ({ router }: View) => router.CAN_WRAP(),
  /** Quoting that conversion. */
  quoter: ({ quoter }: View) => quoter.CAN_WRAP(),
};

/**
 * Whether a contract is that of release 0.1.0 at the view's block. The answer is not kept, since an upgrade can change
 * it and a reorganisation can undo that. Ask beside other views, and it shares their request.
 */
export async function isFirstRelease(view: View, contract: keyof typeof MARKS): Promise<boolean> {
  return (await ifPresent<unknown>(MARKS[contract](view))) === undefined;
}
