#!/usr/bin/env node
// `pl2js run` as a single executable, which is what `$^X` names.
process.argv.splice(2, 0, "run");
require("./pl2js.js");
