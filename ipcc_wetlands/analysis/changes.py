"""What differs between the inputs of two runs, or between two editions."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..editions.defaults import ATTRIBUTES
from ..editions.edition import Edition
from ..editions.factor import Factor
from ..editions.lookup import EMPTY, Factors
from ..engine.run import Run
from ..land.strata import SERIES_LABELS
from ..reading.table import Table
from ..tables.activities import MEASURES
from ..tables.inputs import PROXIES
from ..tables.origins import references
from ..tables.settings import span

_SILENT = {"fraction": "1.0", "land_from": "wetlands", "land_to": "wetlands"}


def _joined(texts: Any) -> str:
    return " ".join(sorted(set(texts) - {""}))


def _entries(table: Table, names: Sequence[str], amount: str) -> pd.DataFrame:
    """By series and period: the amount, the other entries that bear on the result, and the cells."""
    frame = table.frame
    words = [frame[name].astype(str).replace(_SILENT.get(name, ""), "").tolist() for name in names]
    named = ("salinity", "fraction", "previous_activity", "land_from", "land_to")
    series = [
        ", ".join(f"{n} {w}" if n in named else w for n, w in zip(names, row, strict=True) if w)
        for row in zip(*words, strict=True)
    ]
    extras = [name for name in ("value_word", "start_year", "gap_fill", "fill_from") if name in frame]
    details = (
        [
            " ".join(
                word if name == "value_word" else f"{name} {word}".removesuffix(".0")
                for name, word in zip(extras, row, strict=True)
                if word and word == word
            )
            for row in frame[extras].to_numpy(object).tolist()
        ]
        if extras
        else ""
    )
    rows = pd.DataFrame(
        {
            "series": series,
            "years": [
                span(range(int(a), int(b) + 1))
                for a, b in zip(frame["year"], frame["year_last"], strict=True)
            ],
            "unit": [MEASURES[measure][0] for measure in frame["measure"]] if "measure" in frame else "",
            "amount": frame[amount],
            "detail": details,
            "cell": references(table),
        }
    )
    groups = rows.groupby(["series", "years", "unit"])
    found = groups[["detail", "cell"]].agg(_joined)
    return found.assign(amount=groups["amount"].sum(min_count=1))


def changed_cells(previous: Run, latest: Run) -> pd.DataFrame:
    """series, years, unit, change, and the amount (a year's), detail and cell of each side."""
    sides = []
    for run in (previous, latest):
        proxies = run.inputs.entered.get(PROXIES)
        parts = [
            _entries(run.strata.rows, SERIES_LABELS, "amount"),
            *([_entries(proxies, ["series"], "value")] if proxies else []),
        ]
        sides.append(pd.concat(parts))
    both = sides[0].add_suffix("_previous").join(sides[1].add_suffix("_latest"), how="outer")
    same = np.isclose(both["amount_previous"], both["amount_latest"], rtol=1e-12, atol=0, equal_nan=True)
    both = both[~same | (both["detail_previous"] != both["detail_latest"]).to_numpy()]
    change = np.select(
        [both["cell_previous"].isna(), both["cell_latest"].isna()], ["added", "removed"], "changed"
    )
    return both.assign(change=change).reset_index()


def _pairs(run: Run, other: Run) -> Iterator[tuple[Factor, Factor | None]]:
    """Each factor that a run used, with what the other run's edition and country give for the same land."""
    theirs = Factors(other.edition, other.inputs.national, run.strata.frame)
    for index, series in run.applied.items():
        factor = run.factors.rows[index]
        for code in np.unique(theirs.get(factor.parameter).slots[run.strata.of_series[series], 0]).tolist():
            yield factor, theirs.rows[code] if code > EMPTY else None


def _differing(
    pairs: Sequence[tuple[Factor | None, Factor | None]], intervals: bool
) -> list[tuple[Factor | None, Factor | None]]:
    def figures(factor: Factor) -> list[float]:
        return [
            end * factor.scale for end in (factor.value, *((factor.low, factor.high) if intervals else ()))
        ]

    found = {}
    for old, new in pairs:
        if not (old and new and np.allclose(figures(old), figures(new), rtol=1e-12, atol=0, equal_nan=True)):
            either = new or old
            assert either is not None
            found[either.parameter, str(old), str(new)] = old, new
    return [found[key] for key in sorted(found)]


def changed_factors(previous: Run, latest: Run) -> list[tuple[Factor | None, Factor | None]]:
    """The previous and the latest factor, wherever one that was used has another value or none."""
    return _differing(
        [*_pairs(previous, latest), *((old, new) for new, old in _pairs(latest, previous))], False
    )


def changed_options(previous: Edition, latest: Edition) -> list[tuple[str, bool, bool]]:
    return [
        (name, value, latest.options[name])
        for name, value in previous.options.items()
        if value != latest.options[name]
    ]


def _probes(factors: Sequence[Factor]) -> pd.DataFrame:
    """A stratum of every kind that tells these factors apart."""
    words: dict[str, set[str]] = {name: set() for name in ATTRIBUTES}
    for factor in factors:
        for name, selector in factor.applies.items():
            words[name] |= set(selector.replace("unknown", "").split("|"))
    cuts = [float(cut) for text in words["salinity"] for cut in text.lstrip("<>=").split("-") if cut]
    words["salinity"] = {f"{max(cut + step, 0):g}" for cut in cuts for step in (-0.01, 0, 0.01)}
    words["climate"] = {
        word + end
        for word in words["climate"]
        for end in {"tropical": ("_wet", "_dry"), "subtropical": ("_moist", "_dry")}.get(word, ("",))
    }
    index = pd.MultiIndex.from_product([sorted(found or {""}) for found in words.values()], names=ATTRIBUTES)
    return index.to_frame(index=False).astype("category")


def edition_differences(first: Edition, second: Edition) -> list[tuple[Factor | None, Factor | None]]:
    """The factors of two editions that apply to the same land and differ in value or interval."""
    pairs: list[tuple[Factor | None, Factor | None]] = []
    everything = [
        f for f in (*first.factors, *second.factors) if not f.reference_only and not math.isnan(f.value)
    ]
    for parameter in dict.fromkeys(factor.parameter for factor in everything):
        strata = _probes([factor for factor in everything if factor.parameter == parameter])
        codes = np.column_stack(
            [Factors(edition, (), strata).get(parameter).slots[:, 0] for edition in (first, second)]
        )
        for old, new in np.unique(np.maximum(codes, EMPTY), axis=0).tolist():
            if max(old, new) > EMPTY:
                pairs.append(
                    (
                        first.factors[old] if old > EMPTY else None,
                        second.factors[new] if new > EMPTY else None,
                    )
                )
    return _differing(pairs, True)
