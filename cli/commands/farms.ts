import type { Command } from "commander";
import { addGroup, command, option, required, type Dispatch } from "./define";
import { AMOUNTS, DUES, FARM_NAMES, FOLDING, FUNDING, LIMITS, OWNER, POOL, QUOTE, RECIPIENT, UNWRAP } from "./options";

const RATES = [
  option("--within <percent>", "rate a range position that ends this far from the price (default: the full range)"),
  ...FOLDING,
  QUOTE,
] as const;

const BIN_FARM_NAMES = "The farm is a pair with one bin farm, such as WETH/USDC, or an id from farm list.";

export function addFarmCommands(program: Command, dispatch: Dispatch): void {
  addGroup(program, "farm", "pay for liquidity by the week, or be paid for it", dispatch, [
    command({
      usage: "list",
      summary: "list the farms, with what they pay and their yearly rates",
      options: RATES,
      examples: ["farm list", "farm list --within 10% --paid-in TICK"],
      handler: "listFarms",
    }),
    command({
      usage: "show <farm>",
      summary: "show a farm's rewards, rates and bribes",
      details: FARM_NAMES,
      options: RATES,
      examples: ["farm show WETH/USDC", "farm show WETH/USDC:bins"],
      handler: "showFarm",
    }),
    command({
      usage: "create <base> <quote>",
      summary: "create a farm of some bins in a bin pool",
      details: "The bins must exist. A range pool is a farm already, and needs only funding.",
      options: [
        option("--min <price>", "the lower end, which static bins need"),
        option("--max <price>", "the upper end, up to 32 ticks away"),
        option("--mode <mode>", "static, or one bin that moves: right (up), left or both (default: static)"),
        option("--shape <shape>", "flat, bell or single (default: flat)"),
        ...POOL,
      ],
      examples: ["farm create WETH USDC --min 2985 --max 3015"],
      handler: "createFarm",
    }),
    command({
      usage: "fund <farm> <amount> <token>",
      summary: "pay a farm's providers, or fund a budget that votes share out",
      details: `${FARM_NAMES} In its place, the word budget lets the lockers choose. What nobody earns is refunded.`,
      options: [
        required("--weeks <count>", "for how many weeks, which start on Thursdays at 00:00 UTC"),
        option("--start <when>", "the first week: now, next or a date in it (default: now, or next for a budget)"),
        ...FUNDING,
      ],
      examples: ["farm fund WETH/USDC 4000 DAI --weeks 4", "farm fund budget 7000 TICK --weekly --weeks 26"],
      handler: "fundFarm",
    }),
    command({
      usage: "deposit <farm>",
      summary: "deposit into a bin farm",
      details: `${BIN_FARM_NAMES} Less slippage deposits more of the amount. A position in a range pool earns as it is.`,
      options: [AMOUNTS, option("--recipient <address>", "who holds the deposit (default: you)"), QUOTE, ...LIMITS],
      examples: ["farm deposit WETH/USDC --amount 1 WETH"],
      handler: "depositToFarm",
    }),
    command({
      usage: "holdings",
      summary: "list deposits in bin farms",
      options: [OWNER, QUOTE],
      examples: ["farm holdings"],
      handler: "listFarmHoldings",
    }),
    command({
      usage: "withdraw <farm> [portion]",
      summary: "withdraw from a bin farm",
      details: `${BIN_FARM_NAMES} What you have earned stays yours to claim.`,
      options: [UNWRAP, RECIPIENT, QUOTE, ...LIMITS],
      examples: ["farm withdraw WETH/USDC", "farm withdraw WETH/USDC 50%"],
      handler: "withdrawFromFarm",
    }),
    command({
      usage: "refund [tokens...]",
      summary: "take back what nobody earned of your farms, budgets and bribes",
      details: "A week is refunded once it has ended.",
      options: [...DUES, RECIPIENT],
      examples: ["farm refund", "farm refund DAI"],
      handler: "claimRefunds",
    }),
    command({
      usage: "cancel <token>",
      summary: "take back your budget's weeks on which voting has not begun",
      details: "Those start with the week after next. A farm's own funding and a bribe are final.",
      options: [option("--from <date>", "keep the weeks before this one"), RECIPIENT],
      examples: ["farm cancel TICK"],
      handler: "cancelBudget",
    }),
  ]);
}
