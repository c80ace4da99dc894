"""Diversion of water or sediment (section 4.2.3.4): the vegetation drowns and the soil stays."""

from ..editions.lookup import Factors
from ..editions.stocks import SOIL
from ..land.land import Land
from ..ledger.journal import Journal
from .losses import lose_dead_matter, lose_plants


def calculate(land: Land, factors: Factors, journal: Journal) -> None:
    lose_plants(land, factors, journal)
    lose_dead_matter(land, factors, journal)
    journal.post("diverted_soil", SOIL, land.area(), factors.get("diversion_emission"))
