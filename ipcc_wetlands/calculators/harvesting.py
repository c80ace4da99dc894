"""Harvesting (section 4.2.3.2): clearing by area, and selective cutting of mangroves by volume."""

from ..editions.lookup import Factors
from ..editions.stocks import PLANTS, SOIL
from ..land.land import Land
from ..ledger.journal import Journal
from .losses import lose_plants
from .wood import harvest_wood


def calculate(land: Land, factors: Factors, journal: Journal) -> None:
    cleared, selective = land.without(subtype="selective"), land.where(subtype="selective")
    lose_plants(cleared, factors, journal)  # dead matter stays (section 4.2.2.2)

    harvest_wood(selective.where(ecosystem=("mangrove", "")), factors, journal)
    for pool in PLANTS:
        journal.post("plants", pool, selective.where(ecosystem=("tidal_marsh", "seagrass")).area())

    # Table 4.18: area x EF_HARV, every year.
    journal.post("cleared_soil", SOIL, land.area(), factors.get("clearing_emission"))
