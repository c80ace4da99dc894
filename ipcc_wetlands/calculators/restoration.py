"""Restoration and creation (sections 4.2.3.6 and 4.2.4.4). What still stands does not grow again."""

import numpy as np

from ..core.arrays import Bools, Floats, ratio
from ..editions.lookup import Factors
from ..editions.stocks import DEAD_MATTER, PLANTS, SOIL, carbon_in, stock
from ..land.land import Land
from ..ledger.journal import Journal


def _grow_mangroves(land: Land, factors: Factors, journal: Journal) -> None:
    """Area x the growth of Table 4.5, roots by R, until the stock of Table 4.4 is reached."""
    for pool in PLANTS:
        growth, mature = carbon_in(factors, pool, "biomass_growth"), stock(factors, pool)
        years = ratio(land.each(mature), land.each(growth), otherwise=np.inf)
        area = land.area(~land.parcels.has_plants, years=years)
        journal.post("plants", pool, area, growth, timing=[mature], removal=True)


def _regain_in_steps(
    land: Land, factors: Factors, journal: Journal, process: str, pools: tuple[str, ...], bare: Bools
) -> None:
    """Each year of the transition, an equal part of the area regains its whole stock."""
    transition = factors.get("transition_years")
    steps = np.fmax(land.each(transition), 1)
    area = land.area(bare / steps, years=steps, unit="ha/yr")
    for pool in pools:
        journal.post(process, pool, area, stock(factors, pool), timing=[transition], removal=True)


def _gain_soil(land: Land, factors: Factors, journal: Journal) -> None:
    """Eq. 4.4: A x EF_RES. One edition waits out the transition first; another stops at the natural stock."""
    gain, options = factors.get("soil_accumulation"), factors.edition.options
    wait: Floats
    years: Floats
    wait, years, timing = np.zeros(len(land.parcels)), np.full(len(land.parcels), np.inf), []
    if options["soil_removal_waits"]:
        timing.append(factors.get("transition_years"))
        wait = land.each(timing[-1])
    if options["soil_removal_stops"]:
        timing.append(stock(factors, SOIL))
        years = ratio(land.each(timing[-1]), land.each(gain), otherwise=np.inf)
    journal.post(
        "restored_soil", SOIL, land.area(from_age=wait, years=years), gain, timing=timing, removal=True
    )


def calculate(land: Land, factors: Factors, journal: Journal) -> None:
    _grow_mangroves(land.where(ecosystem="mangrove"), factors, journal)
    herbs = land.without(ecosystem="mangrove")
    _regain_in_steps(herbs, factors, journal, "plants", PLANTS, ~herbs.parcels.has_plants)
    _regain_in_steps(land, factors, journal, "dead_matter", DEAD_MATTER, ~land.parcels.has_dead_matter)
    _gain_soil(land, factors, journal)

    # Table 4.26: area x the CH4 of rewetted land, from the first year on.
    journal.post("rewetting_ch4", "CH4", land.area(), factors.get("rewetting_ch4"))
