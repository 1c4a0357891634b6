"""Surveys of known fish, in random shapes and with decoy columns."""

import csv
import io
from collections import Counter
from dataclasses import dataclass, field

import numpy as np

HEADINGS = {
    "length": ["length", "TL", "Längd", "Pituus", "Länge", "Longueur", "total_length"],
    "count": ["count", "n", "Antal", "kpl", "Anzahl", "Effectif", "number", "fish", "catch"],
    "age": ["age", "Ålder", "Ikä", "Alter", "Âge", "Otolith age", "AGE_YRS"],
    "weight": ["weight", "Vikt", "Paino", "Gewicht", "Poids", "mass", "WT"],
    "species": ["species", "Art", "Laji", "Espèce"],
    "tag": ["fish", "number", "ID", "tag", "no", "n", "Fish number"],
    "net": ["net", "station", "Nät", "site"],
}
GRAMS = {"g": 1, "kg": 1000, "lb": 453.59237, "oz": 28.349523}


@dataclass
class MadeUp:
    content: str
    choices: dict
    fish: float
    mean_mm: float
    mean_age: float | None
    mean_weight_g: float | None
    roles: dict  # the heading of each column that has one
    tricks: list = field(default_factory=list)


def made_up(seed, *, clean=False):
    """A clean one has known headings, and nothing that could be mistaken."""
    random, tricks, roles = np.random.default_rng(seed), [], {}

    def chance(share, trick):
        if happens := not clean and random.random() < share:
            tricks.append(trick)
        return happens

    def unknown():
        return "".join(random.choice(list("bcdgjqvxz"), 4)).upper()

    def heading(role):
        known = HEADINGS[role][: 6 if clean and role == "count" else None]
        is_unknown = role != "length" and chance(0.4, f"unknown {role}")
        roles[role] = unknown() if is_unknown else str(random.choice(known))
        return roles[role]

    count = int(random.choice([25, 60, 300, 1500]))
    ages = np.minimum(random.geometric(random.uniform(0.3, 0.6), count), 12)
    growth = random.uniform(240, 380) * (1 - np.exp(-random.uniform(0.25, 0.4) * (ages + 0.2)))
    lengths = np.round(growth * random.normal(1, 0.1, count))
    unit, scale = [("mm", 1), ("cm", 10)][random.integers(2)]
    has_unit = random.random() < 0.5
    name = roles["length"] = heading("length") + (f" ({unit})" if has_unit else "")
    shape = str(random.choice(["fish", "fish", "classes", "nets", "wide", *([] if clean else ["lives"])]))
    tricks.append(shape)
    if shape in ("classes", "nets", "wide"):
        lengths = lengths // 10 * 10
    choices = {} if has_unit and shape != "wide" else {"unit": unit}
    truth = {"fish": len(lengths), "mean_mm": float(lengths.mean()), "mean_age": None, "mean_weight_g": None}
    if shape in ("fish", "lives"):
        truth["mean_age"] = float(ages.mean())
    nets = np.sort(random.integers(1, 7, count))

    if shape == "fish":
        columns = {name: lengths / scale, heading("age"): ages, heading("net"): nets}
        if random.random() < 0.7:
            grams = 1.2e-5 * lengths**3 * random.normal(1, 0.1, count)
            truth["mean_weight_g"] = float(grams.mean())
            its_unit = str(random.choice(list(GRAMS)))
            in_unit = grams / GRAMS[its_unit]
            if its_unit == "g" and chance(0.3, "some weights in kg"):
                in_unit[: count // 4] /= 1000
            is_named = not chance(0.3, "no unit of weight")
            roles["weight"] = heading("weight") + (f" ({its_unit})" if is_named else "")
            columns[roles["weight"]] = in_unit
        if chance(0.2, "more readings of the age"):
            stem = str(random.choice(["age {}", "R{} age", "Age_reader{}"]))
            for reader in (2, 3):
                columns[stem.format(reader)] = np.maximum(ages + random.choice([-1, 0, 0, 0, 1], count), 1)
        if chance(0.2, "a code beside the age"):
            columns[str(random.choice(["Age structure", "Ålderskod", "age_conf"]))] = random.integers(
                1, 4, count
            )
        if random.random() < 0.7:
            within = np.concatenate(
                [np.arange(1, rows + 1) for rows in np.unique(nets, return_counts=True)[1]]
            )
            kinds = [
                np.arange(1, count + 1),
                within,
                random.permutation(count) + 1,
                random.choice(9000, count, replace=False) + 1000,
            ]
            columns["Fish ID" if clean else heading("tag")] = kinds[random.integers(4)]
        if chance(0.2, "back-calculated columns"):
            stem = str(random.choice(["L", "Length", "X", "", unknown()]))
            for age in range(1, 5):
                earlier = np.round(lengths * (1 - np.exp(-0.3 * age)) / (1 - np.exp(-0.3 * ages))) / scale
                columns[f"{stem}{age}"] = np.where(age <= ages, earlier, np.nan)
        if chance(0.2, "a tally"):
            columns[f"{random.choice(['Antal', 'count of', 'n'])} {unknown()}"] = random.poisson(20, count)
        if chance(0.15, "the net's catch"):
            columns[str(random.choice(["Catch", "Total", "Antal"]))] = np.bincount(nets)[nets]
    elif shape == "lives":
        fish = np.repeat(np.arange(count), ages)
        year = np.concatenate([np.arange(1, age + 1) for age in ages])
        earlier = np.round(lengths[fish] * (1 - np.exp(-0.3 * year)) / (1 - np.exp(-0.3 * ages[fish])))
        columns = {
            roles.setdefault("fish", str(random.choice(["ID", "fish", unknown()]))): fish + 101,
            heading("age"): year,
            name: earlier / scale,
        }
    elif shape == "wide":
        labels = np.arange(lengths.min(), lengths.max() + 1, 10)
        columns = {heading("net"): np.unique(nets)}
        columns |= {
            f"{label / scale:g}": np.array(
                [np.sum((nets == net) & (lengths == label)) for net in np.unique(nets)]
            )
            for label in labels
        }
    else:
        tallies = sorted(Counter(zip(nets if shape == "nets" else 0 * nets, lengths, strict=True)).items())
        columns = {heading("net"): np.array([net for (net, _), _ in tallies])} if shape == "nets" else {}
        columns |= {name: np.array([length for (_, length), _ in tallies]) / scale}
        columns[heading("count")] = np.array([fish for _, fish in tallies])

    rows = len(next(iter(columns.values())))
    decoys = [
        random.normal(18, 3, rows).round(1),
        random.integers(1, 4, rows),
        random.choice(list("abc"), rows),
        np.arange(rows) + 1,
    ]
    for decoy in decoys:
        if chance(0.25, "a decoy"):
            columns[unknown()] = decoy
    table = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    if shape in ("fish", "classes", "nets") and chance(0.3, "another species"):
        names = [("Perch", "Pike"), ("P1", "P2"), (331, 131)][random.integers(3)]
        kind, others = heading("species"), [dict(row) for row in table[: max(2, rows // 5)]]
        for row in others:
            row[name] = np.round(random.normal(420, 50), -1) / scale
        table = [row | {kind: names[0]} for row in table] + [row | {kind: names[1]} for row in others]
    if shape == "fish" and chance(0.2, "codes"):
        table += [table[0] | {name: random.choice([999, 9999, -1, 0])} for _ in range(2)]
    if chance(0.3, "shuffled"):
        random.shuffle(table)
    return MadeUp(
        _written(table, random, keep_order=shape == "wide"), choices, **truth, roles=roles, tricks=tricks
    )


def _written(table, random, keep_order):
    separator = str(random.choice([",", ";", "\t"]))
    names = list(table[0]) if keep_order else list(random.permutation(list(table[0])))

    def cell(value):
        if isinstance(value, str):
            return value
        return "" if np.isnan(value) else f"{value:g}".replace(".", "," if separator == ";" else ".")

    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator)
    writer.writerows([["Lake survey"], []] * (random.random() < 0.2))
    writer.writerows([names, *([cell(row[name]) for name in names] for row in table)])
    return text.getvalue()
