const tickwork = require("tickwork");
const { deployProtocol } = require("tickwork/deploy");
const { quoteRangeSwap } = require("tickwork/engine");
const { IClamm__factory } = require("tickwork/typechain");

if (deployProtocol !== tickwork.deployProtocol || quoteRangeSwap !== tickwork.quoteRangeSwap) {
  throw new Error("An entry point has its own copy of the SDK.");
}
console.log(`${tickwork.parseAmount("1.5", 6)} ${typeof IClamm__factory.connect}`);
