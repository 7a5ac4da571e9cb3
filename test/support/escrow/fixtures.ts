import { loadFixture, time } from "@nomicfoundation/hardhat-network-helpers";
import { Interface, MaxUint256 } from "ethers";
import { ethers, network } from "hardhat";
import { deployVotingEscrow } from "../../../sdk";
import {
  EscrowGovernor__factory,
  FeeDistributor__factory,
  FeeVault__factory,
  TimelockController__factory,
  VotingEscrow__factory,
} from "../../../typechain-types";
import { errorAbi as binErrors, loadMarket } from "../bins/market";
import { abi as clammAbi, E18, NATIVE, refusalsOf } from "../exchange";
import { WEEK, weekOf, YEAR } from "./votes";

export const escrowAbi = VotingEscrow__factory.createInterface();
export const distributorAbi = FeeDistributor__factory.createInterface();

/** Every error of the escrow, governance and the distributor, and of the pools that they call. */
export const errorAbi = new Interface(
  [
    ...[escrowAbi, distributorAbi, clammAbi, binErrors],
    ...[FeeVault__factory, EscrowGovernor__factory, TimelockController__factory].map((made) => made.createInterface()),
  ].flatMap(({ fragments }) => fragments.filter(({ type }) => type === "error")),
);

export const refuses = refusalsOf(errorAbi);

export const EMPTY_LOCKUP = [0n, 0n, 0n];

/** A trade in one of the fixture's pools, and the protocol's tenth of the 0.3% fee on it. */
export const TRADE = 10n ** 15n;
export const PROTOCOL_FEE = 3n * 10n ** 11n;

/** The next transaction runs at this time. */
export const at = time.setNextBlockTimestamp;

/** Mines all that `fill` sends in one block, at this time. */
export async function inOneBlock(second: number, fill: () => Promise<unknown>) {
  await at(second);
  await network.provider.send("evm_setAutomine", [false]);
  try {
    await fill();
    await network.provider.send("evm_mine");
  } finally {
    await network.provider.send("evm_setAutomine", [true]);
  }
}

/** Moves on to the first second of a later week, and returns it. */
export async function startWeek(weeksAhead = 1) {
  const week = weekOf(await time.latest()) + weeksAhead * WEEK;
  await time.increaseTo(week);
  return week;
}

/** An escrow of a new mock token, of which alice, bob and carol have approved more than a lockup can hold. */
export async function deployEscrow(mock = "TestToken", args: unknown[] = ["BASE", 18]) {
  const [admin, alice, bob, carol] = await ethers.getSigners();
  const token = await ethers.deployContract(mock, args);
  const escrow = await deployVotingEscrow(admin, { baseToken: token, name: "Locked BASE", symbol: "veBASE" });
  const start = await time.latest();
  for (const user of [alice, bob, carol]) {
    await token.mint(user, 2n ** 140n);
    await token.connect(user).approve(escrow, MaxUint256);
  }

  /** Stakes for a year by default, and returns the lockup. */
  async function stake(user = alice, amount = E18, duration = YEAR) {
    await escrow.connect(user).stakeToSender(amount, duration);
    return escrow.getLockup(user, (await escrow.lockupCount(user)) - 1n);
  }

  return {
    ...{ admin, alice, bob, carol, token, start, stake },
    /** The escrow as alice. */
    escrow: escrow.connect(alice),
    asBob: escrow.connect(bob),
  };
}

const escrowFixture = () => deployEscrow();
export const loadEscrow = () => loadFixture(escrowFixture);

async function deployDistributor() {
  const market = await loadMarket();
  const { exchange, factory } = market;
  const locking = await deployEscrow();
  const { admin, alice, bob, escrow } = locking;
  const distributor = await ethers.deployContract("FeeDistributor", [escrow, exchange.clamm, factory]);
  await exchange.asAdmin.changeDefaultFeeReceiver(distributor);
  await factory.setProtocolFeeReceiver(distributor);
  await factory.setProtocolFeeRatio(100);
  await factory.updateProtocolFeeRatioForPool(market.pool);

  /** Sends a token or the coin to the distributor, without recording it. */
  const donate = (token, amount: bigint) =>
    token === NATIVE ? admin.sendTransaction({ to: distributor, value: amount }) : token.mint(distributor, amount);

  return {
    ...{ ...locking, market, exchange, factory, donate },
    X: exchange.X,
    Y: exchange.Y,
    /** The distributor as alice. */
    distributor: distributor.connect(alice),
    /** Gives alice exactly a quarter of the votes, and bob the rest, from the week that this starts. */
    async lockQuarters() {
      const end = (await time.latest()) + YEAR;
      for (const [user, amount] of [[alice, E18] as const, [bob, 3n * E18] as const]) {
        const now = (await time.latest()) + 1;
        await at(now);
        await locking.stake(user, amount, end - now);
      }
      return startWeek();
    },
    async earn(token, amount: bigint) {
      await donate(token, amount);
      return distributor.record(token);
    },
    claimable: async (user, token) => (await distributor.claimable(user, token)).amount,
  };
}

/** Both kinds of pool with a protocol share of 10%, an empty escrow, and the distributor that receives the share. */
export const loadDistributor = () => loadFixture(deployDistributor);
