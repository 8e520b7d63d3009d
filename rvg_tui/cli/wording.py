"""Settings as the commands name them."""

from collections.abc import Mapping

from rvg_tui.basics.wording import Wording
from rvg_tui.experiment.command import command_line, flag_for, pair_words


class CommandWording(Wording):
    def switch(self, name: str) -> str:
        return flag_for(name)

    def setting(self, name: str, value: str | None) -> str:
        return flag_for(name) if value is None else f"{flag_for(name)} {value}"

    def parameter(self, name: str, value: str | None) -> str:
        return f"{name}={value or ''}"

    def catalogue(self) -> str:
        return "`rvg list`"

    def sampling(self, distribution: str, parameters: Mapping[str, str]) -> str:
        return command_line("sample", distribution, *pair_words(parameters))
