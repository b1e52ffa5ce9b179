"""Real trees and an outside judge, from a folder `shared` beside the checkout."""
import json
import subprocess
import sys

import pytest

from support.service import PROGRAM, SHARED


def output(*words, given=None):
    return subprocess.run(words, input=given, stdout=subprocess.PIPE, check=True).stdout


def judge(tree):
    answer = output(PROGRAM, "layout", "--workers", "4", given=tree)
    assert answer == output(PROGRAM, "layout", "--workers", "1", given=tree)
    verdict = output(sys.executable, SHARED / "tools/judge.py", "/dev/stdin", given=answer)
    report = json.loads(verdict)
    print(report)
    assert (report["missing"], report["invalid"]) == (0, 0)
    assert report["error_max"] <= 0.001 and report["outside_max"] <= 0.001
    assert report["overlap_max"] <= 0.0001 and report["gap_max"] <= 0.0001
    return report


@pytest.mark.parametrize("path", sorted(SHARED.glob("data/trees/*.json")), ids=lambda p: p.stem)
def test_real_tree_tiles_with_round_cells(path):
    assert judge(path.read_bytes())["aspect_mean"] <= (1.55 if path.stem == "gdp" else 1.40)


@pytest.mark.parametrize("shape", ["balanced 10 5", "balanced 2 10", "flat 10000"])
def test_synthetic_tree_tiles(shape):
    judge(output(sys.executable, SHARED / "tools/synthetic.py", *shape.split()))
