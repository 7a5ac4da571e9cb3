const { parseAmount } = require("tickwork");
const { IClamm__factory } = require("tickwork/typechain");

console.log(`${parseAmount("1.5", 6)} ${typeof IClamm__factory.connect}`);
