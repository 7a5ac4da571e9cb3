import { BaseContract, ZeroAddress } from "ethers";
import * as tickwork from "tickwork";
import { deployProtocol } from "tickwork/deploy";
import { quoteRangeSwap } from "tickwork/engine";
import { IClamm__factory } from "tickwork/typechain";

if (!(tickwork.connectClamm(ZeroAddress, null) instanceof BaseContract)) {
  throw new Error("The SDK has loaded a second ethers.");
}
if (deployProtocol !== tickwork.deployProtocol || quoteRangeSwap !== tickwork.quoteRangeSwap) {
  throw new Error("An entry point has its own copy of the SDK.");
}
console.log(`${tickwork.parseAmount("1.5", 6)} ${typeof IClamm__factory.connect}`);
