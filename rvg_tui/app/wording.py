"""Settings as the app names them: by a field's label, or by the key that changes them."""

from collections.abc import Mapping

from rvg_tui.basics.wording import Wording

# Fields whose label is not their name.
_LABELS = {"size": "Sample count", "against": "Test against"}
# Settings that have a key and no field.
_KEYS = {"kind": "k"}


class AppWording(Wording):
    def switch(self, name: str) -> str:
        return self.setting(name, None if name in _KEYS else "yes")

    def setting(self, name: str, value: str | None) -> str:
        if name in _KEYS:
            return f"the {_KEYS[name]} key"
        label = _LABELS.get(name, name.replace("_", " ").capitalize())
        return f"the {label} field" if value is None else f"“{value}” in the {label} field"

    def catalogue(self) -> str:
        return "the menu"

    def sampling(self, distribution: str, parameters: Mapping[str, str]) -> str:
        return f"open {distribution} from the list"
