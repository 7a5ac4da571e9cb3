export { minesOnDemand, pause } from "./requests";
export { simulateCall } from "./state";
export { readBlock, readChainId } from "./timeline";
