#!/usr/bin/env node
// CommonJS, because starting Node's ES module loader takes longer than running a small program.
const { dirname } = require("node:path");

function loadLoader() {
  try {
    return require("../dist/loader.cjs");
  } catch (error) {
    if (error.code !== "MODULE_NOT_FOUND") throw error;
    console.error(`pl2js has not been built: run "npm install" in ${dirname(__dirname)}`);
    process.exit(2);
  }
}

const { Loader } = loadLoader();

const loader = new Loader(dirname(__dirname), require);
loader.load("src/cli/main").main(process.argv.slice(2), loader);
