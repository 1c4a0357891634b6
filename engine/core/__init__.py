"""What all the other layers share: errors, how a parameter is declared, the Model interface, and the tables."""

from engine.core.cached import cached_property
from engine.core.errors import listed, printable, quoted, unknown_name
from engine.core.files import read_at_most, read_toml
from engine.core.model import Model, State
from engine.core.outputs import FileKind, Output, check_outputs, write_outputs
from engine.core.parameters import (
    HA_PER_ACRE,
    KG_PER_LB,
    MM_PER_UNIT,
    MOST_PERCENT,
    NUMBER,
    Parameter,
    ParameterGroup,
    Values,
    decimal_commas,
    exact,
    length_text,
    read_length,
    read_number,
    readable,
    unit_typed,
)
from engine.core.record import CAUSES, COHORTS, LEDGER, SERIES, STAGE_NAMES, STAGES, TABLES, Record

__all__ = [
    "CAUSES",
    "COHORTS",
    "HA_PER_ACRE",
    "KG_PER_LB",
    "LEDGER",
    "MM_PER_UNIT",
    "MOST_PERCENT",
    "NUMBER",
    "SERIES",
    "STAGES",
    "STAGE_NAMES",
    "TABLES",
    "FileKind",
    "Model",
    "Output",
    "Parameter",
    "ParameterGroup",
    "Record",
    "State",
    "Values",
    "cached_property",
    "check_outputs",
    "decimal_commas",
    "exact",
    "length_text",
    "listed",
    "printable",
    "quoted",
    "read_at_most",
    "read_length",
    "read_number",
    "read_toml",
    "readable",
    "unit_typed",
    "unknown_name",
    "write_outputs",
]
