"""Simulating in chunks, what a run shows, and the workers that do many."""

from engine.runs.dask_cluster import cluster
from engine.runs.length_classes import by_length_class, class_names, read_borders
from engine.runs.lives import life_of, masses, risks, year_classes
from engine.runs.measures import MEASURES, biomass_by_stage, measures_of
from engine.runs.pooling import (
    net_selectivity,
    pooled,
    spread_over_classes,
    year_class_means,
    year_class_starts,
)
from engine.runs.sentence import described_span
from engine.runs.simulation import MOST_CHUNKS, Chunk, assemble, next_chunk
from engine.runs.store import Store, scenario_key
from engine.runs.workers import AtOnce, cores, pause

__all__ = [
    "MEASURES",
    "MOST_CHUNKS",
    "AtOnce",
    "Chunk",
    "Store",
    "assemble",
    "biomass_by_stage",
    "by_length_class",
    "class_names",
    "cluster",
    "cores",
    "described_span",
    "life_of",
    "masses",
    "measures_of",
    "net_selectivity",
    "next_chunk",
    "pause",
    "pooled",
    "read_borders",
    "risks",
    "scenario_key",
    "spread_over_classes",
    "year_class_means",
    "year_class_starts",
    "year_classes",
]
