import { Signature } from "ethers";
import { FAR_FUTURE } from "./exchange";

/** An owner's first EIP-2612 permit on a `PermitToken`. It expires at `FAR_FUTURE`. */
export async function signPermit(token, owner, spender, value: bigint) {
  const domain = { name: "Permit", version: "1", chainId: 31_337, verifyingContract: String(token.target) };
  const fields = { owner: "address", spender: "address", value: "uint256", nonce: "uint256", deadline: "uint256" };
  const Permit = Object.entries(fields).map(([name, type]) => ({ name, type }));
  const message = { owner: owner.address, spender: spender.target, value, nonce: 0, deadline: FAR_FUTURE };
  return Signature.from(await owner.signTypedData(domain, { Permit }, message));
}
