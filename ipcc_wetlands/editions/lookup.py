"""Factors and rules for all strata at once. Each is chosen once per kind of stratum, not per stratum."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..core.arrays import Bools, Floats, Ints, Texts, number_rows
from ..core.findings import InputError
from .defaults import ATTRIBUTES, UNKNOWN, Gap, SalinityBands, admits, choose_default
from .edition import Edition, Rule
from .factor import Factor
from .parameters import parameters

MOST_FACTORS = 4
EMPTY = -1  # a slot with no factor; a lower number stands for a `Gap`


@dataclass(frozen=True)
class Product:
    """For each stratum, the factors that multiply together: a row of indexes into `Factors.rows`."""

    factors: "Factors"
    slots: Ints

    @property
    def value(self) -> Floats:
        """The product in standard units; NaN where a factor is wanting."""
        values: Floats = np.append(self.factors.values, 1.0)[np.maximum(self.slots, EMPTY)].prod(axis=1)
        return np.where((self.slots < EMPTY).any(axis=1), np.nan, values)

    @property
    def is_empty(self) -> Bools:
        return np.asarray((self.slots == EMPTY).all(axis=1))

    @property
    def lacking(self) -> Ints:
        """How many of the factors neither the edition nor the country has."""
        lacks = [code for gap, code in self.factors.gaps.items() if gap.is_lack]
        count: Ints = np.isin(self.slots, lacks).sum(axis=1)
        return count

    def otherwise(self, other: "Product") -> "Product":
        """This product where the factors exist, else the other; or whichever lacks fewer."""
        return self.where(self.lacking <= other.lacking, other)

    def where(self, strata: Bools, other: "Product | None" = None) -> "Product":
        """This product in the chosen strata, and the other, or no factor, in the rest."""
        return replace(self, slots=np.where(strata[:, None], self.slots, other.slots if other else EMPTY))

    def national_naming(self, selector: str) -> Bools:
        """Where a factor is national and its row fills this selector. `any` asks for no selector."""
        named = [f.is_national and (selector == "any" or selector in f.applies) for f in self.factors.rows]
        ties = [code for gap, code in self.factors.gaps.items() if any(named[index] for index in gap.tie)]
        hits = np.array([*named, False])[np.maximum(self.slots, EMPTY)] | np.isin(self.slots, ties)
        return np.asarray(hits.any(axis=1))


def _specificity(factor: Factor) -> float:
    """One for each selector, and a little more for tropical_wet than for tropical."""
    return len(factor.applies) + 0.5 * ("_" in factor.applies.get("climate", ""))


class Factors:
    """An edition and a country's own factors, applied to a table of strata."""

    def __init__(self, edition: Edition, national: Sequence[Factor], strata: pd.DataFrame) -> None:
        self.edition, self.strata = edition, strata
        self.rows = (*edition.factors, *national)
        self.values = np.array([factor.standard for factor in self.rows])
        self.gaps: dict[Gap, int] = {}
        self._bands = SalinityBands(edition.factors)
        salinity = strata["salinity"].cat
        band = pd.factorize(np.array([str(self._bands.meanings(text)) for text in salinity.categories]))[0]
        self._kind, first = number_rows([*(strata[name] for name in ATTRIBUTES[:-1]), band[salinity.codes]])
        self._kinds = [
            dict(zip(ATTRIBUTES, row, strict=True)) for row in strata[list(ATTRIBUTES)].to_numpy()[first]
        ]
        self._chosen: dict[str, Ints] = {}

    def _code(self, choice: int | Gap) -> int:
        return self.gaps.setdefault(choice, EMPTY - 1 - len(self.gaps)) if isinstance(choice, Gap) else choice

    def gap(self, code: int) -> Gap:
        return list(self.gaps)[EMPTY - 1 - code]

    def _labels(self, name: str, broad_climate: bool) -> "pd.Series[str]":
        column = self.strata[name].astype(object)
        if name == "region":
            return column.str.casefold()
        if name == "climate" and broad_climate:
            return column.str.replace("_.*", "", regex=True)
        return column.where(column != "", UNKNOWN)

    def _with_national(self, chosen: Ints, rows: Sequence[int]) -> Ints:
        """The most specific national row wins over the default. Rows that narrow alike are matched together."""
        alike = defaultdict(list)
        for index in rows:
            alike[_specificity(self.rows[index]), tuple(self.rows[index].applies)].append(index)
        best = np.full(len(chosen), -1.0)
        for (rank, names), indexes in sorted(alike.items(), reverse=True):
            match = np.full(len(chosen), indexes[0])
            if names:
                keys = [[self.rows[index].applies[name].casefold() for index in indexes] for name in names]
                labels = [self._labels(name, broad_climate=rank % 1 == 0) for name in names]
                found = pd.MultiIndex.from_arrays(keys).get_indexer(pd.MultiIndex.from_arrays(labels))
                match = np.array([*indexes, EMPTY])[found]
            tied = (match != EMPTY) & (best == rank) & (chosen > EMPTY)
            for pair in np.unique(np.column_stack([chosen, match])[tied], axis=0).tolist():
                gap = Gap(self.rows[pair[0]].parameter, tie=tuple(pair))
                chosen = np.where(tied & (chosen == pair[0]) & (match == pair[1]), self._code(gap), chosen)
            wins = (match != EMPTY) & (best < rank)
            chosen, best = np.where(wins, match, chosen), np.where(wins, rank, best)
        return chosen

    def _choose(self, parameter: str) -> Ints:
        if parameter not in self._chosen:
            name = parameters()[parameter].name
            rows = {i: f for i, f in enumerate(self.rows) if f.parameter == name and not f.reference_only}
            defaults = {index: factor for index, factor in rows.items() if not factor.is_national}
            codes = [self._code(choose_default(name, defaults, kind, self._bands)) for kind in self._kinds]
            national = [index for index in rows if index not in defaults]
            self._chosen[parameter] = self._with_national(
                np.array(codes, dtype=np.int64)[self._kind], national
            )
        return self._chosen[parameter]

    def get(self, *names: str) -> Product:
        """The product of these parameters."""
        slots = np.full((len(self.strata), MOST_FACTORS), EMPTY)
        for position, name in enumerate(names):
            slots[:, position] = self._choose(name)
        return Product(self, slots)

    def rules(self, process: str, strata: Ints) -> Ints:
        """For each of these strata, the index in `edition.rules` of the last rule that fits."""
        rules = [(i, rule) for i, rule in enumerate(self.edition.rules) if process in rule.process.split("|")]
        chosen = np.zeros(len(self._kinds), dtype=np.int64)
        for kind in np.unique(self._kind[strata]).tolist():
            labels = self._kinds[kind]
            fits = [index for index, rule in rules if _fits(rule, labels)]
            if not fits:
                raise InputError(
                    f"no rule covers {process} for {labels['activity']} on "
                    f"{labels['ecosystem'] or 'any land'}.",
                    f"{self.edition.name}, rules.csv",
                )
            chosen[kind] = fits[-1]
        return chosen[self._kind[strata]]

    def treatments(self, process: str, product: Product, strata: Ints) -> tuple[Ints, Texts]:
        """These strata's rules, and their treatments once national factors have had their say."""
        rules = self.rules(process, strata)
        treatment = np.array([rule.treatment for rule in self.edition.rules], dtype=object)[rules]
        for index in np.unique(rules).tolist():
            if selector := self.edition.rules[index].national:
                treatment[(rules == index) & product.national_naming(selector)[strata]] = "estimate"
        return rules, treatment

    def is_estimated(self, process: str, product: Product, among: Bools) -> Bools:
        """Where, among the chosen strata, a process is computed rather than settled by a rule."""
        found = among.copy()
        found[among] = self.treatments(process, product, np.flatnonzero(among))[1] == "estimate"
        return found


def _fits(rule: Rule, labels: dict[str, str]) -> bool:
    return all(admits(getattr(rule, name), labels[name] or UNKNOWN) for name in ATTRIBUTES[:3])
