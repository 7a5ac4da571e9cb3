import { MaxUint256, ZeroHash } from "ethers";
import { refuseIf } from "../../test/support/model";
import { expectSame } from "../../test/support/random/assertions";
import type { Call } from "./call";
import { defined } from "./lists";
import type { Random } from "./random";
import type { World } from "./world";

type Signature = readonly [v: number | `0x${string}`, r: string, s: string];

/** A user's EIP-712 signature, as the last three arguments of a call. */
export async function sign<Field extends string>(
  { deployment }: World,
  user: string,
  domain: { name: string; verifyingContract: string },
  [typeName, fields]: [string, Record<Field, string>],
  message: Record<NoInfer<Field>, unknown>,
): Promise<Signature> {
  const wallet = defined(deployment.wallets[deployment.users.indexOf(user)]);
  const types = { [typeName]: Object.entries<string>(fields).map(([name, type]) => ({ name, type })) };
  const hex = await wallet.signTypedData({ ...domain, version: "1", chainId: 31_337 }, types, message);
  return [`0x${hex.slice(130)}`, hex.slice(0, 66), `0x${hex.slice(66, 130)}`];
}

const PERMIT = { owner: "address", spender: "address", value: "uint256", nonce: "uint256", deadline: "uint256" };
const FORGED: Signature = [27, ZeroHash, ZeroHash];

/** A permit on the base token for more than anyone can spend, or a forged one from the client, which allows nothing. */
export async function applyPermit(world: World, random: Random): Promise<Call> {
  const { base, client, clamm, router, positions, binFarms, escrow } = world.deployment;
  const spender = random.pick(["clamm", "router", "positions", "binFarms", "escrow"] as const);
  const isForged = random.oneIn(6);
  const owner = isForged ? client.address : world.anyUser(random);
  const value = MaxUint256 - random.size(2n ** 128n);
  const nonce = world.permitNonces.get(owner) ?? 0;
  const domain = { name: "Permit", verifyingContract: base.address };
  const message = { owner, spender: world.deployment[spender].address, value, nonce, deadline: 2 ** 40 };
  const signature = isForged ? FORGED : await sign(world, owner, domain, ["Permit", PERMIT], message);
  const permit = [value, message.deadline, ...signature] as const;
  const calls = {
    clamm: clamm.prepare("applyPermit", base, ...permit),
    router: router.prepare("applyPermit", base, ...permit),
    positions: positions.prepare("applyPermit", base, ...permit),
    binFarms: binFarms.prepare("applyPermit", base, ...permit),
    escrow: escrow.prepare("applyPermit", ...permit),
  };
  return {
    ...calls[spender],
    from: owner,
    predict() {
      refuseIf(isForged, "PermitFailed");
      world.permitNonces.set(owner, nonce + 1);
    },
    after: async () => expectSame("A permit's allowance", await base.read("allowance", owner, message.spender), value),
  };
}
