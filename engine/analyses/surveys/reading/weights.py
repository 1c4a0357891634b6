"""Reading each fish's weight in grams. Its length tells whether the unit can be right."""

import numpy as np

from engine.analyses.surveys import headings, values
from engine.analyses.surveys.reading.codes import CODES
from engine.analyses.surveys.reading.rows import Mask
from engine.analyses.surveys.roles import Layout
from engine.analyses.surveys.table import Column
from engine.analyses.surveys.values import GRAMS
from engine.core.errors import quoted
from engine.numerics.arrays import Floats

# Fulton's K: from pike to carp, and the narrower range within which a unit is inferred from it.
PLAUSIBLE_CONDITION, USUAL_CONDITION = (0.3, 3.0), (0.45, 2.4)
FEWEST_IN_OUNCES = 3  # since one fish may be 28 times too light by a slip


def weights_of(layout: Layout, mark: str, lengths_mm: Floats, is_one_fish: Mask, length_unit: str) -> Floats:
    """Return each row's weight in grams, or NaN where it is unknown.

    The weight beside several fish may be of them all, so it is not used. No weight is used if they are
    implausible for the lengths.
    """
    if not (column := layout.columns.get("weight")):
        return np.full(layout.table.rows, np.nan)
    own, *others = (
        _weights_in(each, layout, mark, lengths_mm, is_one_fish, length_unit)
        for each in (column, *layout.spare_weights)
    )
    for spare, weights in zip(layout.spare_weights, others, strict=True):
        if (is_added := np.isnan(own) & ~np.isnan(weights)).any():
            own[is_added] = weights[is_added]
            layout.notes.append(
                f"{np.count_nonzero(is_added):,} of the weights are from {quoted(spare.name)}."
            )
    return own


def _weights_in(
    column: Column, layout: Layout, mark: str, lengths_mm: Floats, is_one_fish: Mask, length_unit: str
) -> Floats:
    stated = headings.weight_unit(column.name)
    numbers, grams_each = _numbers_and_units(layout, column, mark, GRAMS[stated or "g"])
    numbers[~(is_one_fish & (numbers > 0))] = np.nan
    if np.isnan(numbers).all():
        return numbers
    condition = 1e5 * numbers * grams_each / np.where(is_one_fish, lengths_mm, np.nan) ** 3
    times = _other_units(layout, column, condition, stated, length_unit)
    usual = float(np.nanmedian(condition * times))
    is_code = np.isin(numbers, CODES) & (condition * times > 3 * usual)
    if is_code.any():
        layout.warnings.append(
            f"{numbers[is_code][0]:g} was taken as a code for a missing value, "
            f"and not as a weight in {quoted(column.name)}."
        )
    if not PLAUSIBLE_CONDITION[0] < usual < PLAUSIBLE_CONDITION[1]:
        middle = int(np.nanargmin(abs(condition * times - usual)))
        layout.warnings.append(
            f"By {quoted(column.name)}, a fish of {lengths_mm[middle]:.0f} mm weighs {numbers[middle]:g} "
            f"{stated or 'g'}, which no such fish does. The weights were not used: check the unit of length, or put "
            "the unit of weight (g, kg, oz or lb) in its heading."
        )
        return np.full(layout.table.rows, np.nan)
    return np.where(is_code, np.nan, numbers * grams_each * times)


def _numbers_and_units(
    layout: Layout, column: Column, mark: str, usual_grams: float
) -> tuple[Floats, Floats]:
    """Return each row's number, and the grams in its unit, which its cell or another column may name."""
    decimals = [
        text
        for text in column.examples
        if values.DECIMAL.fullmatch(text) and not values.GROUPED.fullmatch(text)
    ]
    marked = {sign for text in decimals for sign in ".," if sign in text}
    mark = marked.pop() if len(marked) == 1 else mark
    plain = values.numbers(column.texts, mark)
    with_unit = np.array(
        [
            np.nan if number == number else values.grams(text, mark)
            for number, text in zip(plain.tolist(), column.texts, strict=True)
        ],
        float,
    )
    numbers, has_own = np.fmax(plain, with_unit)[column.codes], ~np.isnan(with_unit)[column.codes]
    grams_each = np.full(len(numbers), usual_grams)
    if ounces := layout.columns.get("ounces"):
        numbers = (
            np.nan_to_num(numbers) + np.nan_to_num(values.numbers(ounces.texts, mark)[ounces.codes]) / 16
        )
    elif units := layout.columns.get("weight unit"):
        named = [GRAMS.get(headings.weight_unit(text) or "", usual_grams) for text in units.texts[:100]]
        grams_each = np.array(named)[np.minimum(units.codes, len(named) - 1)]
    return numbers, np.where(has_own, 1.0, grams_each)


def _other_units(
    layout: Layout, column: Column, condition: Floats, stated: str | None, length_unit: str
) -> Floats:
    """Return what each weight must be multiplied by, where only another unit gives a real fish, and say so."""
    unit, times = stated or "g", np.ones(len(condition))
    is_us = length_unit == "in" or stated in ("oz", "lb")
    is_plausible = (condition > PLAUSIBLE_CONDITION[0]) & (condition < PLAUSIBLE_CONDITION[1])
    is_left, weighed = ~np.isnan(condition) & ~is_plausible, np.count_nonzero(~np.isnan(condition))
    # If a stated unit fits hardly any fish, it may as well be the lengths that are wrong.
    if stated and np.count_nonzero(is_plausible) < 0.1 * weighed:
        return times
    for other in ("g", "lb", "oz") if is_us else ("g", "kg"):
        scale = GRAMS[other] / GRAMS[unit]
        fits = is_left & (condition * scale > USUAL_CONDITION[0]) & (condition * scale < USUAL_CONDITION[1])
        if (count := np.count_nonzero(fits)) < (FEWEST_IN_OUNCES if "oz" in (unit, other) else 1):
            continue
        times[fits], is_left = scale, is_left & ~fits
        if count > 0.9 * weighed:
            times[is_left] = scale
            layout.warnings.append(
                f"{quoted(column.name)} names no unit, and was read in {other}, which suits the lengths."
            )
            break
        layout.warnings.append(
            f"{count:,} of the weights in {quoted(column.name)} were read in {other}, since no fish of their lengths "
            f"weighs that in {unit}."
        )
    return times
