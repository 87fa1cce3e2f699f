#!/usr/bin/env node
// CommonJS, because starting Node's ES module loader takes longer than running a small program.
const { dirname } = require("node:path");
const { Loader } = require("../dist/loader.cjs");

const loader = new Loader(dirname(__dirname), require);
loader.load("src/cli/main").main(process.argv.slice(2), loader);
