import type { Command } from "commander";
import { addGroup, command, option, type Dispatch } from "./define";
import { ENGINE, POOL, WAITING } from "./options";

const REVIEWED = option("--reviewed-proposals <count>", "for the timelock: you have read all of these");

export function addAdminCommands(program: Command, dispatch: Dispatch): void {
  addGroup(program, "admin", "manage tiers, protocol fees, the admin and upgrades", dispatch, [
    command({
      usage: "show",
      summary: "show the admins, the protocol's share, the tiers and who lists farms",
      examples: ["admin show"],
      handler: "showAdmin",
    }),
    command({
      usage: "add-tier <fee>",
      summary: "allow range pools with a fee",
      options: [
        option("--spacing <ticks>", "from 1 to 100 (default: as wide as the fee)"),
        option("--untimed", "its pools keep no clock, and cross ticks for less gas"),
      ],
      examples: ["admin add-tier 0.25%", "admin add-tier 0.5% --untimed"],
      handler: "addTier",
    }),
    command({
      usage: "remove-tier <fee>",
      summary: "stop new range pools with a fee",
      options: [option("--spacing <ticks>", "which tier, if two have that fee")],
      examples: ["admin remove-tier 2bps"],
      handler: "removeTier",
    }),
    command({
      usage: "start-clock <base> <quote>",
      summary: "make an untimed range pool keep time, for good",
      details: "It then counts seconds per liquidity, and crossing its ticks costs more gas.",
      options: [...POOL],
      examples: ["admin start-clock WETH USDC --fee 0.3%"],
      handler: "startClock",
    }),
    command({
      usage: "set-protocol-fee <share>",
      summary: "set the protocol's share of swap fees",
      details: "Bin pools take multiples of 0.1%, up to 25%.",
      options: [ENGINE, option("--update-pools", "give it to the pools that exist, and not only to new ones")],
      examples: ["admin set-protocol-fee 20% --update-pools"],
      handler: "setProtocolFee",
    }),
    command({
      usage: "set-fee-receiver <receiver>",
      summary: "set who is paid the protocol's fees",
      details: 'The receiver is an address, or "distributor" for the lockers.',
      options: [ENGINE],
      examples: ["admin set-fee-receiver distributor"],
      handler: "setFeeReceiver",
    }),
    command({
      usage: "offer <recipient>",
      summary: "offer the admin's role, which stays yours until it is accepted",
      details: 'The recipient is an address, or "timelock" for governance.',
      options: [ENGINE, REVIEWED],
      examples: ["admin offer 0x70997970C51812dc3A010C7d01b50e0d17dc79C8"],
      handler: "offerAdmin",
    }),
    command({
      usage: "withdraw-offer",
      summary: "take back an offer of the admin's role",
      options: [ENGINE],
      examples: ["admin withdraw-offer"],
      handler: "withdrawAdminOffer",
    }),
    command({
      usage: "accept",
      summary: "take the admin's role, if it is offered to you",
      options: [ENGINE],
      examples: ["admin accept"],
      handler: "acceptAdmin",
    }),
    command({
      usage: "transfer <recipient>",
      summary: "hand the admin's role on, at once",
      details: 'The recipient is an address, or "timelock" for governance.',
      options: [ENGINE, REVIEWED],
      examples: ["admin transfer timelock"],
      handler: "transferAdmin",
    }),
    command({
      usage: "upgrade",
      summary: "replace the code of upgradeable range pools",
      details: "It deploys this package's code, and resumes as deploy does. There is no way back to older code.",
      options: [
        option("--implementation <address>", "code that is deployed already").conflicts(["confirmations", "timeout"]),
        ...WAITING,
      ],
      examples: ["admin upgrade --dry-run"],
      handler: "upgrade",
    }),
  ]);
}
