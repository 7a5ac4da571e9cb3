import { BaseContract, ZeroAddress } from "ethers";
import { connectClamm, parseAmount } from "tickwork";
import { IClamm__factory } from "tickwork/typechain";

if (!(connectClamm(ZeroAddress, null) instanceof BaseContract)) throw new Error("The SDK has loaded a second ethers.");
console.log(`${parseAmount("1.5", 6)} ${typeof IClamm__factory.connect}`);
