"""The losses in the year that an activity starts. What an earlier activity took is not lost again."""

import numpy as np

from ..core.arrays import ratio
from ..editions.lookup import Factors
from ..editions.stocks import DEAD_MATTER, PLANTS, SOIL, stock
from ..land.land import Land
from ..ledger.journal import Journal


def lose_plants(land: Land, factors: Factors, journal: Journal, phase: str = "") -> None:
    """Table 4.2: new area x the carbon in plants, above and below ground."""
    area = land.new_area(land.parcels.has_plants)
    for pool in PLANTS:
        journal.post("plants", pool, area, stock(factors, pool), phase=phase)


def lose_dead_matter(land: Land, factors: Factors, journal: Journal, phase: str = "") -> None:
    """Table 4.12: new area x the carbon in dead wood and litter."""
    area = land.new_area(land.parcels.has_dead_matter)
    for pool in DEAD_MATTER:
        journal.post("dead_matter", pool, area, stock(factors, pool), phase=phase)


def excavate(land: Land, factors: Factors, journal: Journal, phase: str = "") -> None:
    """Plants, dead matter, and the first term of Eq. 4.2: A x P x EF_CONSTR."""
    lose_plants(land, factors, journal, phase)
    lose_dead_matter(land, factors, journal, phase)
    gone = np.nan_to_num(ratio(land.parcels.soil_lost, land.each(stock(factors, SOIL))))
    area = land.new_area(land.fraction * np.where(gone > 1 - 1e-12, 0, 1 - gone))
    journal.post("excavated_soil", SOIL, area, factors.get("soil_carbon", "oxidised_fraction"), phase=phase)
