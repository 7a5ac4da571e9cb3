import type { RangeRow } from "../range/rows";
import { HOOK_ROWS } from "./hooks";
import { ORACLE_ROWS } from "./oracle";
import { ORDER_ROWS } from "./orders";
import { TAB_ROWS } from "./tabs";
import { TOKEN_ROWS } from "./tokens";

/** What the range pools have beyond swaps and listed positions. No peer runs these. */
export const EXTENSION_ROWS: RangeRow[] = [...TAB_ROWS, ...TOKEN_ROWS, ...ORDER_ROWS, ...ORACLE_ROWS, ...HOOK_ROWS];
