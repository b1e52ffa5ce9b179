import pytest

from support import trees
from support.measure import assert_frame_tiles, cells

TREE = trees.balanced(4, 3)


@pytest.mark.parametrize("query", [
    "depth=0", "depth=2", "root=/n1", "root=/n1/n2&depth=1", "root=/n3&fit", "min_area=62000"])
def test_view_is_the_same_whether_work_is_skipped_or_not(client, query):
    stored = client.ok("GET", f"{client.create(TREE)}?{query}")["nodes"]
    assert client.layout(TREE, query)["nodes"] == stored
    assert_frame_tiles(stored)
    assert len(stored) < 85 and stored[0]["parent"] is None


def test_closed_cells_say_that_there_is_more(client):
    nodes = client.layout(TREE, "root=/n1&depth=1")["nodes"]
    assert [(n["depth"], n.get("collapsed")) for n in nodes] == [(1, None)] + [(2, True)] * 4
    nodes = client.layout(TREE, "min_area=62000")["nodes"]
    shapes = cells(nodes)
    for node in nodes:
        assert node.get("collapsed", False) == (
            node["depth"] < 3 and shapes[node["id"]].area < 62000)


def test_fit_fills_the_canvas_along_one_side(client):
    nodes = client.layout(TREE, "root=/n0/n0&fit=true")["nodes"]
    x0, y0, x1, y1 = cells(nodes)["/n0/n0"].bounds
    assert (x0 + x1, y0 + y1, max(x1 - x0, y1 - y0)) == pytest.approx((1000, 1000, 1000))


def test_write_whose_view_fails_changes_nothing(client, shop):
    path = client.create(shop)
    reply = client.call("PUT", f"{path}?root=/drinks", TREE)
    assert (reply.status, reply.body["code"]) == (404, "unknown_node")
    assert client.ok("GET", path)["revision"] == 1
