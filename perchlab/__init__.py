"""Explore size-structured lake-fish populations.

    import perchlab

    result = perchlab.simulate(perchlab.load_scenario("dwarfs-and-giants").replace(voracity=100))
    result.summary.sentence
    result.to_df()
    perchlab.plot(result)

`sweep` runs a lake over a parameter, `equilibrium_curve` follows its equilibria, `compare_rules` tries size
limits in it, and `choose_rule` finds the best. Bad input raises `ScenarioError`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from perchlab._packages import check_that_ours_are_found

__version__ = "0.2.0"

check_that_ours_are_found()

if TYPE_CHECKING:
    from app.figures.plotting import plot as plot
    from engine import *  # noqa: F403


def __getattr__(name: str) -> Any:
    """Names are fetched when first used, so that the command can set NumPy up before it is imported."""
    match name:
        case "__all__":
            return [*import_module("engine").__all__, "plot"]
        case "plot":
            return import_module("app.figures.plotting").plot
        case _ if not name.startswith("_") and name in import_module("engine").__all__:
            return getattr(import_module("engine"), name)
    raise AttributeError(f"module 'perchlab' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__getattr__("__all__"), "__version__"]
