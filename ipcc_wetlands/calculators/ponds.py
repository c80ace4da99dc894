"""The three phases that aquaculture and salt production share (section 4.2.3.1)."""

from ..editions.lookup import Factors
from ..editions.stocks import SOIL
from ..land.land import Land
from ..ledger.journal import Journal
from .losses import excavate


def ponds(land: Land, factors: Factors, journal: Journal) -> None:
    """Eq. 4.2: A_CONSTR x P x EF_CONSTR + A_USE x P x EF_USE + A_ABAN x P x EF_ABAN, and CH4 from the water."""
    excavate(land, factors, journal, phase="construction")
    for phase, area, process, parameter in (
        ("use", land.in_use(land.fraction), "use_soil", "use_emission"),
        ("abandonment", land.abandoned(land.fraction), "abandoned_soil", "abandonment_emission"),
    ):
        journal.post(process, SOIL, area, factors.get(parameter), timing=[land.pond_lifetime], phase=phase)
        journal.post(
            "pond_ch4", "CH4", area, factors.get("pond_ch4"), timing=[land.pond_lifetime], phase=phase
        )
