import { showValue } from "../../base/text";
import { count, units, type Wording, type Words } from "../../base/wording";
import { account, cannotBe, date, internal, token } from "./values";

const PANICS: Partial<Record<string, string>> = {
  0x01: "an assertion failed",
  0x11: "a number overflowed or fell below zero",
  0x12: "a number was divided by zero",
  0x21: "a value is not one of its enum's",
  0x22: "a string in storage is corrupt",
  0x31: "an empty list was shortened",
  0x32: "an index is past the end of its list",
  0x41: "too much memory was asked for",
  0x51: "a function was called before it was set",
};

const SIGN_AGAIN = "Sign again, and pass the signature as the wallet gave it.";

function arithmetic(what: string): Words {
  return [
    `The contract's arithmetic failed: ${what}.`,
    "Check for an amount or a price that is far too large or small.",
  ];
}

/** The errors of Solidity itself, of OpenZeppelin's tokens and utilities, and of Solady's arithmetic. */
export const STANDARD_WORDING = {
  // Solidity
  Error: (text) => [
    `A contract refused with the message ${showValue(text)}.`,
    "It most likely comes from a token: check the balance, the allowance and the token's own rules.",
  ],
  Panic: (code) => [
    `A contract stopped with panic code ${code}${PANICS[String(code)] ? `: ${PANICS[String(code)]}` : ""}.`,
    "Check the amounts, the indexes and the token balances that the call depends on.",
  ],

  // ERC-20 and signatures
  ERC20InsufficientBalance: (owner, balance, needed) => [
    `The balance of ${account(owner)} is ${units(balance)}, which is less than the ${needed} needed.`,
    "Use a smaller amount, or get more of the token.",
  ],
  ERC20InsufficientAllowance: (spender, allowance, needed) => [
    `The allowance for ${account(spender)} is ${units(allowance)}, which is less than the ${needed} needed.`,
    "Approve that address for at least the amount needed.",
  ],
  ERC20InvalidSender: cannotBe("sender of tokens"),
  ERC20InvalidReceiver: cannotBe("receiver of tokens"),
  ERC20InvalidApprover: cannotBe("giver of an allowance"),
  ERC20InvalidSpender: cannotBe("spender of an allowance"),
  ERC20ExceededSafeSupply: (supply, cap) => [
    `The supply of votes would be ${units(supply)}, which is more than its cap of ${cap}.`,
    "Lock less, or for a shorter time.",
  ],
  SafeERC20FailedOperation: (address) => [
    `A transfer or an approval of ${token(address)} failed.`,
    "Check that it is a working ERC-20 token, and is not paused.",
  ],
  ERC2612ExpiredSignature: (deadline) => [
    `The permit expired at ${date(deadline)}.`,
    "Sign another, with a later deadline.",
  ],
  ERC2612InvalidSigner: (signer, owner) => [
    `The permit's signature points to ${account(signer)}, and not to the owner, ${account(owner)}.`,
    "Sign again as the owner, with the current nonce and the same spender, amount, deadline and chain.",
  ],
  InvalidAccountNonce: (signer, nonce) => [
    `The signature does not use the current nonce of ${account(signer)}, which is ${nonce}.`,
    "Sign again with that nonce.",
  ],
  ECDSAInvalidSignature: () => ["The signature points to no account.", SIGN_AGAIN],
  ECDSAInvalidSignatureLength: (length) => [`The signature has ${count(length, "byte")} instead of 65.`, SIGN_AGAIN],
  ECDSAInvalidSignatureS: (s) => [`The signature's s, ${s}, is in the upper half of its range.`, SIGN_AGAIN],

  // ERC-721, which is to say bin positions and the range pools' tokens
  ERC721NonexistentToken: (id) => [
    `Position ${id} does not exist, or has been closed.`,
    "Take the id from getNfts or, for a bin position, from getPositionIds.",
  ],
  ERC721IncorrectOwner: (sender, id, owner) => [
    `Position ${id} belongs to ${account(owner)}, and not to ${account(sender)}.`,
    "Transfer it from its owner.",
  ],
  ERC721InsufficientApproval: (caller, id) => [
    `Position ${id} is neither owned by nor approved for ${account(caller)}.`,
    "Send the call from its owner, or have the owner approve the caller.",
  ],
  ERC721InvalidApprover: (caller) => [
    `An approval for this position cannot come from ${account(caller)}.`,
    "Approve as its owner, or as one of the owner's operators.",
  ],
  ERC721InvalidReceiver: (receiver) => [
    `A position cannot be sent to ${account(receiver)}.`,
    "Name a wallet, or a contract that accepts ERC-721 tokens.",
  ],
  ERC721InvalidOwner: cannotBe("owner of a position"),
  ERC721InvalidSender: cannotBe("sender of a position"),
  ERC721InvalidOperator: cannotBe("operator of positions"),

  // Ownership, proxies and deployment
  OwnableUnauthorizedAccount: (caller) => [
    `Only the owner may do this, and the caller is ${account(caller)}.`,
    "Send it from the owner, or through a proposal if the owner is the timelock.",
  ],
  OwnableInvalidOwner: cannotBe("owner"),
  InvalidInitialization: () => [
    "The contract has been initialised already, or is the code behind a proxy.",
    "Use the proxy as it is, or deploy a new one.",
  ],
  NotInitializing: () => internal("a step of initialisation ran outside it"),
  ERC1967InvalidImplementation: (code) => [
    `There is no code for the proxy at ${account(code)}.`,
    "Deploy a ClammUpgradeable first, and pass its address.",
  ],
  ERC1967NonPayable: () => ["The proxy was sent native coin with no call to spend it on.", "Send no value."],
  ERC1967ProxyUninitialized: () => [
    "The proxy was deployed without a call to initialise it.",
    "Deploy it with deployClamm.",
  ],
  FailedDeployment: () => ["The contract could not create another contract.", "Raise the transaction's gas limit."],
  Create2EmptyBytecode: () => internal("a contract was to be created from no code"),
  CloneArgumentsTooLong: () => internal("a pool's settings are too long for its code"),
  StringTooLong: (text) => [`The name ${showValue(text)} is too long.`, "Use at most 31 bytes."],
  InvalidShortString: () => internal("a stored name is corrupt"),

  // Calls
  AddressEmptyCode: (target) => [
    `The call's target, ${account(target)}, has no code.`,
    "Check the address, and that it belongs to this chain.",
  ],
  FailedCall: () => [
    "An inner call failed without a reason.",
    "Check each call's encoding and value, and the gas limit.",
  ],
  InsufficientBalance: (balance, needed) => [
    `The contract holds ${units(balance)}, which is less than the ${needed} needed.`,
    "Use a smaller amount, or fund the contract first.",
  ],
  ReentrancyGuardReentrantCall: () => [
    "The contract was called from inside another of its own calls.",
    "Call it after that one has returned, and not from a token's hook or a callback.",
  ],

  // Arithmetic. Solady reverts from assembly, so its errors are in no ABI but the library's own.
  SafeCastOverflowedUintDowncast: (bits, value) => arithmetic(`${value} does not fit ${bits} bits`),
  DivFailed: () => arithmetic("a number was divided by zero"),
  MulWadFailed: () => arithmetic("a product overflowed"),
  MulDivFailed: () => arithmetic("a product overflowed, or was divided by zero"),
  FullMulDivFailed: () => arithmetic("a quotient overflowed, or its divisor was zero"),
  ExpOverflow: () => arithmetic("a power overflowed"),
} satisfies Wording;
