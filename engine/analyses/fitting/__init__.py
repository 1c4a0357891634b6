"""Fitting the spring-spawning model to a real lake.

The `evidence` (lengths at age, and Z) and the user's `facts` make a case (`cases`), which `solving` matches by
varying the `unknowns` of trial lakes (`trials`). The central lake takes the middle of every assumed range. Each
member is the same fit again, with other assumptions and with the data as another survey might have found them.
`candidates` accepts or refuses these lakes, `fit` gathers them, and `account` says in words what was done.
"""

from engine.analyses.fitting.account import NO_PROOF, ONE_PHYSIOLOGY
from engine.analyses.fitting.candidates import CentralLake
from engine.analyses.fitting.evidence import CLASS_MM, Evidence
from engine.analyses.fitting.facts import ASSUMPTIONS, DEPLETIONS, FEEDBACK, Facts
from engine.analyses.fitting.feedback import GrowthResponse, growth_response_of
from engine.analyses.fitting.fit import (
    USUAL_MEMBERS,
    Fit,
    central_fit,
    evidence_of,
    is_in_us_units,
    read_members,
    read_seed,
    with_members,
)
from engine.analyses.fitting.gear import as_caught
from engine.analyses.fitting.mortality import MortalityRates, mortality_rates
from engine.analyses.fitting.unknowns import warm_up
from engine.analyses.surveys import MONTHS

__all__ = [
    "ASSUMPTIONS",
    "CLASS_MM",
    "DEPLETIONS",
    "FEEDBACK",
    "MONTHS",
    "NO_PROOF",
    "ONE_PHYSIOLOGY",
    "USUAL_MEMBERS",
    "CentralLake",
    "Evidence",
    "Facts",
    "Fit",
    "GrowthResponse",
    "MortalityRates",
    "as_caught",
    "central_fit",
    "evidence_of",
    "growth_response_of",
    "is_in_us_units",
    "mortality_rates",
    "read_members",
    "read_seed",
    "warm_up",
    "with_members",
]
