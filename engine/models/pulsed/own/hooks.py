"""Where the compiled engine calls a user's own rates.

Each own rate is a compiled loop over fish, whose address is in the cohorts' record. The engine calls it only if the
address is set, so no kernel is compiled again for it, and other lakes pay one comparison.
"""

from typing import Any

from numba import types
from numba.core.cgutils import ir
from numba.extending import intrinsic

from engine.models.pulsed.fish import Fish
from engine.models.shared_rates import searching_share
from engine.numerics.arrays import Floats
from engine.numerics.compiling import formula, inner

RATES = (
    "attack_rate",
    "cannibal_attack_rate",
    "large_prey_attack_rate",
    "digestion_time",
    "maintenance",
    "mortality",
    "winter_survival",
    "window",
)
ATTACK, CANNIBAL_ATTACK, LARGE_PREY_ATTACK, DIGESTION, MAINTENANCE, MORTALITY, WINTER, WINDOW = range(8)


@intrinsic  # type: ignore[untyped-decorator]
def _call_at(_: Any, address: Any, arguments: Any) -> Any:
    """Call the C function at an address with a tuple of numbers and arrays, of which it gets the data."""

    def generate(context: Any, builder: Any, signature: Any, given: Any) -> None:
        values = []
        for place, kind in enumerate(arguments):
            value = builder.extract_value(given[1], place)
            is_array = isinstance(kind, types.Array)
            values.append(context.make_array(kind)(context, builder, value).data if is_array else value)
        function = ir.FunctionType(ir.VoidType(), [value.type for value in values])
        builder.call(builder.inttoptr(given[0], function.as_pointer()), values)

    return types.void(address, arguments), generate


@formula
def is_own(fish: Fish, rate: int) -> bool:
    """Tell whether the user has given a function for one of the `RATES`."""
    return bool(fish.own_addresses[rate] != 0)


@formula
def has_failed(fish: Fish) -> bool:
    """Tell whether an own rate has raised, or has given a value that no fish could have."""
    return bool(fish.own_failure[0] != 0)


@formula
def apply(fish: Fish, rate: int, values: Floats, count: int, resource: float) -> None:
    """Replace the usual `values` of a rate by the user's, if there is an own function for it."""
    if is_own(fish, rate):
        traits = (fish.length, fish.mass, fish.condition, fish.age)
        _call_at(
            fish.own_addresses[rate], (*traits, values, count, resource, fish.own_values, fish.own_failure)
        )


@formula
def mortality_of(
    fish: Fish, length: float, mass: float, condition: float, age: float, resource: float
) -> float:
    """Return the user's mortality for one fish, which need not be any cohort as it now stands."""
    one = fish.own_scratch
    one[0], one[1], one[2], one[3], one[4] = length, mass, condition, age, 0.0
    arrays = (one[0:], one[1:], one[2:], one[3:], one[4:])
    _call_at(fish.own_addresses[MORTALITY], (*arrays, 1, resource, fish.own_values, fish.own_failure))
    return float(one[4])


@inner
def replace_rates(fish: Fish, count: int, resource: float, large_prey: float) -> None:
    """Put the user's rates of one fish in place of the built-in ones, which must have been worked out."""
    apply(fish, ATTACK, fish.attack_rate, count, resource)
    apply(fish, CANNIBAL_ATTACK, fish.cannibal_attack_rate, count, resource)
    apply(fish, DIGESTION, fish.digestion_time, count, resource)
    apply(fish, MAINTENANCE, fish.maintenance, count, resource)
    if fish.has_additions and is_own(fish, LARGE_PREY_ATTACK):
        apply(fish, LARGE_PREY_ATTACK, fish.large_prey_attack_rate, count, resource)
        for i in range(count):
            fish.large_prey_met[i] = fish.large_prey_attack_rate[i] * large_prey
    for i in range(count):
        fish.own_mortality[i] = 0.0
    apply(fish, MORTALITY, fish.own_mortality, count, resource)


@inner
def meet_through_own_window(fish: Fish, count: int, resource: float) -> None:
    """Set `fish_met` and `cannibalism_mortality` from every pair of cohorts.

    A cannibal's hunger is known as soon as its own victims are, so each pair needs the window only once.
    """
    window = fish.own_scratch
    for cannibal in range(count):
        for victim in range(count):
            window[victim] = fish.length[victim] / fish.length[cannibal]
        apply(fish, WINDOW, window, count, resource)
        biomass = 0.0
        for victim in range(count):
            biomass += window[victim] * fish.mass[victim] * fish.density[victim]
        attack = fish.cannibal_attack_rate[cannibal]
        fish.fish_met[cannibal] = attack * biomass
        encounter = fish.attack_rate[cannibal] * resource + attack * biomass + fish.large_prey_met[cannibal]
        hunting = attack * searching_share(encounter, fish.digestion_time[cannibal]) * fish.density[cannibal]
        for victim in range(count):
            fish.cannibalism_mortality[victim] += hunting * window[victim]
