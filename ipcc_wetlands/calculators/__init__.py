"""One calculator per activity. Each says what is multiplied by what; the edition's rules say what applies.

Equation, table and section numbers in these modules are those of the Second Order Draft.
"""

from collections.abc import Callable

from ..editions.lookup import Factors
from ..land.land import Land
from ..ledger.journal import Journal
from . import (
    aquaculture,
    diversion,
    drainage,
    extraction,
    harvesting,
    nutrient_enrichment,
    other,
    restoration,
    salt_production,
)

CALCULATORS: dict[str, Callable[[Land, Factors, Journal], None]] = {
    "aquaculture": aquaculture.calculate,
    "salt_production": salt_production.calculate,
    "extraction": extraction.calculate,
    "harvesting": harvesting.calculate,
    "nutrient_enrichment": nutrient_enrichment.calculate,
    "diversion": diversion.calculate,
    "drainage": drainage.calculate,
    "restoration": restoration.calculate,
    "creation": restoration.calculate,
    "other": other.calculate,
}
