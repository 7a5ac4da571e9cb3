/** Any data but none makes a swap call back. */
export const CALL_BACK = "0x01";
export const MIN_INT32 = -(2 ** 31);
export const MAX_INT32 = 2 ** 31 - 1;

export const span = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, i) => first + i);

export const orderOf = (tokenAIn: boolean, amount: bigint, changes = {}) => ({
  amount,
  tokenAIn,
  exactOutput: false,
  tickLimit: tokenAIn ? MAX_INT32 : MIN_INT32,
  ...changes,
});
