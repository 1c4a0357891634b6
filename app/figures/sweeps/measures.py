"""What the figure of a sweep can show of each run."""

from dataclasses import dataclass, replace

from engine.analyses.sweeps import Sweep, SweepPoint, SweepResult, class_columns
from engine.core import Model
from engine.runs import class_names


@dataclass(frozen=True)
class SummaryMeasure:
    """A measure that a sweep can show, which is read from one entry of each run's summary."""

    label: str
    name: str
    colour: str | None = None
    log: bool = False

    def of(self, point: SweepPoint) -> float | None:
        """Return the measure's value at a point of a sweep, or None if its run has none."""
        return getattr(point.summary, self.name, None)


@dataclass(frozen=True)
class RangeMeasure(SummaryMeasure):
    """A measure that is the mean of one of a run's series, and has a least and a greatest value too."""

    log: bool = True
    scale: float = 1.0

    def levels(self, point: SweepPoint) -> list[float]:
        """Return the least, mean and greatest value at a point, in the label's unit, or [] if it has none."""
        return [level * self.scale for level in point.ranges.get(self.name, ())]

    def of(self, point: SweepPoint) -> float | None:
        """Return the series' mean at a point of a sweep, or None if its run has none."""
        return self.levels(point)[1] if point.ranges else None


LENGTHS = RangeMeasure("Longest, mm", "max_length_mm", "cannibalism", log=False)
OF_CLASSES = {"classes": "Length classes: fish", "class_biomass": "Length classes: biomass"}
# What can be shown per litre.
AMOUNTS = ("bifurcation", "ranges", "biomass", "juveniles", "adults", *OF_CLASSES)


def amount_label(label: str, per_litre: bool) -> str:
    """Return the label of a count or of kilograms, reworded for one litre if `per_litre` is set."""
    if not per_litre:
        return label
    return label.replace("kg", "g/L") if "kg" in label else f"{label}, per L"


def measures(model: Model, per_litre: bool = False) -> dict[str, SummaryMeasure]:
    """Return, by name, the measures that a sweep of this model can show."""
    every = {
        "biomass": RangeMeasure(amount_label("Biomass, kg", per_litre), "biomass_kg", "harvest"),
        "juveniles": RangeMeasure(amount_label("Juveniles", per_litre), "juveniles", "juveniles"),
        "adults": RangeMeasure(amount_label("Adults", per_litre), "adults", "adults"),
        "zooplankton": RangeMeasure("Food, mg/L", "resource_g_per_l", "zooplankton", scale=1000),
        "longest": SummaryMeasure("Longest fish, mm", "longest_whole_fish_mm"),
        "cv": SummaryMeasure("Variation in numbers (CV)", "cv"),
        "biomass_cv": SummaryMeasure("Variation in biomass (CV)", "biomass_cv"),
        "period": SummaryMeasure(f"Period, {model.time_unit}s", "period"),
        "yield": SummaryMeasure(f"Yield, kg a {model.time_unit}", "mean_catch_kg"),
        "giants": SummaryMeasure("Time with giants, %", "time_with_giants_percent"),
    }
    if "fish_in_diet" in model.unused_columns:
        del every["giants"]
    return {name: measure for name, measure in every.items() if measure.name not in model.unused_columns}


def class_measures(plan: Sweep, show: str, per_litre: bool) -> list[SummaryMeasure]:
    """Return a measure of the fish or the biomass in each of a sweep's length classes, shortest first."""
    quantity, label = ("fish", "Fish") if show == "classes" else ("kg", "kg")
    return [
        RangeMeasure(
            f"{_short(name)}<br>{amount_label(label, per_litre)}",
            column,
            "harvest",
        )
        for name, column in zip(class_names(plan.borders), class_columns(quantity, plan.borders), strict=True)
    ]


def _short(name: str) -> str:
    return name.replace(" to ", "–").replace("under ", "&lt;").replace("from ", "≥")


def scaled_per_litre(sweep: SweepResult) -> SweepResult:
    """Return a copy of a sweep with its counts per litre, and its kilograms as g/L."""
    plan, points = sweep.plan, []
    varied = [axis.name if axis else "" for axis in (plan.axis, plan.second)]
    for point in sweep:
        values = {
            **plan.scenario.parameters,
            **dict(zip(varied, (point.value, point.second_value), strict=True)),
        }

        def scaled(name: str, levels: list[float], litres: float = values["lake_volume"] or 1) -> list[float]:
            is_amount = name not in ("max_length_mm", "resource_g_per_l")
            return [each * (1000 if "kg" in name else 1) / litres for each in levels] if is_amount else levels

        ranges = {name: scaled(name, levels) for name, levels in point.ranges.items()}
        points.append(
            replace(point, ranges=ranges, samples=scaled(plan.scenario.model.census_label, point.samples))
        )
    return SweepResult(plan, points)


def choices(model: Model, has_second: bool, has_classes: bool = False) -> dict[str, str]:
    """Return the names and labels of what a sweep's figure can show, with the default first."""
    ending = ": mean" if has_second else ": mean and range"
    each = {
        name: one.label + ending if isinstance(one, RangeMeasure) else one.label
        for name, one in measures(model).items()
    }
    if has_second:
        return {"regime": "Regime", **each}
    return {
        "bifurcation": "Bifurcation diagram",
        "ranges": "All means and ranges",
        **each,
        **(OF_CLASSES if has_classes else {}),
    }
