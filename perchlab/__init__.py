"""Explore size-structured lake-fish populations.

    import perchlab

    result = perchlab.simulate(perchlab.load_scenario("dwarfs-and-giants").replace(voracity=100))
    result.summary.sentence
    result.to_df()
    perchlab.plot(result)

`with_rates` gives a lake rates of your own, and `serve` opens the dashboard on it. `simulate_many` runs many lakes,
`sweep` runs one over a parameter, and `sensitivity` says how fragile its result is. `equilibrium_curve` follows its
equilibria, `compare_rules` tries size limits in it, and `choose_rule` finds the best. Bad input raises
`ScenarioError`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from perchlab._packages import check_that_ours_are_found

check_that_ours_are_found()

if TYPE_CHECKING:
    from app.figures.plotting import plot as plot
    from app.server.from_python import serve as serve
    from engine import *  # noqa: F403

    __version__: str


def __getattr__(name: str) -> Any:
    """Names are fetched when first used, so that the command can set NumPy up before it is imported."""
    match name:
        case "__all__":
            return [*import_module("engine").__all__, "plot", "serve"]
        case "plot":
            return import_module("app.figures.plotting").plot
        case "serve":
            return import_module("app.server.from_python").serve
        case "__version__":
            return import_module("engine.version").VERSION
        case _ if not name.startswith("_") and name in import_module("engine").__all__:
            return getattr(import_module("engine"), name)
    raise AttributeError(f"module 'perchlab' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__getattr__("__all__"), "__version__"]
