// Deploying
export { deployProtocol, type Protocol } from "./deploy/protocol";
export { handToTimelock, type HandOverOptions } from "./deploy/hand-over";
export { prepareDeployment, type PrepareDeploymentOptions } from "./deploy/resumable";
export { prepareUpgrade, type PrepareUpgradeOptions } from "./deploy/upgrade";
export type { Job, JobOptions, Progress } from "./deploy/job";
export { parseRecord, type ContractRecord, type DeploymentRecord, type TransactionRecord } from "./deploy/record";
export { connectRecord } from "./deploy/recorded";
export { connectNode, type ConnectNodeOptions } from "./chain/node";
export type { DeployProtocolOptions, GovernanceOptions } from "./deploy/protocol-options";
export { deployClamm, type DeployClammOptions } from "./deploy/clamm";
export { deployBinFactory, deployPeriphery, type DeployPeripheryOptions, type Periphery } from "./deploy/bins";
export { deployBinPool, type DeployBinPoolOptions } from "./deploy/bin-pool";
export { deployVotingEscrow, type DeployVotingEscrowOptions } from "./deploy/escrow";

// Connecting, and what every reading and action shares
export {
  connectExchange,
  type ConnectOptions,
  type Deployment,
  type Exchange,
  type SignerExchange,
} from "./chain/exchange";
export type { OwnerOptions } from "./chain/owner";
export type { Read, ReadOptions } from "./chain/view";
export type { Action, ActionOptions, PlannedCall, Preview } from "./actions/action";
export type { Sent } from "./actions/outcomes";
export { TickworkError, type SdkErrorCode } from "./errors/error";
export { explainError } from "./errors/explain";
export type { Id } from "./common/ids";
export { TokenAmount, type AmountLike } from "./units/amount";
export { Price, type PriceLike } from "./units/price";
export type { Duration, Moment } from "./units/time";
export {
  parseTypedAddress,
  parseTypedDate,
  parseTypedDuration,
  parseTypedNumber,
  parseTypedPercent,
} from "./units/typed";

// The ledger
export { divUp, formatAmount, parseAmount, pctBps } from "./ledger/amounts";
export { Balances, BalancesDelta } from "./ledger/balances";
export type { Saved } from "./common/json";
export type { AmountsJSON } from "./ledger/json";
export type { ExecEvent, ExecOutcome, Movement } from "./ledger/outcome";
export { Portfolios } from "./ledger/portfolios";
export { NATIVE, TokenRegistry, type Token, type TokenDetails } from "./ledger/registry";

// Tokens
export { listBalances, readPortfolios, type ListBalancesOptions, type ReadPortfoliosOptions } from "./tokens/holdings";
export { getToken, listTokens, type TokenLike } from "./tokens/naming";
export { unwrapCoin, wrapCoin, type WrapOptions, type Wrapping } from "./tokens/wrapping";

// Pools of both engines
export type { PriceRange } from "./pools/axis";
export type { PairOptions, PoolLike, PoolOptions } from "./pools/choosing";
export type { CreatedPool } from "./pools/creation";
export { listDepths, type Depth, type DepthBand, type ListDepthsOptions } from "./pools/depth";
export type { Engine, EngineOption } from "./pools/directory";
export { listPools, type ListPoolsOptions, type PoolInfo, type QuoteTokenOption } from "./pools/listing";
export type { ReadPositionsOptions, TransferPositionOptions } from "./pools/owning";
export type { AmountsByToken, PairAmounts } from "./pools/pair";
export type { PriceGuardOptions } from "./pools/prices";
export { readSnapshot, type PoolSnapshot, type Snapshot, type ReadSnapshotOptions } from "./pools/snapshot";
export { replayLogs, type ReplayLogsOptions } from "./history/replay";
export type { BinHoldingRecord, BinPositionRecord, History, RangePositionRecord } from "./history/types";

// Trading
export { quoteSwap, type QuoteSwapOptions, type SwapQuote } from "./routing/quote";
export { findRoute, type FindRouteOptions } from "./routing/route";
export { swap, type Swap, type SwapOptions } from "./routing/swap";
export type { Route, RouteHop } from "./routing/types";

// Range pools
export { increaseRangePosition, openRangePosition } from "./clamm/deposits";
export type {
  IncreasedRangePosition,
  IncreaseRangePositionOptions,
  OpenedRangePosition,
  OpenRangePositionOptions,
  RangeDeposit,
} from "./clamm/deposits";
export { createRangePool, type CreateRangePoolOptions } from "./clamm/pools";
export { getRangePosition, listRangePositions, type RangePosition } from "./clamm/positions";
export { quoteRangeSwap, type RangeOrder, type RangeQuote } from "./clamm/quote";
export { claimRangeFees, closeRangePosition, decreaseRangePosition, transferRangePosition } from "./clamm/withdrawals";
export type {
  ClaimRangeFeesOptions,
  CloseRangePositionOptions,
  DecreaseRangePositionOptions,
  RangeWithdrawal,
} from "./clamm/withdrawals";

// Bin pools
export { increaseBinPosition, openBinPosition } from "./bins/deposits";
export type {
  BinDepositOptions,
  BinDeposit,
  FundedBinPosition,
  IncreaseBinPositionOptions,
  OpenBinPositionOptions,
} from "./bins/deposits";
export { listBins, type Bin } from "./bins/listing";
export type { BinMode, BinShape } from "./bins/modes";
export { createBinPool, type CreateBinPoolOptions } from "./bins/pools";
export { getBinPosition, listBinPositions, type BinPosition } from "./bins/positions";
export { quoteBinSwap, type BinOrder, type BinQuote } from "./bins/quote";
export { closeBinPosition, decreaseBinPosition, transferBinPosition } from "./bins/withdrawals";
export type { BinWithdrawal, CloseBinPositionOptions, DecreaseBinPositionOptions } from "./bins/withdrawals";

// The escrow and the protocol's fees
export {
  claimLockerFees,
  listLockerFees,
  type ClaimableFees,
  type ClaimedFees,
  type ClaimLockerFeesOptions,
} from "./escrow/claims";
export { extendLockup, lock, mergeLockups, withdrawLockup } from "./escrow/locking";
export type { ExtendLockupOptions, Locked, LockOptions, MergeLockupsOptions } from "./escrow/locking";
export { getVotes, listLockups, type Lockup, type Votes } from "./escrow/lockups";
export { sweepFees, type Sweep, type SweepFeesOptions } from "./escrow/sweep";

// Administration
export { protocolFeeOf, setFeeReceiver, setProtocolFee } from "./admin/fees";
export type { SetFeeReceiverOptions, SetProtocolFeeOptions } from "./admin/fees";
export { getAdministration, type Administration, type EngineAdministration } from "./admin/overview";
export { transferAdmin, type AdminChange, type TransferAdminOptions } from "./admin/roles";
export { addFeeTier, removeFeeTier, type FeeTierOptions } from "./admin/tiers";
export { upgradeRangePools, type UpgradeRangePoolsOptions } from "./admin/upgrade";

// The contracts, in their own terms
export { connectBinPool } from "./bins/connect";
export { binHop, rangeHop } from "./bins/hops";
export { BinKind, Shape } from "./bins/types";
export type { BinFactory, BinPool, BinPositions, BinQuoter, BinSnapshot, BinTick, Hop, Router } from "./bins/types";
export type { BatchReader } from "./chain/types";
export { connectClamm, type Clamm } from "./clamm/connect";
export { poolIdOf } from "./clamm/keys";
export { STANDARD_FEE_TIERS } from "./clamm/tiers";
export type { FeeTier, PoolKey, RangeSnapshot, RangeTick, FeeTierInfo } from "./clamm/types";
export { Vote } from "./escrow/types";
export type { Erc20, EscrowGovernor, FeeDistributor, TimelockController, VotingEscrow } from "./escrow/types";
