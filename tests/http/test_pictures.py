import io
from xml.etree import ElementTree

import pytest
from PIL import Image, ImageChops
from shapely.geometry import Point

from support.measure import cells


def svg(client, body, query=""):
    return ElementTree.fromstring(client.layout(body, f"format=svg&{query}"))


def png(client, body, query=""):
    return Image.open(io.BytesIO(client.layout(body, f"format=png&{query}"))).convert("RGB")


def texts(picture, tag):
    return [element.text for element in picture.iterfind(f".//{{*}}{tag}")]


def test_markup_and_control_characters_stay_text(client):
    tree = [{"name": "<b>R&D</b>", "value": 1}, {"name": "a\x01\uffff木", "value": 1}]
    picture = svg(client, tree)
    assert "".join(texts(picture, "text")) == "<b>R&D</b>a\ufffd\ufffd木"
    assert texts(picture, "title")[1] == "<b>R&D</b>\n1 (50%)"

    def ink(name):
        one = {"name": name, "value": 1}
        bare = png(client, one, "labels=off")
        x0, _, x1, _ = ImageChops.difference(png(client, one), bare).getbbox()
        return x1 - x0

    assert ink("<b>RD</b>") > 2 * ink("RD") and ink("R\x01D") > ink("RD")


def test_labels_lie_in_their_cells_or_are_left_out(client, shop):
    shop["children"].append({"name": "a name too long for its cell", "value": 0.05})
    nodes = client.layout(shop)["nodes"]
    shapes = {key.rpartition("/")[2]: cell for key, cell in cells(nodes).items()}
    labels = list(svg(client, shop).iterfind(".//{*}text"))
    assert len(labels) == 9
    for label in labels:
        assert shapes[label.text].contains(Point(float(label.get("x")), float(label.get("y"))))
    assert texts(svg(client, shop, "labels=false"), "text") == []


def test_png_shows_the_cells_in_the_colours_of_the_data(client):
    tree = [{"name": "a", "c": "#ff0000", "children": [{"name": "x", "value": 1}]},
            {"name": "b", "c": "blue", "value": 3}]
    picture = png(client, tree, "color=c&labels=false&width=400&height=200&scale=2")
    shapes = cells(client.layout(tree, "width=400&height=200")["nodes"])
    assert picture.size == (800, 400)
    for key, colour in ("/a/x", (255, 0, 0)), ("/b", (0, 0, 255)):
        centre = shapes[key].centroid
        assert picture.getpixel((2 * centre.x, 2 * centre.y)) == colour


def test_geojson_boundary_has_north_up_and_a_useful_size(client):
    ring = [[0, 59], [4, 59], [2, 61], [0, 59]]
    boundary = {"type": "Polygon", "coordinates": [ring]}
    picture = png(client, {"tree": {"value": 1}, "options": {"boundary": boundary}})
    assert picture.size == (1000, 1000)
    assert picture.getpixel((100, 20)) == (255, 255, 255) != picture.getpixel((100, 980))


def test_accept_chooses_the_format_and_each_has_its_etag(client, shop):
    path = client.create(shop)
    tag = client.call("GET", path).headers["ETag"]
    accept = {"Accept": "image/png;q=0.5, image/svg+xml, */*;q=0.1", "If-None-Match": tag}
    assert client.call("GET", path, headers=accept).headers["Content-Type"] == "image/svg+xml"
    assert client.call("GET", f"{path}?format=json", headers=accept).status == 304


@pytest.mark.parametrize("query, status", [("scale=9", 413), ("color=hue", 422)])
def test_picture_that_cannot_be_drawn_names_the_option(client, shop, query, status):
    reply = client.post(shop, f"format=png&{query}")
    assert (reply.status, reply.body["where"]) == (status, {"option": query.partition("=")[0]})
