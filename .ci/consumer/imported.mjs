import { parseAmount } from "tickwork";
import { IClamm__factory } from "tickwork/typechain";

console.log(`${parseAmount("1.5", 6)} ${typeof IClamm__factory.connect}`);
