import json
import os
import re
import subprocess

import pytest

from support import trees
from support.client import OPENAPI, resolved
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
    ("layout --width x", "width must"), ("layout a b", '"b"'),
    ("layout --format gif", "format must"),
    ("serve --port 1", '"port"'), ("serve --listen 80", "HOST:PORT"),
    ("serve --workers -1", "whole number"), ("serve --expire 3w", "a time such as"),
    ("layout --fresh true", "does not apply"),
])
def test_bad_usage_exits_2(words, hint):
    result = run(*words.split())
    assert result.returncode == 2 and hint in result.stderr


def test_help_and_openapi_list_the_same_options_and_version():
    listed = re.findall(r"^  --(\S+)", run("--help").stdout.partition("vorotree layout")[2], re.M)
    assert listed == list(OPENAPI["components"]["schemas"]["Options"]["properties"])
    parameters = OPENAPI["paths"]["/v1/layouts"]["post"]["parameters"]
    assert [resolved(parameter)["name"] for parameter in parameters] == ["store", *listed, "Prefer"]
    assert run("--version").stdout.split() == ["vorotree", OPENAPI["info"]["version"]]


def test_previous_answer_gives_the_update_that_the_service_gives(client, shop, tmp_path):
    run("layout", SHOP, "--seed", "5", "-o", tmp_path / "before.json")
    path = client.create(shop, "seed=5")
    shop["children"][0]["children"][0]["value"] = 70
    result = run("layout", "--previous", tmp_path / "before.json", "--seed", "5", "--fit",
                 text=json.dumps(shop))
    assert json.loads(result.stdout)["nodes"] == client.ok("PUT", path, shop)["nodes"]
    assert run("layout", SHOP, "--previous", SHOP).returncode == 1


def test_long_work_shows_a_bar_on_a_terminal_only(tmp_path):
    source = tmp_path / "wide.json"
    source.write_text(json.dumps(trees.flat(100000)))
    screen, terminal = os.openpty()
    words = [PROGRAM, "layout", source, "--quality", "best", "--workers", "1"]
    with subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=terminal) as process:
        os.close(terminal)
        shown = os.read(screen, 100)
        process.kill()
    os.close(screen)
    assert re.match(rb"\r\[[# ]+\] +\d+%", shown)
    assert run("layout", "--quality", "fast", text=json.dumps(trees.flat(50000))).stderr == ""
