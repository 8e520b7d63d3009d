"""What is said where `empirical` may be meant as a bootstrap."""

from rvg_tui.basics.observations import Observations
from rvg_tui.distributions.model import Model

BOOTSTRAP_NOTE = "The empirical also draws between the data. For a bootstrap, use resample(data=…)."


def bootstrap_warnings(model: Model) -> tuple[str, ...]:
    """For a model that is drawn several times to make one statistic."""
    data = model.values["data"] if model.name == "empirical" else None
    if data is None or (isinstance(data, Observations) and not data.exact.all()):
        return ()
    return (
        "This is not a bootstrap: empirical draws between the data. "
        "To draw the data themselves, write resample(data=…) in its place.",
    )
