"""The destination for a lab, from the arguments of `rvg open` or from a saved file."""

from typing import Any

from rvg_tui.app.destination import Destination
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.formats import exact
from rvg_tui.experiment.dataset import Dataset
from rvg_tui.experiment.fields import SEED
from rvg_tui.experiment.saved import kind_of
from rvg_tui.experiment.streams import read_stream
from rvg_tui.labs.index import LABS, load_lab
from rvg_tui.labs.lab import Given, Lab, Texts

# More of the user's uniforms than this are kept beside the form, and not typed into it.
_MOST_IN_FIELD = 400


def lab_destination(lab: Lab, given: Given, view: str | None = None) -> Destination:
    """Checked before the app takes over the terminal."""
    given, kept, warnings = dict(given), None, tuple[str, ...]()
    if (uniforms := given.get("uniforms")) is not None and (uniforms == "-" or not isinstance(uniforms, str)):
        source = read_stream(uniforms=uniforms, zero_is_fair=True).source
        values, warnings = source.given, source.warnings
        assert values is not None
        kept = Dataset(values) if len(values) > _MOST_IN_FIELD else None
        given["uniforms"] = kept_text(values) if kept else ", ".join(map(exact, values.tolist()))
    texts = {name: _text(value) for name, value in given.items()}
    opened = {"seed": str(SEED.default)} | opening_texts(lab, texts)
    if "uniforms" in texts and "seed" not in texts:
        del opened["seed"]
    lab.prepare(with_kept({name: text for name, text in opened.items() if text or name in texts}, kept))
    return Destination(lab.name, texts, view, kept, warnings=warnings)


def saved_lab_destination(content: dict[str, Any], view: str | None = None) -> Destination | None:
    """`None` if the document is no lab's. A source's uniforms open in the generator lab."""
    kind = kind_of(content)
    name = "generator" if kind == "uniforms" else kind
    if name not in LABS:
        return None
    lab = load_lab(name)
    given = lab.gather(lab.reopen(content).items())
    return lab_destination(lab, given, view or ("states" if "states" in given else None))


def opening_texts(lab: Lab, texts: Texts) -> Texts:
    return lab.opening | texts | lab.follow(texts, "")


def kept_text(values: Array) -> str:
    return f"the {len(values):,} that you gave"


def with_kept(texts: Texts, kept: Dataset | None) -> Given:
    in_use = kept and texts.get("uniforms") == kept_text(kept.values)
    return {**texts, "uniforms": kept.values} if kept and in_use else texts


def _text(value: object) -> str:
    return exact(value) if isinstance(value, float) else "yes" if value is True else str(value)
