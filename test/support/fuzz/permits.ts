import { MaxUint256, ZeroHash } from "ethers";
import { refuseIf } from "../model";
import { expectSame } from "../random/assertions";
import type { Rolls } from "./rolls";
import type { Call, World } from "./world";

const fieldsOf = (fields: Record<string, string>) => Object.entries(fields).map(([name, type]) => ({ name, type }));

/** A user's EIP-712 signature, as the last three arguments of a call. */
export async function sign(
  { stage }: World,
  user: string,
  domain: { name: string; verifyingContract: string },
  [type, fields]: [string, Record<string, string>],
  message: Record<string, unknown>,
) {
  const wallet = stage.wallets[stage.users.indexOf(user)];
  const hex = await wallet.signTypedData(
    { ...domain, version: "1", chainId: 31_337 },
    { [type]: fieldsOf(fields) },
    message,
  );
  return [`0x${hex.slice(130)}`, hex.slice(0, 66), `0x${hex.slice(66, 130)}`];
}

const PERMIT = { owner: "address", spender: "address", value: "uint256", nonce: "uint256", deadline: "uint256" };

/** A permit on the base token for more than anyone can spend, or a forged one from the client, which allows nothing. */
export async function applyPermit(world: World, rolls: Rolls): Promise<Call> {
  const { base, client, clamm, router, positions, escrow } = world.stage;
  const spender = rolls.pick([clamm, router, positions, escrow]);
  const isForged = rolls.oneIn(6);
  const owner = isForged ? client.address : world.anyUser(rolls);
  const [value, nonce, deadline] = [MaxUint256 - rolls.size(2n ** 128n), world.permits.get(owner) ?? 0, 2 ** 40];
  const [domain, message] = [
    { name: "Permit", verifyingContract: base.address },
    { owner, spender: spender.address, value, nonce, deadline },
  ];
  const signature = isForged ? [27, ZeroHash, ZeroHash] : await sign(world, owner, domain, ["Permit", PERMIT], message);
  return {
    ...{ from: owner, to: spender, method: "applyPermit" },
    args: [...(spender === escrow ? [] : [base]), value, deadline, ...signature],
    predict() {
      refuseIf(isForged, "PermitFailed");
      world.permits.set(owner, nonce + 1);
    },
    after: async () => expectSame("A permit's allowance", await base.read("allowance", owner, spender), value),
  };
}
