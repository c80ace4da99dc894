"""The activity table: what each row may hold, its defaults, and its values in standard units."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from ..core import units
from ..core.arrays import Bools, Floats, labels
from ..core.findings import Findings, listed, quoted
from ..reading.table import Table

PONDS = ("aquaculture", "salt_production")
RESTORING = ("restoration", "creation")
AREAS = ("new_area", "total_area")
WOOD = ("wood_removal", "fuelwood")
FISH = ("production", "feed_nitrogen")
# Each measure's standard unit, and the one activity that it belongs to.
MEASURES = {
    "new_area": ("ha", ""),
    "total_area": ("ha", ""),
    "production": ("kg", "aquaculture"),
    "feed_nitrogen": ("kg N", "aquaculture"),
    "effluent_nitrogen": ("kg N", "nutrient_enrichment"),
    "wood_removal": ("m3", "harvesting"),
    "fuelwood": ("m3", "harvesting"),
}
# Each activity's subtypes, and the default if it has one.
SUBTYPES = {
    "extraction": (("direct", "indirect"), "direct"),
    "harvesting": (("clearing", "selective"), ""),
    "nutrient_enrichment": (("runoff", "effluent"), ""),
    "drainage": (("cleared", "uncleared"), "cleared"),
    "restoration": (("planted", "recolonised"), "recolonised"),
    "creation": (("planted", "recolonised"), "recolonised"),
}


class _Rows:
    """The table being cleaned, and the rows found to be in error so far."""

    def __init__(self, table: Table, findings: Findings) -> None:
        self.table, self.findings = table, findings
        self.frame = table.frame.copy(deep=False)
        self.wrong = np.zeros(len(table), bool)
        self.has_amount: Bools = self.frame["value"].to_numpy() > 0

    def has(self, column: str, *values: str) -> Bools:
        text = self.frame[column].cat
        return np.asarray(text.categories.isin(values)[text.codes.to_numpy()])

    def set(self, column: str, rows: Bools, value: str) -> None:
        if rows.any():
            text = self.frame[column].cat
            codes = np.where(rows, len(text.categories), text.codes.to_numpy(np.int64))
            self.frame[column] = labels(codes, [*text.categories, value])

    def refuse(self, rows: Bools, column: str, message: str) -> None:
        if rows.any():
            self.findings.error(self.table.where(rows, column), message)
            self.wrong |= rows

    def tell(
        self, report: Callable[[str, str, str], None], kind: str, rows: Bools, column: str, text: str
    ) -> None:
        if (rows := rows & self.has_amount).any():
            report(kind, self.table.where(rows, column), text)


def _measures(rows: _Rows) -> None:
    for measure, (_, owner) in MEASURES.items():
        if owner:
            misplaced = rows.has("measure", measure) & ~rows.has("activity", owner)
            rows.refuse(misplaced, "measure", f"{measure} belongs to the activity {owner}.")
    unstated = rows.has("ecosystem", "") & rows.has_amount
    rows.refuse(
        unstated & ~rows.has("measure", *FISH),
        "ecosystem",
        "ecosystem is needed. The choices are mangrove, tidal_marsh or seagrass.",
    )
    rows.refuse(
        rows.has("measure", *WOOD) & rows.has("ecosystem", "tidal_marsh", "seagrass"),
        "ecosystem",
        "wood can only come from mangrove.",
    )


def _subtypes(rows: _Rows) -> None:
    rows.set("subtype", rows.has("subtype", "") & rows.has("measure", *WOOD), "selective")
    rows.set("subtype", rows.has("subtype", "") & rows.has("measure", "effluent_nitrogen"), "effluent")
    blank = rows.has("subtype", "")
    for activity in rows.frame["activity"].cat.categories:
        choices, default = SUBTYPES.get(activity, ((), ""))
        here = rows.has("activity", activity)
        advice = f"The choices are {listed(choices)}." if choices else "It has none, so leave this blank."
        rows.refuse(
            here & ~rows.has("subtype", "", *choices),
            "subtype",
            f"this is no subtype of {activity}. {advice}",
        )
        if default:
            rows.tell(
                rows.findings.assume,
                "subtype",
                here & blank,
                "subtype",
                f"{activity.capitalize()} with no subtype is taken as {default}.",
            )
            rows.set("subtype", here & blank, default)
        elif choices:
            needed = here & blank & rows.has_amount & ~rows.has("ecosystem", "seagrass")
            rows.refuse(needed, "subtype", f"{activity} needs a subtype. {advice}")
    rows.refuse(
        rows.has("subtype", "indirect") & rows.has("ecosystem", "mangrove", "tidal_marsh"),
        "subtype",
        "indirect extraction is for seagrass only. On mangrove and marsh use direct.",
    )
    rows.refuse(
        rows.has("subtype", "clearing") & rows.has("measure", *WOOD),
        "subtype",
        "wood volumes are for selective harvesting. Clearing loses all plants by its area already.",
    )
    rows.refuse(
        rows.has("subtype", "runoff") & rows.has("measure", "effluent_nitrogen"),
        "subtype",
        "effluent_nitrogen goes with the subtype effluent. N2O from run-off is reported under agriculture.",
    )


def _phases(rows: _Rows) -> None:
    phased, ponds, new = ~rows.has("phase", ""), rows.has("activity", *PONDS), rows.has("measure", "new_area")
    rows.refuse(
        phased & ~ponds, "phase", "only aquaculture and salt_production have phases. Leave this blank."
    )
    rows.refuse(
        ponds & new & rows.has("phase", "use"),
        "phase",
        "new ponds come into use by themselves, so leave this blank. For the area in use, choose total_area.",
    )
    fish = rows.has("measure", *FISH)
    rows.refuse(
        ponds & fish & ~rows.has("phase", "", "use"), "phase", "only ponds in use produce or are fed."
    )
    rows.set("phase", fish | (new & rows.has("phase", "construction")), "")
    mapped = rows.has("measure", "total_area") & rows.has("phase", "")
    rows.tell(
        rows.findings.warn,
        "no effect",
        rows.frame["start_year"].notna().to_numpy() & ~mapped,
        "start_year",
        "start_year has no effect here: it is for total_area without a phase.",
    )
    rows.refuse(
        rows.has("phase", "construction") & ~rows.has("gap_fill", ""),
        "gap_fill",
        "construction areas are never filled in. Enter new ponds as new_area instead.",
    )


def _previous(rows: _Rows) -> None:
    taking = ~rows.has("previous_activity", "")
    entering = rows.has("measure", "new_area") & rows.has("phase", "")
    rows.refuse(taking & ~entering, "previous_activity", "previous_activity is for new_area without a phase.")
    allowed = rows.has("activity", *RESTORING) & ~rows.has("previous_activity", *RESTORING)
    allowed |= rows.has("activity", *PONDS, "extraction") & rows.has(
        "previous_activity", "drainage", "harvesting"
    )
    rows.refuse(
        taking & entering & ~allowed,
        "previous_activity",
        "this activity cannot follow that one. Restoration and creation may follow any activity but "
        "themselves; ponds and extraction may follow drainage or harvesting.",
    )


def _defaults(rows: _Rows) -> None:
    frame, area, seagrass = rows.frame, rows.has("measure", *AREAS), rows.has("ecosystem", "seagrass")
    warn, assume = rows.findings.warn, rows.findings.assume
    rows.tell(
        warn,
        "soil",
        seagrass & rows.has("soil", "organic"),
        "soil",
        "Seagrass soil is always taken as mineral (section 4.1 D), not organic.",
    )
    rows.set("soil", seagrass, "mineral")
    rows.set("soil", rows.has("soil", "unknown"), "")
    fraction = frame["fraction"].to_numpy()
    scaled = area & rows.has("activity", *PONDS, "extraction", "drainage")
    rows.tell(
        warn,
        "no effect",
        (fraction < 1) & ~scaled,
        "fraction",
        "fraction has no effect here: it is for the areas of ponds, extraction and drainage.",
    )
    rows.tell(
        assume,
        "fraction",
        np.isnan(fraction) & scaled,
        "fraction",
        "With no fraction, the whole area is taken as dug or drained.",
    )
    frame["fraction"] = np.nan_to_num(fraction, nan=1.0)
    for column in ("land_from", "land_to"):
        rows.tell(
            assume,
            "land category",
            area & rows.has(column, ""),
            column,
            f"With no {column}, the category is wetlands.",
        )
        rows.set(column, rows.has(column, ""), "wetlands")
    codes, numbers = pd.factorize(frame["salinity"])
    words = frame["salinity_word"].cat
    names = [f"{number:.15g}" for number in numbers] + list(words.categories)
    frame["salinity"] = labels(
        np.where(codes < 0, len(numbers) + words.codes.to_numpy(np.int64), codes), names
    )
    low = np.array(
        [
            name == "fresh" or (name[:1].isdigit() and float(name) < 0.5)
            for name in frame["salinity"].cat.categories
        ],
        bool,
    )
    rows.tell(
        assume,
        "salinity",
        area & rows.has("activity", "nutrient_enrichment") & ~seagrass & low[frame["salinity"].cat.codes],
        "salinity",
        "The enrichment factors for CH4 and N2O were measured above 0.5 ppt, and "
        "are applied to fresh water too.",
    )


def _same_names(rows: _Rows, column: str) -> None:
    """`north` and `North` are one name."""
    text = rows.frame[column].cat
    first: dict[str, str] = {}
    names = [first.setdefault(name.casefold(), name) for name in text.categories]
    if others := [name for name, kept in zip(text.categories, names, strict=True) if name != kept]:
        where = rows.table.where(rows.has(column, *others), column)
        rows.findings.note(
            "spelling",
            where,
            f"{column.capitalize()} names that differ only in capitals were joined: {listed(others, 'and')}.",
        )
        rows.frame[column] = labels(text.codes.to_numpy(), names)


def _unit(measure: str, text: str) -> tuple[float, bool]:
    """The multiplier to the standard unit, and whether the value is per year."""
    standard, given = MEASURES[measure][0], units.parse(text)
    for yearly in (False, True):
        if (scale := units.scale(given, units.parse(f"{standard}/yr" if yearly else standard))) is not None:
            return scale, yearly
    raise units.UnitError(f"{quoted(text)} is not a unit of {measure}. Use {standard}, or another size of it")


def _amounts(rows: _Rows) -> None:
    """`amount` is each year's share of the value, in the standard unit."""
    frame = rows.frame
    scales: Floats = np.full(len(frame), np.nan)
    yearly = np.zeros(len(frame), bool)
    groups: Any = frame.groupby(["measure", "unit"], observed=True).indices
    for (measure, unit), positions in groups.items():
        try:
            scales[positions], yearly[positions] = _unit(measure, unit)
        except units.UnitError as error:
            rows.refuse(rows.has("measure", measure) & rows.has("unit", unit), "unit", f"{error}.")
    years = (frame["year_last"] - frame["year"] + 1).to_numpy()
    standing = rows.has("measure", "total_area") & ~rows.has("phase", "construction")
    frame["amount"] = frame["value"].to_numpy() * scales / np.where(yearly | standing, 1, years)
    assume, period = rows.findings.assume, years > 1
    rows.tell(
        rows.findings.warn,
        "unit",
        standing & yearly,
        "unit",
        "The unit is per year, but total_area is all the land under the activity. For "
        "land added each year, use new_area.",
    )
    rows.tell(
        assume,
        "period",
        period & ~yearly & ~standing,
        "value",
        "The value of a period is spread evenly over its years.",
    )
    rows.tell(
        assume,
        "period",
        period & (yearly | standing),
        "value",
        "A total area, or a value per year, holds for every year of its period.",
    )
    rows.tell(
        rows.findings.warn,
        "unit",
        (frame["uncertainty"] > 0).to_numpy() & (frame["uncertainty"] < 1).to_numpy(),
        "uncertainty",
        "This uncertainty is under 1%. The column is in percent: for ten percent enter 10, not 0.1.",
    )


def _chapter_codes(rows: _Rows) -> None:
    """EXT-D and EXT-I, given as the activity, also give the subtype."""
    for code, subtype, other in (("ext_d", "direct", "indirect"), ("ext_i", "indirect", "direct")):
        coded = rows.has("activity_spelling", code)
        rows.refuse(
            coded & rows.has("subtype", other), "subtype", f"the activity's code means {subtype} extraction."
        )
        rows.set("subtype", coded & rows.has("subtype", ""), subtype)


def clean_activities(table: Table, findings: Findings) -> Table:
    """The rows that are in order, with defaults filled in, `salinity` as text, and `amount`."""
    rows = _Rows(table, findings)
    for step in (_chapter_codes, _measures, _subtypes, _phases, _previous, _defaults, _amounts):
        step(rows)
    _same_names(rows, "region")
    _same_names(rows, "scenario")
    cleaned = Table(rows.frame, table.sheets)
    return cleaned.keep(~rows.wrong) if rows.wrong.any() else cleaned
