// `tickwork`: the whole SDK. A bundler keeps only the files that a program uses.
export * from "./deploy";
export * from "./engine";

// Connecting, and what every reading and action shares
export { connectExchange, type ConnectOptions, type Deployment } from "./client/connect";
export { requireContract, type Exchange, type ListedHook, type SignerExchange } from "./client/exchange";
export type { HookLike } from "./client/hooks";
export { connectNode, type ConnectNodeOptions } from "./rpc/node";
export { isNodeUrl } from "./base/urls";
export { getBlock, type BlockInfo } from "./client/block";
export type { OwnerOptions } from "./client/owner";
export type { Read, ReadOptions } from "./client/view";
export type { Action, ActionOptions, PlannedCall, Preview } from "./client/actions/action";
export type { Sent } from "./client/actions/outcomes";
export { explainError } from "./rpc/explain";
export type { TransactionState } from "./rpc/following";
export type { Id } from "./values/ids";
export { TokenAmount, describeAmounts, type AmountLike } from "./values/amount";
export { Price, type PriceLike } from "./values/price";
export { formatDuration } from "./base/dates";
export type { Duration, Moment } from "./values/time";
export {
  parseTypedAddress,
  parseTypedDate,
  parseTypedDuration,
  parseTypedNumber,
  parseTypedPercent,
} from "./values/typed";

// The ledger
export { divUp, formatAmount, parseAmount, pctBps } from "./values/units";
export { Balances, BalancesDelta } from "./ledger/balances";
export type { Saved } from "./base/json";
export type { AmountsJSON } from "./ledger/json";
export type { ExecEvent, ExecOutcome, Movement } from "./ledger/outcome";
export { Portfolios } from "./ledger/portfolios";
export { NATIVE, type Token, type TokenDetails, type TokenLike } from "./values/token";
export { TokenRegistry } from "./ledger/registry";

// Tokens
export {
  listBalances,
  readPortfolios,
  type ListBalancesOptions,
  type ReadPortfoliosOptions,
} from "./features/balances/balances";
export { getToken, listTokens } from "./client/tokens";
export { unwrapCoin, wrapCoin, type WrapOptions, type Wrapping } from "./features/trading/wrapping";

// Pools of both engines
export type { PriceRange } from "./values/price-scale";
export type { PairOptions, PoolLike, PoolOptions } from "./pools/choosing";
export type { CreatedPool } from "./features/liquidity/creation";
export { listDepths, type Depth, type DepthBand, type ListDepthsOptions } from "./features/liquidity/depth";
export type { Engine, EngineOption } from "./client/directory";
export {
  listPools,
  type ListPoolsOptions,
  type PoolExtensions,
  type PoolInfo,
  type QuoteTokenOption,
} from "./pools/listing";
export type { ReadPositionsOptions, TransferPositionOptions } from "./features/liquidity/options";
export type { AmountsByToken, PairAmounts } from "./values/pair";
export type { PriceGuardOptions } from "./features/liquidity/prices";
export { readSnapshot, type ReadSnapshotOptions } from "./pools/snapshot";
export { replayLogs, type ReplayLogsOptions } from "./features/history/replay";
export type {
  BinPositionRecord,
  History,
  OracleRecord,
  OrderRecord,
  RangePositionRecord,
  RangeTokenRecord,
} from "./features/history/types";
export type { BinHoldingRecord } from "./features/history/bin-pool";
export type {
  BinFarmRecord,
  ClaimRecord,
  FundingRecord,
  MeterRecord,
  OfferRecord,
  PaymentRecord,
  VoteRecord,
} from "./features/history/incentive-types";

// Trading
export { quoteSwap, type QuoteSwapOptions, type SwapQuote } from "./features/trading/quote";
export { findRoute, type FindRouteOptions } from "./routing/route";
export { swap, type Swap, type SwapOptions } from "./features/trading/swap";
export type { Route, RouteHop } from "./routing/types";

// Range pools
export { increaseRangePosition, openRangePosition } from "./features/range/deposits";
export type {
  IncreasedRangePosition,
  IncreaseRangePositionOptions,
  OpenedRangePosition,
  OpenRangePositionOptions,
  RangeDeposit,
} from "./features/range/deposits";
export { createRangePool, type CreateRangePoolOptions } from "./features/range/pools";
export {
  getRangePosition,
  listRangePositions,
  type PositionKind,
  type RangePosition,
} from "./features/range/positions";
export type { RangeOptions } from "./features/range/ranges";
export { transferRangePosition, wrapRangePosition, type WrappedRangePosition } from "./features/range/ownership";
export { compoundRangePosition, moveRangePosition } from "./features/range/reinvesting";
export type {
  CompoundRangePositionOptions,
  MoveRangePositionOptions,
  Reinvestment,
} from "./features/range/reinvesting";
export { getRangeArt, type RangeArt } from "./features/range/art";
export { claimRangeFees, closeRangePosition, decreaseRangePosition } from "./features/range/withdrawals";
export type {
  ClaimRangeFeesOptions,
  CloseRangePositionOptions,
  DecreaseRangePositionOptions,
  RangeWithdrawal,
} from "./features/range/withdrawals";

// Limit orders
export { cancelOrder, claimOrder, transferOrder } from "./features/orders/closing";
export type { CancelOrderOptions, ClaimOrderOptions, ClosedOrder } from "./features/orders/closing";
export { getOrder, listOrders, type Order } from "./features/orders/orders";
export { placeOrder, type PlacedOrder, type PlaceOrderOptions } from "./features/orders/placing";
export type { OrderSide, OrderTerms } from "./features/orders/terms";

// The oracle
export { extendOracle, type ExtendedOracle, type ExtendOracleOptions } from "./features/oracle/extending";
export {
  getMeanPrice,
  getOracle,
  type GetMeanPriceOptions,
  type MeanPrice,
  type Oracle,
} from "./features/oracle/means";

// Netted batches, credits and loans
export { sendBatch, type Batch, type SendBatchOptions } from "./features/tabs/batch";
export { batchStep, type BatchStep } from "./features/tabs/steps";
export { listCredits, withdrawCredit, type WithdrawCreditOptions } from "./features/tabs/credits";
export type { KeepOption, Kept } from "./features/tabs/keeping";
export { getBorrowable } from "./features/tabs/loans";

// Bin pools
export { increaseBinPosition, openBinPosition } from "./features/bins/deposits";
export type {
  BinDepositOptions,
  BinDeposit,
  FundedBinPosition,
  IncreaseBinPositionOptions,
  OpenBinPositionOptions,
} from "./features/bins/deposits";
export { listBins, type Bin } from "./features/bins/listing";
export type { BinMode, BinShape } from "./values/modes";
export { createBinPool, type CreateBinPoolOptions } from "./features/bins/pools";
export { getBinPosition, listBinPositions, type BinPosition } from "./features/bins/positions";
export { closeBinPosition, decreaseBinPosition, transferBinPosition } from "./features/bins/withdrawals";
export type { CloseBinPositionOptions, DecreaseBinPositionOptions } from "./features/bins/withdrawals";
export type { BinPayoutOptions, BinWithdrawal } from "./features/bins/sales";

// Bin farms
export type { FarmBins } from "./features/bins/backing";
export { createFarm, type CreatedFarm, type CreateFarmOptions } from "./features/farms/creation";
export { depositToFarm, type DepositToFarmOptions, type FarmDeposit } from "./features/farms/deposits";
export { listFarmHoldings, type FarmHolding } from "./features/farms/holdings";
export { withdrawFromFarm, type FarmWithdrawal, type WithdrawFromFarmOptions } from "./features/farms/withdrawals";

// The weekly vote
export { listGauges } from "./features/gauges/listing";
export type { Gauge, GaugeBribe, Gauges, ListGaugesOptions, Voter } from "./features/gauges/listing";
export { setGaugeListed, type GaugeListing, type SetGaugeListedOptions } from "./features/gauges/owning";
export { voteForGauges, type Ballot, type VoteForGaugesOptions } from "./features/gauges/voting";

// The escrow and the protocol's fees
export {
  claimLockerFees,
  listLockerFees,
  type ClaimableFees,
  type ClaimedFees,
  type ClaimLockerFeesOptions,
} from "./features/escrow/claims";
export { extendLockup, lock, mergeLockups, withdrawLockup } from "./features/escrow/locking";
export type { ExtendLockupOptions, Locked, LockOptions, MergeLockupsOptions } from "./features/escrow/locking";
export { delegateVotes, type DelegateVotesOptions, type Delegation } from "./features/escrow/delegation";
export { getVotes, listLockups, type Lockup, type Votes } from "./features/escrow/lockups";
export { sweepFees, type Sweep, type SweepFeesOptions } from "./features/escrow/sweep";

// Farms, budgets and bribes
export type { FarmInfo, FarmLike } from "./features/incentives/farms";
export type { FoldOptions, OfferedAmount } from "./features/incentives/folding";
export type { OfferKind } from "./features/incentives/offers";
export { cancelBudget, type CancelBudgetOptions, type CancelledBudget } from "./features/offers/cancelling";
export type { Farm, FarmPot, FarmReward, ListFarmsOptions } from "./features/offers/farm";
export { fundBudget, fundFarm, offerBribe } from "./features/offers/funding";
export type { FundedFarm, FundFarmOptions, OfferBribeOptions, OfferedBribe } from "./features/offers/funding";
export { getFarm, listFarms, type FarmDetails, type FarmList, type GetFarmOptions } from "./features/offers/listing";
export type { FundedOffer, FundingOptions } from "./features/offers/terms";
export type { ClaimDuesOptions, Due, Dues, ListDuesOptions } from "./features/rewards/owed";
export type { Payout } from "./features/rewards/payout";
export { claimRefunds, listRefunds } from "./features/rewards/refunds";
export { claimRewards, listRewards } from "./features/rewards/rewards";
export type { Period } from "./values/weeks";

// Administration
export { protocolFeeOf, setFeeReceiver, setProtocolFee } from "./features/admin/fees";
export type { SetFeeReceiverOptions, SetProtocolFeeOptions } from "./features/admin/fees";
export { acceptAdmin, offerAdmin, withdrawAdminOffer } from "./features/admin/offers";
export { getAdministration, type Administration, type EngineAdministration } from "./features/admin/overview";
export { transferAdmin, type AdminChange, type TransferAdminOptions } from "./features/admin/roles";
export { addFeeTier, removeFeeTier, type FeeTierOptions } from "./features/admin/tiers";
export { startClock, type StartedClock } from "./features/admin/clocks";
export { formatProtocolFee, type FeeTierInfo } from "./values/tiers";
export { upgradeRangePools, type UpgradeRangePoolsOptions } from "./features/admin/upgrade";

// The contracts, in their own terms
export { connectBinPool, connectClamm } from "./abi/contracts";
export { binHop, rangeHop, wrapHop } from "./abi/hops";
export { poolIdOf } from "./abi/keys";
export { MAX_PACKED_DEADLINE, packSellAlongBins, packSellInBins, packSwapOne, packSwapPath } from "./abi/packed";
export type { BinLeg, PackedSaleOptions, PackedSwapOptions } from "./abi/packed";
export { Vote } from "./abi/types";
export type { BatchReader, BinFactory, BinPool, BinPositions, BinQuoter, Clamm, Hop, Router } from "./abi/types";
export type { Erc20, EscrowGovernor, FeeDistributor, TimelockController, VotingEscrow } from "./abi/types";
export type { BinFarms, Incentives, Rewards } from "./abi/types";
