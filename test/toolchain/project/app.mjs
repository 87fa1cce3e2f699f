import Stats, { mean, minmax } from "./lib/Stats.pm";

console.log(mean(1, 2, 3), minmax.list(3, 1, 2), Stats.new({ unit: "ms" }).add(4).summary());
