"""Extraction (section 4.2.3.1): dredging, ports and filling, which are a pond's construction and no more."""

from ..editions.lookup import Factors
from ..land.land import Land
from ..ledger.journal import Journal
from .losses import excavate


def calculate(land: Land, factors: Factors, journal: Journal) -> None:
    excavate(land, factors, journal)
