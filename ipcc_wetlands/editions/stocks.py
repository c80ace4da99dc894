"""How the carbon of each pool is built from the parameters."""

from .lookup import Factors, Product

ABOVE, BELOW = "aboveground_biomass", "belowground_biomass"
DEAD_WOOD, LITTER, SOIL = "dead_wood", "litter", "soil"
PLANTS, DEAD_MATTER = (ABOVE, BELOW), (DEAD_WOOD, LITTER)
POOLS = (*PLANTS, *DEAD_MATTER, SOIL)


def carbon_in(factors: Factors, pool: str, *dry_matter: str) -> Product:
    """The carbon in above-ground dry matter, or in the roots that go with it (dry matter x R)."""
    if pool == ABOVE:
        return factors.get(*dry_matter, "carbon_fraction")
    roots = factors.get(*dry_matter, "root_shoot_ratio", "root_carbon_fraction")
    return roots.where(
        factors.get("root_carbon_fraction").lacking == 0,
        factors.get(*dry_matter, "root_shoot_ratio", "carbon_fraction"),
    )


def stock(factors: Factors, pool: str) -> Product:
    """A mature stand's carbon in t C/ha. A stock given as carbon goes before one built from dry matter."""
    if pool not in PLANTS:
        return factors.get(f"{pool}_carbon")
    as_carbon = factors.get("aboveground_carbon")
    if pool == BELOW:
        as_carbon = factors.get("belowground_carbon").otherwise(
            factors.get("aboveground_carbon", "root_shoot_ratio")
        )
    return as_carbon.otherwise(carbon_in(factors, pool, "aboveground_biomass"))
