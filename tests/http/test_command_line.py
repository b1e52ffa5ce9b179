import json
import re
import subprocess

import pytest

from support.client import OPENAPI
from support.service import LAYOUTS, PROGRAM, ROOT

SHOP = ROOT / "docs/examples/shop.json"


def run(*words, text=""):
    return subprocess.run([PROGRAM, *words], input=text, capture_output=True, text=True, timeout=60)


def test_layout_prints_what_the_service_answers(client, tmp_path):
    served = client.send("POST", LAYOUTS + "&width=300&seed=4", SHOP.read_bytes()).body.decode()
    flags = "--width", "300", "--seed=4"
    assert run("layout", SHOP, *flags).stdout == served
    assert run("layout", *flags, "-", text=SHOP.read_text()).stdout == served
    assert run("layout", SHOP, *flags, "-o", tmp_path / "out.json").returncode == 0
    assert [path.read_text() for path in tmp_path.iterdir()] == [served]


def test_bad_input_exits_1_and_leaves_the_output_alone(tmp_path):
    out = tmp_path / "out.json"
    out.write_text("before")
    result = run("layout", "-o", out, text=json.dumps([{"name": "a\x1b[2J", "value": -1}]))
    assert (result.returncode, out.read_text()) == (1, "before")
    assert result.stderr.startswith("vorotree: node /a?[2J: ")


def test_files_and_ports_that_cannot_be_had_exit_1(client, tmp_path):
    for words in (("layout", tmp_path / "absent"), ("layout", tmp_path),
                  ("layout", SHOP, "-o", tmp_path / "absent/out.json"),
                  ("serve", "--listen", f"127.0.0.1:{client.port}")):
        result = run(*words)
        assert result.returncode == 1 and "cannot" in result.stderr


@pytest.mark.parametrize("words, hint", [
    ("", "--help"), ("layout --sed 1", '"seed"'), ("layout --seed", "needs a value"),
    ("layout --width x", "width must"), ("layout a b", '"b"'), ("layout -o a.png", "format must"),
    ("serve --port 1", '"port"'), ("serve --listen 80", "HOST:PORT"),
    ("serve --workers -1", "whole number"),
])
def test_bad_usage_exits_2(words, hint):
    result = run(*words.split())
    assert result.returncode == 2 and hint in result.stderr


def test_help_and_openapi_list_the_same_options_and_version():
    listed = re.findall(r"^  --(\S+)", run("--help").stdout.partition("vorotree layout")[2], re.M)
    assert listed == list(OPENAPI["components"]["schemas"]["Options"]["properties"])
    parameters = OPENAPI["paths"]["/v1/layouts"]["post"]["parameters"]
    assert [parameter["name"] for parameter in parameters] == ["store", *listed]
    assert run("--version").stdout.split() == ["vorotree", OPENAPI["info"]["version"]]
