// Where the deep-stack thread of `pl2js run` starts.
const { dirname } = require("node:path");
const { Loader } = require("../dist/loader.cjs");

const loader = new Loader(dirname(__dirname), require);
process.exitCode = loader.load("src/cli/commands/run").continueOnThread(loader);
