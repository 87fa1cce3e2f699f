// Preloaded, this makes a system that lacks `mkfifo` and `flock`, as a slim container does.
const children = require("node:child_process");
const { spawnSync } = children;
children.spawnSync = (name, ...rest) =>
  spawnSync(/^(mkfifo|flock)$/.test(name) ? "/nonexistent" : name, ...rest);
