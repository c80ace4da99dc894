"""Other activities (section 4.2.3.7): the chapter has no defaults, so only a national factor gives a number."""

from ..editions.lookup import Factors
from ..editions.stocks import DEAD_MATTER, PLANTS, SOIL
from ..land.land import Land
from ..ledger.journal import Journal


def calculate(land: Land, factors: Factors, journal: Journal) -> None:
    area = land.area()
    for process, parts in (("plants", PLANTS), ("dead_matter", DEAD_MATTER), ("other_gases", ("CH4", "N2O"))):
        for what in parts:
            journal.post(process, what, area)
    journal.post("other_soil", SOIL, area, factors.get("other_soil_emission"))
