"""Write docs/distributions.md from the declarations: `python -m tests.tools.reference`."""

import re
from pathlib import Path

from rvg_tui.charts.distribution_help import call_lines, method_lines, parameter_lines
from rvg_tui.distributions.catalogue import distributions, model_of
from rvg_tui.sources.catalogue import SOURCES

PAGE = Path(__file__).parents[2] / "docs" / "distributions.md"

_OPENING = """\
# Distributions

Does this gamma take a rate or a scale? Does the geometric count trials or failures? Books differ, so look
yours up here before you compare answers. Each entry gives the formula, the parameters, the methods, common
slips, and the same call in NumPy, SciPy and R.

```sh
rvg list gamma shape=3                    # the same entry, with your own values; ? shows it in the app
rvg sample gamma shape=3 scale=2 -n 5     # parameters go by name
```

A name in brackets is a textbook symbol that is also accepted. The default method is the first one listed
that suits the parameters, and every result names the one that ran. The calls for other libraries assume
`import numpy as np`, `rng = np.random.default_rng()` and `from scipy import stats`.

<!-- `python -m tests.tools.reference` writes this page from the declarations. -->

## Sources

Every variate is made from the uniforms of one source. A uniform lies strictly between 0 and 1.
"""


def _text(words):
    return re.sub(r"([*|<])", r"\\\1", words)


def _bound(seed):
    if abs(seed) < 2**32:
        return f"{seed:,}"
    return f"2^{seed.bit_length()} − 1" if seed > 0 else f"−2^{seed.bit_length() - 1}"


def _item(line):
    name, rest = re.match(r"([\w-]+)(.*)", line).groups()
    return f"- `{name}`{_text(rest)}"


def _section(number, distribution):
    calls = distribution.calls(1000, **model_of(distribution.name, {}).values)
    names = ", ".join(f"`{name}`" for name in (distribution.name, *distribution.aliases))
    facts = {
        "Names": names,
        "Formula": _text(distribution.formula),
        "Support": _text(distribution.support),
        "Moments": _text(distribution.moments),
    }
    relatives = [
        f"- `{formula}` is `{relation.replace(': ', '`: ', 1)}."
        for formula, relation in distribution.relatives.items()
    ]
    return [
        f"## {number}. {distribution.title}",
        _text(f"{distribution.story} {distribution.conventions}".strip()),
        "\n".join(f"- {label}: {fact}" for label, fact in facts.items()),
        "Parameters:",
        "\n".join(map(_item, parameter_lines(distribution))),
        "Methods:",
        "\n".join(map(_item, method_lines(distribution))),
        *(["Relatives:", "\n".join(relatives)] if relatives else []),
        *(f"> {_text(pitfall)}" for pitfall in distribution.pitfalls),
        *(
            ["\n".join(["```", *(f"{name:8} {call}" for name, call in call_lines(calls).items()), "```"])]
            if calls
            else []
        ),
    ]


def page():
    sources = [
        f"| `{each.name}` | {each.summary} | {_bound(each.seeds[0])} to {_bound(each.seeds[-1])} |"
        for each in SOURCES
    ]
    table = "\n".join(["| Source | What it is | Seeds |", "|---|---|---|", *sources])
    sections = [part for number, each in enumerate(distributions(), 1) for part in _section(number, each)]
    return "\n\n".join([_OPENING.rstrip(), table, *sections]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
