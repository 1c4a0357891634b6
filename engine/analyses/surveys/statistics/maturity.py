"""The length at maturity, by a logistic curve."""

from dataclasses import dataclass

import numpy as np
import scipy

from engine.analyses.surveys.statistics.too_few import TooFewError
from engine.analyses.surveys.survey import Survey
from engine.numerics.arrays import Floats

FEWEST_OF_EACH, MOST_STEPS = 5, 100
# A slight penalty on the slope, in SDs of length, gives a curve even where the immature and mature do not overlap.
PENALTY = 0.01


@dataclass(frozen=True)
class Maturity:
    """Half of the fish are mature at `l50_mm`, within its 95% `interval`, and 95% at `l95_mm`.

    It is of so many `fish`, which are the females alone if `is_of_females`.
    """

    l50_mm: float
    l95_mm: float
    interval: tuple[float, float]
    fish: float
    is_of_females: bool

    def share_mature(self, lengths_mm: Floats) -> Floats:
        """Return the share of the fish that are mature at each length."""
        return np.asarray(
            scipy.special.expit(np.log(19) * (lengths_mm - self.l50_mm) / (self.l95_mm - self.l50_mm))
        )


def judged_fish(survey: Survey) -> tuple[Survey, bool]:
    """Return the fish whose maturity is known, and whether they are the females alone, as they are if enough."""
    known = survey.part(~np.isnan(survey.rows["mature"]))
    females = known.by("sex").get("female") if len(known.rows) else None
    return (females, True) if females and _fewest(females) >= FEWEST_OF_EACH else (known, False)


def _fewest(fish: Survey) -> float:
    mature = float(fish.counts @ fish.rows["mature"])
    return min(mature, fish.fish - mature)


def fit_maturity(survey: Survey) -> Maturity:
    """Return the logistic curve of greatest likelihood, or raise TooFewError if the fish cannot give one."""
    fish, is_of_females = judged_fish(survey)
    if _fewest(fish) < FEWEST_OF_EACH or np.ptp(fish.lengths) == 0:
        raise TooFewError(
            f"A curve of maturity needs {FEWEST_OF_EACH} mature and {FEWEST_OF_EACH} immature fish."
        )
    middle, spread = fish.mean_length_mm, float(fish.lengths.std())
    design = np.column_stack([np.ones(len(fish.rows)), (fish.lengths - middle) / spread])
    penalty, coefficients = np.diag([0, PENALTY]), np.zeros(2)
    for _ in range(MOST_STEPS):  # of Newton's method
        shares = scipy.special.expit(design @ coefficients)
        information = design.T @ (design * (fish.counts * shares * (1 - shares))[:, None]) + penalty
        step = np.linalg.pinv(information) @ (
            design.T @ (fish.counts * (fish.rows["mature"] - shares)) - penalty @ coefficients
        )
        coefficients += step
        if abs(step).max() < 1e-9:
            break
    intercept, slope = coefficients.tolist()
    l50 = middle - spread * intercept / slope if slope > 0 else np.nan
    if not fish.lengths.min() <= l50 <= fish.lengths.max():
        raise TooFewError("The share of mature fish does not pass a half within these lengths.")
    gradient = spread * np.array([-1 / slope, intercept / slope**2])
    margin = 1.96 * float(np.sqrt(gradient @ np.linalg.pinv(information) @ gradient))
    return Maturity(
        l50, l50 + spread * float(np.log(19)) / slope, (l50 - margin, l50 + margin), fish.fish, is_of_females
    )
