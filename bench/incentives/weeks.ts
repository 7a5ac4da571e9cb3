import { time } from "@nomicfoundation/hardhat-network-helpers";
import { WEEK } from "../escrow/fixture";

/**
 * Every row starts in the same week, of 2046, so that none meets a week's end by chance and its calldata never varies.
 * Two weeks share a word, and a run that starts with an odd one takes the most words.
 */
const FIRST_WEEK = 4_001;

/** The start of a row's week, counting from zero. */
export function week(index: number): number {
  return (FIRST_WEEK + index) * WEEK;
}

/** Lets time pass until a day into one of a row's weeks. */
export function goToWeek(index: number): Promise<void> {
  return time.increaseTo(week(index) + time.duration.days(1));
}
