// Times d3-voronoi-treemap on the tree in a file, and prints {ms, nodes}.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const require = createRequire(`${process.env.PEERS}/`);
const { hierarchy } = await import(require.resolve("d3-hierarchy"));
const { voronoiTreemap } = require("d3-voronoi-treemap");

const SQUARE = [[0, 0], [0, 1000], [1000, 1000], [1000, 0]];
const WARM_UP_MS = 1500; // a small tree is repeated for this long, to let the compiler settle

const tree = JSON.parse(readFileSync(process.argv[2], "utf8"));
const times = [];
let root;
do {
  root = hierarchy(tree).sum((node) => (node.children ? 0 : node.value));
  const before = performance.now();
  voronoiTreemap().clip(SQUARE)(root);
  times.push(performance.now() - before);
} while (times.reduce((sum, time) => sum + time) < WARM_UP_MS);

const numbers = new Map(root.descendants().map((node, number) => [node, number]));
const nodes = [...numbers].map(([node, id]) => ({
  id,
  parent: numbers.get(node.parent) ?? null,
  value: node.value,
  polygon: node.polygon ?? null,
}));
console.log(JSON.stringify({ ms: Math.min(...times), nodes }));
