import json
import math

import pytest

from support import trees
from support.client import OPENAPI, Client, validate
from support.measure import assert_tiles, cells, mean_aspect
from support.service import LAYOUTS


def column(answer, field):
    return [node.get(field) for node in answer["nodes"]]


def test_nodes_come_in_preorder_with_sums(client, shop):
    answer = client.layout(shop)
    assert_tiles(answer)
    assert [(n["id"], n["parent"], n["depth"], n["value"]) for n in answer["nodes"][:3]] == [
        ("/", None, 0, 147), ("/drinks", "/", 1, 92), ("/drinks/coffee", "/drinks", 2, 52)]
    assert column(answer, "depth") == [0, 1, 2, 2, 2, 1, 2, 2, 2, 1]
    assert (answer["bounds"], answer["warnings"]) == ([0, 0, 1000, 1000], [])


@pytest.mark.parametrize("tree", [trees.balanced(10, 3), trees.balanced(2, 8), trees.flat(1500)])
def test_larger_trees_tile(client, tree):
    assert_tiles(client.layout(tree))


@pytest.mark.parametrize("query, area", [
    ("width=4000&height=3", 12000),
    ("boundary=circle&height=500", math.pi * 250 ** 2),
    ("boundary=[[0,0],[0,3],[4,0],[0,0]]", 6),
    ("boundary=[[1e6,1e6],[1000000.01,1e6],[1000000.01,1000000.01],[1e6,1000000.01]]", 1e-4),
    ("width=1e-20&height=1e-20", 1e-40),
    ("width=1e20&height=1e20", 1e40),
])
def test_printed_cells_tile_the_boundary(client, shop, query, area):
    answer = client.layout(shop, query)
    assert_tiles(answer)
    assert math.isclose(cells(answer["nodes"])["/"].area, area, rel_tol=2e-4)


def test_tight_tolerance_holds_for_the_printed_numbers(client):
    assert_tiles(client.layout(trees.balanced(6, 3), "tolerance=1e-8"), 1e-8)


def test_each_cell_is_where_its_site_has_least_power(client):
    nodes = client.layout(trees.flat(40))["nodes"][1:]
    for node in nodes:
        for corner in node["polygon"]:
            powers = {n["id"]: math.dist(corner, n["site"]) ** 2 - n["weight"] for n in nodes}
            assert powers[node["id"]] - min(powers.values()) < 1


def test_higher_quality_gives_rounder_cells(client):
    fast, balanced, best = (mean_aspect(client.layout(trees.flat(300), f"quality={q}")["nodes"])
                            for q in ("fast", "balanced", "best"))
    assert best < balanced < fast < 1.5


def test_query_wins_over_the_envelope(client, shop):
    body = {"tree": shop, "options": {"width": 800, "height": 500, "seed": 2}}
    validate(body, {"$ref": "#/components/schemas/Envelope"})
    answer = client.layout(body, "height=200")
    assert answer["bounds"] == [0, 0, 800, 200]
    assert answer == client.layout(shop, "width=800&height=200&seed=2")
    assert answer != client.layout(shop, "width=800&height=200")


def test_described_defaults_are_the_real_ones(client, shop):
    options = OPENAPI["components"]["schemas"]["Options"]["properties"]
    defaults = {name: schema["default"] for name, schema in options.items() if "default" in schema}
    assert client.layout({"tree": shop, "options": defaults}) == client.layout(shop)


def test_one_worker_and_four_give_the_same_bytes():
    body = json.dumps({"children": [trees.flat(2000), trees.balanced(8, 4)]})
    with Client("--workers", "1") as one, Client(VOROTREE_WORKERS="4") as four:
        first, second = (service.send("POST", LAYOUTS, body) for service in (one, four))
    assert first.status == 200 and first.body == second.body


def test_ids_are_escaped_paths_and_unique(client):
    names = ["a/b~", "x", "x#2", "x", "x", "", 7]
    answer = client.layout([{"name": name, "value": 1} for name in names] + [
        {"id": 12, "name": "y", "children": [{"name": "z", "value": 1}]}])
    assert column(answer, "id") == [
        "/", "/a~1b~0", "/x", "/x#2", "/x#3", "/x#4", "/#2", "/7", "12", "/y/z"]


def test_names_and_data_come_back_untouched(client):
    name = '<b>"R&D"</b>\\\n\x1b é 木 🌳'
    data = {"z": [0.1, 2 ** 62 + 1, None, {"a": name}], "size": "XL", "label": True}
    node = client.layout({"children": [{"name": name, "value": 1, **data}]})["nodes"][1]
    assert node["name"] == name
    assert list(node["data"].items()) == list(data.items())


@pytest.mark.parametrize("body", [
    {"children": [{"name": "a", "size": 1}, {"name": "b", "size": 3}], "value": 99},
    {"groups": [{"label": "a", "weight": 1}, {"label": "b", "weight": 3}]},
    {"contents": [{"name": "a", "size": 1}, {"name": "b", "size": 3}]},
    [{"name": "a", "value": 1, "children": []}, {"name": "b", "value": 3, "children": None}],
    b'\xef\xbb\xbf[{"name": "a", "value": 1},\r\n{"name": "b", "value": 3}]',
])
def test_dialects_give_the_same_tree(client, body):
    answer = client.layout(body)
    assert (column(answer, "id"), column(answer, "value")) == (["/", "/a", "/b"], [4, 1, 3])


def test_zero_and_absent_values_stay_listed_without_a_cell(client):
    answer = client.layout([{"name": "a", "value": 2},
                            {"name": "b", "children": [{"name": "c", "value": 0}, {"name": "d"}]}])
    assert column(answer, "polygon")[2:] == [None] * 3
    assert [(w["code"], w["count"]) for w in answer["warnings"]] == [("zero_value", 2)]


@pytest.mark.parametrize("body, code, words", [
    ([{"name": "a"}, {"name": "b"}], "no_values", "counts 1"),
    ([{"value": 10 ** 30}, {"value": 10 ** 29}], "large_integer", "64 bits"),
    ([{"value": 1e300}, {"name": "dust", "value": 1e-300}], "tolerance_missed", "/dust"),
])
def test_what_was_not_as_sent_is_warned_of(client, body, code, words):
    [warning] = client.layout(body)["warnings"]
    assert warning["code"] == code and words in warning["detail"]
