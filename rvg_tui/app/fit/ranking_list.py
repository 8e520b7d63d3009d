"""The list of fits beside the chart."""

from textual.content import Content
from textual.widgets import OptionList, Static
from textual.widgets.option_list import Option

from rvg_tui.basics.ascii_fallback import transliterate
from rvg_tui.basics.formats import brief
from rvg_tui.charts.fits import distance_text, leader_heading
from rvg_tui.charts.tables import SIGNS
from rvg_tui.fitting.family import Family
from rvg_tui.fitting.ranking import Ranking

_COLOURS = {"consistent": "$success", "rejected": "$error", "inconclusive": "$warning"}
_NARROWEST = 27


def _justify(name: str, figures: str, columns: int) -> str:
    room = columns - 1 - len(figures)
    name = name if len(name) <= room else name.replace("Shifted ", "Sh. ").removesuffix(" Poisson")
    return f"{name if len(name) <= room else name[: room - 1] + '.':{room}} {figures}"


class RankingList(OptionList):
    """Its rows are the fits, then the data's own distribution, then the families that could not fit.

    A heading stands between the suggested fit and the others.
    """

    def __init__(self, first: str = "") -> None:
        super().__init__(compact=True)
        self._first = first
        self.heads = Static(classes="faint")
        self._ranking: Ranking | None = None
        self._names: list[str] = []

    @property
    def chosen(self) -> int:
        """The highlighted row, not counting the heading."""
        return max((self.highlighted or 0) - 1, 0)

    def on_resize(self) -> None:
        if self._ranking:
            self.show(self._ranking)

    def show(self, ranking: Ranking) -> int:
        """Returns the chosen row, which stays while the same families are listed."""
        names = [fit.family.name for fit in ranking.fits]
        first = row_names(ranking).index(self._first) if self._first in row_names(ranking) else 0
        index, self._first = self.chosen if names == self._names else first, ""
        # The sign and a space come first, and the scroll bar last.
        columns = max(self.size.width - 3, _NARROWEST)
        self.heads.update(transliterate(f"  {_justify(leader_heading(ranking), 'ΔAIC     D', columns)}"))
        unfitted = (
            f"  {_justify(family.title, 'no fit', columns)}" for family, _ in unfitted_families(ranking)
        )
        rows = [
            *(_row(ranking, place, columns) for place in range(len(names))),
            Content("  The data themselves"),
            *(Content.styled(text, "$faint") for text in unfitted),
        ]
        heading = Content.styled("  the others, by AIC" if len(names) > 1 else "", "$faint")
        self.set_options([rows[0], Option(heading, disabled=True), *rows[1:]])
        self._ranking, self._names, self.highlighted = ranking, names, index + bool(index)
        return index


def row_names(ranking: Ranking) -> list[str]:
    """As `--choose` takes them."""
    unfitted = (family.name for family, _ in unfitted_families(ranking))
    return [*(fit.family.name for fit in ranking.fits), "data", *unfitted]


def unfitted_families(ranking: Ranking) -> list[tuple[Family, str]]:
    """Without the two that copy the data, which have a row of their own."""
    unfitted = ranking.reading.unfitted.items()
    return [(family, why) for family, why in unfitted if family.name not in ("empirical", "categorical")]


def _row(ranking: Ranking, place: int, columns: int) -> Content:
    fit, sign = ranking.fits[place], ("·", "$faint")
    if place < len(ranking.verdicts):
        outcome = ranking.verdicts[place].outcome
        sign = SIGNS[outcome][0], _COLOURS[outcome]
    delta_aic = _delta_text(fit.aic - min(each.aic for each in ranking.fits))
    figures = f"{delta_aic} {distance_text(fit.distance).removeprefix('0'):>5}"
    return Content.assemble(sign, " ", _justify(fit.family.title, figures, columns))


def _delta_text(delta: float) -> str:
    if delta < 99:
        return f"{delta:.1f}"
    return (brief(round(delta), 4) if delta < 1e5 else f"{delta:.0e}").replace("e+0", "e")
