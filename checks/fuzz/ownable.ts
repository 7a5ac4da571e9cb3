import { ZeroAddress } from "ethers";
import { refuseIf } from "../../test/support/model";
import type { Call } from "./call";
import type { FunctionCall } from "./contract";
import type { Random } from "./random";
import type { Checkable, World } from "./world";

/** A call that only a contract's owner may make, which now and then someone else tries. */
export function asOwner(
  world: World,
  random: Random,
  owned: Checkable & { owner: string },
  call: FunctionCall,
  apply: () => void,
): Call {
  const from = owned.owner === ZeroAddress || random.oneIn(6) ? world.anyUser(random) : owned.owner;
  function predict(): void {
    refuseIf(from !== world.touch(owned).owner, "OwnableUnauthorizedAccount");
    apply();
  }
  return { ...call, from, predict };
}
