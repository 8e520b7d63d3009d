"""Reading what a command printed."""

import json

import pytest


def document(rvg, line):
    status, out, _ = rvg(f"{line} --json")
    assert status == 0
    return json.loads(out, parse_constant=pytest.fail)


def flat(text):
    return " ".join(text.split())
