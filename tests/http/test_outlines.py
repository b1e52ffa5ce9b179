import math
import random

import pytest
from shapely.geometry import shape

from support import trees
from support.measure import assert_frame_tiles, assert_tiles, cells

COMB = [[0, 0], [70, 0], [70, 40], [60, 40], [60, 10], [40, 10], [40, 40], [30, 40], [30, 10],
        [10, 10], [10, 40], [0, 40]]
ISLANDS = {"type": "Feature", "geometry": {"type": "MultiPolygon", "coordinates": [
    [[[0, 40], [4, 40], [4.5, 43], [2, 41.8], [0, 43.5], [0, 40]], [[1, 41], [2, 41], [1, 40.5]]],
    [[[5.5, 40.5, 0], [5.8, 42.5, 0], [7.5, 43, 0], [8, 40, 0]]]]}}


def within(boundary, tree, **options):
    return {"tree": tree, "options": {"boundary": boundary, **options}}


def star(draw):
    count = draw.randrange(6, 40)
    rays = [(draw.uniform(15, 100), 2 * math.pi * i / count) for i in range(count)]
    return [[length * math.cos(angle), length * math.sin(angle)] for length, angle in rays]


@pytest.mark.parametrize("seed", range(12))
def test_concave_outlines_and_islands_tile(client, seed):
    draw = random.Random(seed)
    tree = trees.balanced(2 + seed % 4, 3, seed) if seed % 2 else trees.flat(2 + 9 * seed, seed)
    for boundary in COMB, ISLANDS, star(draw):
        assert_tiles(client.layout(within(boundary, tree, seed=seed)))


def test_cell_across_two_islands_has_pieces_in_json_and_geojson(client):
    body = within(ISLANDS, [{"name": "a", "value": 99}, {"name": "b", "value": 1}, {"value": 0}])
    answer, collection = client.layout(body), client.layout(body, "format=geojson")
    assert answer["nodes"][1]["polygon"] == answer["nodes"][1]["pieces"][0]
    assert "holes_filled" in [warning["code"] for warning in answer["warnings"]]
    *drawn, empty = collection["features"]
    assert empty["geometry"] is None
    for feature in drawn:
        geometry = feature["geometry"]
        assert shape(geometry).equals(cells(answer["nodes"])[feature["id"]])
        parts = geometry["coordinates"]
        for [ring] in parts if geometry["type"] == "MultiPolygon" else [parts]:
            assert ring[0] == ring[-1]


def test_updates_and_frames_tile_a_concave_outline(client):
    tree = trees.balanced(4, 3)
    path = client.create(within(COMB, tree))
    trees.mutate(tree, random.Random(1))
    answer = client.ok("PUT", path, tree)
    assert_tiles(answer)
    again = client.layout({**within(COMB, tree), "previous": answer})
    assert again["nodes"] == answer["nodes"]
    for frame in client.ok("GET", f"{path}/transition?frames=4")["frames"]:
        assert_frame_tiles(frame["nodes"])


@pytest.mark.parametrize("boundary, padding", [
    ("rectangle", 3), (COMB, 0.5), (ISLANDS, 0.03), (star(random.Random(1)), 1)])
def test_padding_keeps_its_gap_and_the_siblings_shares(client, boundary, padding):
    nodes = client.layout(within(boundary, trees.balanced(4, 3), padding=padding))["nodes"]
    shapes = cells(nodes)
    for parent in (node for node in nodes if node["depth"] < 3):
        children = [node for node in nodes if node["parent"] == parent["id"]]
        unit = sum(shapes[child["id"]].area for child in children) / parent["value"]
        gap = min(shapes[parent["id"]].boundary.distance(shapes[c["id"]]) for c in children)
        assert 0 < gap <= 1.01 * padding and (parent["depth"] or gap >= 0.99 * padding)
        for child in children:
            assert shapes[parent["id"]].contains(shapes[child["id"]])
            assert shapes[child["id"]].area == pytest.approx(unit * child["value"], rel=0.001)


def test_padding_removes_no_cell_of_a_deep_chain(client):
    chain = '{"id":"%d","children":[' * 400 % tuple(range(400)) + '{"value":1}' + "]}" * 400
    assert all(node["polygon"] for node in client.layout(chain, "padding=30")["nodes"])
