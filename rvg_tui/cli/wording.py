"""Settings as the commands name them."""

import re
from collections.abc import Mapping

from rvg_tui.basics.shells import join_command
from rvg_tui.basics.wording import Wording
from rvg_tui.experiment.command import command_line, flag_for, pair_words


class CommandWording(Wording):
    def switch(self, name: str) -> str:
        return flag_for(name)

    def setting(self, name: str, value: str | None) -> str:
        return flag_for(name) if value is None else f"{flag_for(name)} {_one_word(value)}"

    def parameter(self, name: str, value: str | None) -> str:
        return f"{name}={_one_word(value) if value else ''}"

    def catalogue(self) -> str:
        return "`rvg list`"

    def sampling(self, distribution: str, parameters: Mapping[str, str]) -> str:
        return command_line("sample", distribution, *pair_words(parameters))


def _one_word(value: str) -> str:
    """Double quotes suit every shell, unless the value has a sign that stays special inside them."""
    if re.fullmatch(r"[\w.,:/+-]+", value):
        return value
    return join_command([value]) if re.search(r'["$`!\\]', value) else f'"{value}"'
