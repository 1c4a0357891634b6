"""The cohorts of the pulsed model within a season, as one record of arrays with a place in each for every cohort.

At fixed offsets the arrays are seen not to overlap, which lets the compiler work on several cohorts at once.
"""

from typing import Any, TypeAlias

import numpy as np

MOST_COHORTS = 400
MOST_OWN_PARAMETERS = 40

Fish: TypeAlias = Any
_FIXED_IN_A_STEP = "age growth_factor magnification adult kept lethal last_growth"
_LOGARITHMS = "log_standard_mass log_mass"  # of an average fish, where there are growth groups
_EVALUATED = (
    "size condition log_density standard_mass mass length density attack_rate "
    "cannibal_attack_rate large_prey_attack_rate digestion_time maintenance fish_met large_prey_met searching intake "
    "cannibalism_mortality starvation_mortality harvest_mortality surplus size_per_surplus condition_per_surplus"
)
FISH = np.dtype(
    [(name, "f8", MOST_COHORTS) for name in f"{_FIXED_IN_A_STEP} {_EVALUATED} {_LOGARITHMS}".split()]
    # For `cannibalism`: the cohorts from the shortest to the longest, and running sums in that order.
    + [("by_length", "u8", MOST_COHORTS), ("corner", "u8", (3, MOST_COHORTS))]
    + [(name, "f8", MOST_COHORTS + 8) for name in ("ranked_length", "sums", "moments")]
    + [("has_additions", "i8"), ("window_is_ramps", "i8"), ("is_coarse", "i8"), ("pooled_age", "f8")]
    # For `own`: where each of a user's rates is, every parameter's value, and the fish on which one has failed.
    + [
        ("has_own_rates", "i8"),
        ("own_addresses", "i8", 8),
        ("own_values", "f8", 200),
        ("own_failure", "f8", 8),
    ]
    + [(name, "f8", MOST_COHORTS) for name in ("own_mortality", "own_scratch")]
)
