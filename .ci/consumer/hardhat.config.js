// Another project, with the compiler's default settings. It compiles with the npm package, to download nothing.
const { TASK_COMPILE_SOLIDITY_GET_SOLC_BUILD } = require("hardhat/builtin-tasks/task-names");
const { subtask } = require("hardhat/config");
const { version } = require("solc/package.json");

subtask(TASK_COMPILE_SOLIDITY_GET_SOLC_BUILD, async () => ({
  version,
  longVersion: version,
  compilerPath: require.resolve("solc/soljson.js"),
  isSolcJs: true,
}));

module.exports = { solidity: version };
