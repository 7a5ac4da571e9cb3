export type { BatchReader } from "../../typechain-types/contracts/periphery/BatchReader";
