"""All quality checks of a run: those on the activity data, and here those on factors and results."""

import math

import numpy as np

from ..core import progress
from ..core.findings import Findings, listed
from ..engine.run import Run
from ..ledger.totals import totals
from ..tables.inputs import NATIONAL_FACTORS
from .completeness import omissions
from .data_checks import DATA_CHECKS
from .national import replacements

SIGNIFICANT = 0.25
FAR = 3  # times, for a default with neither range nor interval


def _national_factors(run: Run, findings: Findings) -> None:
    used = {run.factors.rows[index].id for index in run.applied if run.factors.rows[index].is_national}
    if idle := [int(factor.id) for factor in run.inputs.national if factor.id not in used]:
        findings.warn(
            "unused factor",
            run.inputs.entered[NATIONAL_FACTORS].where(idle, "value"),
            "This national factor matches nothing in the run and changes no "
            "figure. Check its region and other "
            "labels; a more specific row, or a rule of the edition, may also go before it.",
        )
    for index, series in run.applied.items():
        factor = run.factors.rows[index]
        ecosystems = (
            sorted(set(run.strata.series["ecosystem"].iloc[series]) - {""}) if factor.is_national else []
        )
        if len(ecosystems) > 1 and factor.parameter.endswith(("carbon", "biomass", "ratio", "accumulation")):
            findings.warn(
                "broad factor",
                factor.row,
                f"This {factor.parameter} is applied to {listed(ecosystems, 'and')} alike. "
                "If it was measured in one of them, fill in ecosystem.",
            )
    for replaced in replacements(run):
        if not replaced.defaults:
            continue
        factor, (what, low, high) = replaced.national, replaced.expected
        if math.isnan(low):
            what, low, high = (
                f"value by more than {FAR} times",
                replaced.default / FAR,
                replaced.default * FAR,
            )
        if factor.value < low or factor.value > high:
            ends = f"{low:.4g} to {high:.4g}" if high > 0 else f"from {low:.4g}"
            findings.warn(
                "factor outside range",
                factor.row,
                f"The national {factor.parameter}, {factor.value:g} {factor.unit}, is "
                f"outside the default's {what} "
                f"({ends if replaced.default else 'the default is 0'}; {replaced.citation}). Check "
                "the unit, and be ready to justify it.",
            )


def _completeness(run: Run, findings: Findings) -> None:
    missing = omissions(run)
    for row in missing[missing["notation"] == "NE"].to_dict("records"):
        land = (
            ""
            if math.isnan(row["area_ha"])
            else f", on up to {round(row['area_ha'], 0 if row['area_ha'] > 100 else 3):,.12g} ha"
        )
        findings.note(
            "not estimated",
            run.strata.where(row["series"], None),
            f"NE for {row['activity']} ({row['parts']}){land}. {row['reason']}",
        )


def _significant(run: Run, findings: Findings) -> None:
    parts = totals(run.ledger, ["year", "activity", "gas"]).dropna(subset="co2e_t")
    parts = parts[parts["year"] == parts["year"].max()]
    size = parts["co2e_t"].abs().to_numpy()
    for index in np.flatnonzero((size >= SIGNIFICANT * size.sum()) & (size > 0)).tolist():
        row = parts.iloc[index]
        findings.note(
            "significant",
            run.strata.where(run.land.series.of(activity=row["activity"]), None),
            f"{row['gas']} from {row['activity']} is {size[index] / size.sum():.0%} of the "
            f"absolute total in {row['year']}, "
            "which makes it a significant subcategory (note to Figure 4.1). If the category "
            "is key, use national factors for it.",
        )


def review(run: Run) -> Findings:
    """What the run itself found, with the findings of every check."""
    progress.step("Checking quality")
    findings = Findings(run.findings)
    if run.edition.is_altered:
        findings.warn(
            "edition",
            "",
            f"This edition is called {run.edition.name}, but it is not the shipped "
            "one. Give it a name of its own, "
            "so that its values are not cited as the IPCC's.",
        )
    for check in (*DATA_CHECKS, _national_factors, _completeness, _significant):
        check(run, findings)
    return findings
