"""Time, worst cell and aspect, beside d3-voronoi-treemap and FoamTree. Names choose the trees."""
import json
import os
import pathlib
import statistics
import subprocess
import sys
import tempfile

from support import measure, trees
from support.service import LAYOUTS, ROOT, SHARED, Service, solve_time

CACHE = pathlib.Path(os.environ.get("XDG_CACHE_HOME", pathlib.Path.home() / ".cache"))
PEERS = pathlib.Path(os.environ.get("PEERS", CACHE / "vorotree/peers"))
FOAMTREE = SHARED / "tools/foamtree-peer.mjs"
REAL = ["flare", "country-areas", "geogram-files", "proteome", "linux"]
PEER_SECONDS = 240
RUNS = 9


def peers():
    scripts = {"d3": ROOT / "tests/bench/d3.mjs"}
    packages = ["d3-voronoi-treemap", "d3-hierarchy"]
    if FOAMTREE.exists():
        scripts["FoamTree"] = FOAMTREE
        packages += ["@carrotsearch/foamtree", "playwright-core"]
    if not all((PEERS / "node_modules" / name).exists() for name in packages):
        subprocess.run(["npm", "install", "--prefix", PEERS, *packages], check=True)
    return scripts


def samples():
    if not SHARED.exists():
        made = {"balanced-10-3": trees.balanced(10, 3), "flat-500": trees.flat(500),
                "balanced-10-4": trees.balanced(10, 4)}
        return {name: json.dumps(tree).encode() for name, tree in made.items()}
    found = {name: (SHARED / f"data/trees/{name}.json").read_bytes() for name in REAL}
    found["balanced-10-4"] = subprocess.check_output(
        [sys.executable, SHARED / "tools/synthetic.py", "balanced", "10", "4"])
    return found


def run_ours(service, body):
    """The best of several runs, which is how the peers are timed too."""
    replies = [service.send("POST", LAYOUTS, body) for _ in range(RUNS)]
    return {"ms": min(map(solve_time, replies)), **json.loads(replies[0].body)}


def run_peer(script, body):
    with tempfile.NamedTemporaryFile(suffix=".json") as file:
        file.write(body)
        file.flush()
        try:
            return json.loads(subprocess.run(
                ["node", script, file.name], env={**os.environ, "PEERS": str(PEERS)},
                capture_output=True, check=True, timeout=PEER_SECONDS).stdout)
        except subprocess.SubprocessError:
            return None


def show(tree, engine, result, ours):
    if not result:
        print(f"| {tree} | {engine} | failed or timed out | | | |", flush=True)
        return
    nodes = result["nodes"]
    print(f"| {tree} | {engine} | {result['ms']:.2f} | {result['ms'] / ours['ms']:.0f} "
          f"| {measure.worst_error(nodes):.2%} | {measure.mean_aspect(nodes):.2f} |", flush=True)


def main(names):
    scripts = peers()
    ratios = {engine: [] for engine in scripts}
    print("| Tree | Engine | Solve, ms | Times ours | Worst cell | Aspect |")
    print("|---|---|--:|--:|--:|--:|")
    with Service() as service:
        for tree, body in samples().items():
            if names and tree not in names:
                continue
            ours = run_ours(service, body)
            show(tree, "vorotree", ours, ours)
            for engine, script in scripts.items():
                result = run_peer(script, body)
                show(tree, engine, result, ours)
                ratios[engine] += [result["ms"] / ours["ms"]] if result else []
    for engine, found in ratios.items():
        if found:
            print(f"\n{engine} takes {statistics.geometric_mean(found):.1f} times as long in the "
                  f"geometric mean of {len(found)} trees, and at least {min(found):.1f} times.")


if __name__ == "__main__":
    main(sys.argv[1:])
