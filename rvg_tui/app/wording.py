"""Settings as the app names them: by a field's label, or by the key that changes them."""

from collections.abc import Mapping

from rvg_tui.basics.wording import Wording

# Fields whose label is not their name.
_LABELS = {"size": "Sample count", "against": "Test against", "step": "Rounding step"}
_OUT_OF_SIGHT = (
    "method",
    "source",
    "uniforms",
    "antithetic",
    "bins",
    "alpha",
    "against",
    "cuts",
    "intervals",
    "step",
)
# Settings that have no field, and the way to each.
_ELSEWHERE = {
    "kind": "the k key",
    "column": "the list of columns",
    "censored": "the choices that end the list of columns",
    "frequencies": "the counts' column, with f in the list of columns",
}


class AppWording(Wording):
    def switch(self, name: str) -> str:
        return self.setting(name, "yes")

    def setting(self, name: str, value: str | None) -> str:
        if name == "column" and value:
            return "that choice in the list of columns"
        return _ELSEWHERE.get(name) or self.parameter(name, value)

    def parameter(self, name: str, value: str | None) -> str:
        label = _LABELS.get(name, name.replace("_", " ").capitalize())
        field = f"the {label} field" + (" (Ctrl+E shows it)" if name in _OUT_OF_SIGHT else "")
        return field if value is None else f"“{value}” in {field}"

    def catalogue(self) -> str:
        return "the menu"

    def entry(self, name: str, title: str) -> str:
        return f"{title}, on the menu"

    def sampling(self, distribution: str, parameters: Mapping[str, str]) -> str:
        # Any other is the data's own distribution, offered by a fit.
        return "Formula, on the menu" if distribution == "formula" else "press e"
