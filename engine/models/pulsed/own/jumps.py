"""Following a user's own mortality through a jump.

Such a rate often jumps at a length that the solver does not know. Shortening the step for each cohort that passes
it would take half as long again, so that cohort's hazard is summed more finely along the step that was taken.
"""

from engine.core.parameters import Constants
from engine.models.pulsed import rates
from engine.models.pulsed.equations import CONDITION, LOG_DENSITY, RESOURCE, SIZE, block
from engine.models.pulsed.fish import Fish
from engine.models.pulsed.own import hooks
from engine.numerics import rosenbrock
from engine.numerics.arrays import Floats
from engine.numerics.compiling import inner
from engine.numerics.elementary import logged

SAMPLES = 64


@inner
def refine_hazards(
    path: Floats, increments: Floats, step: float, fraction: float, fish: Fish, count: int, p: Constants
) -> None:
    """Correct the `path` of each cohort whose own hazard is in doubt, over the `fraction` of the step that is taken."""
    for i in range(count):
        at, hazard = block(i), block(count) + i
        if rosenbrock.error(increments, hazard) < 0.1 * p.tolerance:
            continue
        total = 0.0
        for sample in range(SAMPLES):
            part = fraction * (sample + 0.5) / SAMPLES
            standard = rosenbrock.along(path, at + SIZE, part) ** 3
            condition = rosenbrock.along(path, at + CONDITION, part)
            length, mass = rates.length(logged(standard), p), rates.body_mass(standard, condition, p)
            resource = rosenbrock.along(path, RESOURCE, part)
            total += hooks.mortality_of(fish, length, mass, condition, fish.age[i], resource)
        # A straight line takes the place of the cubic, which would overshoot at a jump.
        for degree in range(1, 4):
            wanted = step * total / SAMPLES if degree == 1 else 0.0
            path[degree, at + LOG_DENSITY] += path[degree, hazard] - wanted
            path[degree, hazard] = wanted
