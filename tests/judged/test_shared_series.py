"""Real series of updates, from a folder `shared` beside the checkout. `-s` prints the figures."""
import json
import statistics

import pytest

from support.service import LAYOUTS, SHARED, Service


def is_rewrite(before, after):
    kept = before.by_id.keys() & after.by_id.keys()
    return len(kept) < max(len(before.nodes), len(after.nodes)) / 2


@pytest.mark.parametrize("name, most", [
    ("population", 0.008), ("box2d", 0.035), ("proteome", 0.025)])
def test_series_is_calm_keeps_its_shapes_and_animates(tiled, name, most):
    bodies = [path.read_bytes() for path in sorted(SHARED.glob(f"data/series/{name}/*.json"))]
    with Service() as service:
        def get(method, target, body=None):
            return json.loads(service.send(method, target, body).body)

        steps = [tiled(get("PUT", "/v1/layouts/a", body)) for body in bodies]
        fresh = tiled(get("POST", LAYOUTS, bodies[-1]))
        travel = statistics.mean(b.movement(a)["travel_mean"] for a, b in zip(steps, steps[1:]))
        decay = steps[-1].shapes()["aspect_mean"] / fresh.shapes()["aspect_mean"]
        leaps = []
        for to in range(2, len(steps) + 1):
            frames = get("GET", f"/v1/layouts/a/transition?to={to}&frames=12")["frames"]
            frames = [tiled(frame) for frame in frames]
            if not is_rewrite(frames[0], frames[-1]):
                leaps.append(max(b.movement(a)["travel_max"] for a, b in zip(frames, frames[1:])))
    print(f"{name}: travel {travel:.4f}, aspect over fresh {decay:.3f}, leap {max(leaps):.4f}")
    assert travel <= most and decay <= 1.15 and max(leaps) <= 0.05
