"""Drainage (section 4.2.3.5)."""

import numpy as np

from ..core.arrays import ratio
from ..editions.lookup import Factors
from ..editions.stocks import SOIL
from ..land.land import Land
from ..ledger.journal import Journal
from .losses import lose_dead_matter, lose_plants


def calculate(land: Land, factors: Factors, journal: Journal) -> None:
    # Tables 4.2 and 4.12: dead matter oxidises at once, and so do the plants if they are cleared.
    lose_plants(land.where(subtype="cleared"), factors, journal)
    lose_dead_matter(land, factors, journal)

    # Eq. 4.3: A x EF_DR x F_PD, every year until the stock of Table 4.15 or 4.16 is gone.
    emission, stock = factors.get("drainage_emission"), factors.get("soil_carbon")
    years = ratio(land.each(stock), land.each(emission), otherwise=np.inf)
    journal.post("drained_soil", SOIL, land.area(land.fraction, years=years), emission, timing=[stock])
