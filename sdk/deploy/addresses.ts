import { resolveAddress, type AddressLike, type Signer } from "ethers";
import { IERC20__factory } from "../../typechain-types/factories/@openzeppelin/contracts/token/ERC20/IERC20__factory";
import { IWrappedNative__factory } from "../../typechain-types/factories/contracts/interfaces/IWrappedNative__factory";
import { TickworkError } from "../base/error";
import { phrase, term, type Phrase } from "../base/phrase";
import { showValue } from "../base/text";
import { isWrongContract } from "../rpc/explain";
import { providerOf } from "../rpc/signers";
import { readCode } from "../rpc/state";
import { invalidOption } from "../values/options";

/** An account that nobody uses, for simulated calls. */
const STRANGER = "0x000000000000000000000000000000000000dEaD";
const REMEDY = "Check the address, and which chain the signer is on.";

/** The address of an option that must be a contract. Constructors check that too, but cannot name the option. */
export async function contractAt(signer: Signer, name: string, target: AddressLike | undefined): Promise<string> {
  const provider = providerOf(signer);
  const option = term.option(name);
  const demand = phrase`${option} must be a contract or its address`;
  if (!target) throw invalidOption(phrase`${demand}, but is missing.`);
  let address: string;
  try {
    address = await resolveAddress(target);
  } catch {
    // The cause is left out, because it repeats the value whole.
    throw invalidOption(phrase`${demand}, with a valid checksum, but is ${showValue(target)}.`);
  }
  if ((await readCode(provider, address)) === "0x") {
    throw invalidOption(
      phrase`${option} must be a contract, but there is no code at ${address} on this chain.`,
      REMEDY,
    );
  }
  return address;
}

/** The same for an option that must be an ERC-20. An NFT has no allowances, and votes cannot be approved. */
export async function tokenAt(signer: Signer, name: string, target: AddressLike | undefined): Promise<string> {
  const address = await contractAt(signer, name, target);
  const token = IERC20__factory.connect(address, signer);
  await probe(phrase`${term.option(name)} must be an ERC-20, but ${address} does not answer as one.`, async () => {
    await token.balanceOf(STRANGER);
    await token.allowance(STRANGER, STRANGER);
    // A bare call, because some tokens return nothing.
    await signer.call(await token.approve.populateTransaction(STRANGER, 1n));
  });
  return address;
}

/** The same for the option that must be wrapped coin. */
export async function wrappedNativeAt(signer: Signer, target: AddressLike | undefined): Promise<string> {
  const address = await tokenAt(signer, "wrappedNative", target);
  const wrapped = IWrappedNative__factory.connect(address, signer);
  const complaint = phrase`${term.option("wrappedNative")} must be a WETH9-style token, but ${address} takes no deposit.`;
  await probe(complaint, () => wrapped.deposit.staticCall({ value: 1n }));
  return address;
}

/** Reads from a contract, and throws `complaint` if the contract is at fault. Other failures pass as they are. */
export async function probe<T>(complaint: Phrase, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (cause) {
    if (!isWrongContract(cause)) throw cause;
    throw new TickworkError("InvalidOption", complaint, REMEDY, { cause });
  }
}
