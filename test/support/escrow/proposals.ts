/** A proposal's state, in the order of OpenZeppelin's enum. */
export enum State {
  Pending,
  Active,
  Canceled,
  Defeated,
  Succeeded,
  Queued,
  Expired,
  Executed,
}
