import { join } from "node:path";
import { readSettings } from "../cli/settings";

/** The environment, over the project's `.env`. */
export const settings = readSettings(join(__dirname, "../.env"), process.env);
