"""Nutrient enrichment (sections 4.2.3.3 and 4.2.4.3)."""

from ..editions.lookup import Factors
from ..editions.stocks import PLANTS, SOIL
from ..land.land import Land
from ..ledger.journal import Journal
from .losses import lose_plants


def calculate(land: Land, factors: Factors, journal: Journal) -> None:
    # Table 4.2: seagrass dies in the first year. For mangrove and marsh the change is not known.
    lose_plants(land.where(ecosystem="seagrass"), factors, journal)
    for pool in PLANTS:
        journal.post("plants", pool, land.without(ecosystem="seagrass").area())

    # Area x the yearly factors of Tables 4.19, 4.24 and 4.25.
    area = land.area()
    journal.post("enriched_soil", SOIL, area, factors.get("enrichment_emission"))
    journal.post("enrichment_ch4", "CH4", area, factors.get("enrichment_ch4"))
    journal.post("enrichment_n2o", "N2O", area, factors.get("enrichment_n2o"))

    # 2006 Guidelines Vol. 4, Eq. 11.10: nitrogen x the fraction leached x the estuary's part of the factor.
    nitrogen = land.amount("effluent_nitrogen")
    journal.post("effluent_n2o", "N2O", nitrogen, factors.get("leaching_fraction", "effluent_n2o"))
