"""The plots of Cifuentes-Jara and Manrow Villalobos 2023 (doi:10.25573/serc.24294928, CC BY 4.0)."""

from pathlib import Path

import pandas as pd
import pytest
from field_support import said
from pytest import approx

from ipcc_wetlands import field

FOLDER = Path(__file__).resolve().parents[2].parent / "shared" / "data" / "panama"
pytestmark = pytest.mark.skipif(not FOLDER.is_dir(), reason="the Panama data set is not beside this checkout")
FILES = [FOLDER / "plants.csv", FOLDER / "depthseries.csv"]
COLUMNS = {
    "site_id": "stratum",
    "plot_radius": "plot_radius_m",
    "diameter": "dbh_cm",
    "alive_or_dead": "status",
    "height": "height_m",
    "carbon_conversion_factor": "carbon_fraction",
    "depth_min": "top_cm",
    "depth_max": "bottom_cm",
    "dry_bulk_density": "bulk_density",
    "percent_carbon": "carbon_percent",
}
AUTHORS = pd.DataFrame(
    [
        ("Rhizophora mangle", "rhizophora_mangle_florida", 0.4752),
        ("Rhizophora racemosa", "rhizophora_guiana", 0.5),
        ("Pelliciera rhizophorae", "komiyama", 0.4669),
        ("Mora oleifera", "chave_mangrove", 0.5),
    ],
    columns=["species", "equation", "root_carbon_fraction"],
)


@pytest.fixture(scope="module")
def result():
    return field.survey([*FILES, AUTHORS], columns=COLUMNS, constants={"decay_2_remaining": 0.8})


@pytest.fixture(scope="module")
def plants():
    return pd.read_csv(FILES[0])


@pytest.fixture(scope="module")
def published():
    return pd.read_csv(FOLDER / "plots.csv", dtype={"plot_id": str}).set_index(["site_id", "plot_id"])


def by_plot(result, component):
    return result.plots[result.plots["component"] == component].set_index(["stratum", "plot"])[
        "carbon_t_per_ha"
    ]


def test_roots_of_every_tree(result, plants):
    assert len(result.trees) == 578
    assert result.trees["roots_kg"].tolist() == approx(plants["plant_BGB_kg"].tolist(), abs=1e-5)


def test_mass_of_the_two_main_species_live_and_dead(result, plants):
    main = plants["species"].isin(["Rhizophora mangle", "Pelliciera rhizophorae"])
    assert main.sum() == 564
    assert result.trees["aboveground_kg"][main].tolist() == approx(
        plants["plant_AGB_kg"][main].tolist(), abs=1e-5
    )


def test_every_soil_layer(result):
    layers = pd.read_csv(FILES[1])
    assert len(result.layers) == 311
    assert result.layers["carbon_t_per_ha"].tolist() == approx(layers["soil_carbon"].tolist(), rel=3e-5)


def test_batipa_plot_1(result):
    found = [by_plot(result, name)["Batipa", "1"] for name in ("live_trees", "tree_roots", "soil_1m")]
    assert found == approx([20.747, 22.463, 241.567], abs=1e-3)


def test_roots_of_every_plot_without_saplings(result, published):
    """The authors' figure holds the roots of dead trees too."""
    roots = by_plot(result, "tree_roots") + by_plot(result, "dead_tree_roots")
    assert len(roots) == 54
    big = result.trees[result.trees["plot_area_m2"] > 100].groupby(["stratum", "plot"], observed=True)
    found = big["roots_t_c_per_ha"].sum()
    assert found.tolist() == approx(published["BGC_trees"][found.index].tolist(), abs=1e-4)
    assert roots["Batipa"].tolist() == approx(published["BGC_trees"]["Batipa"].tolist(), abs=1e-4)


def test_the_authors_saplings_are_four_times_too_high(result, plants):
    saplings = plants["plot_radius"] == 2
    ours = result.trees["aboveground_t_c_per_ha"][saplings] * 4
    assert ours.tolist() == approx(plants["plant_aboveground_carbon"][saplings].tolist(), abs=1e-4)


def test_soil_of_every_core_that_reaches_1_m(result, published):
    soil = by_plot(result, "soil_1m")
    assert (len(soil), len(by_plot(result, "soil_full"))) == (60, 66)
    assert soil.tolist() == approx(published["soil_carbon_100cm"][soil.index].tolist(), rel=2e-5)
    assert "cells F64, F71, F303, F306, F309 and F312" in said(result, "short core")


def test_a_bulk_density_of_0_is_flagged(result):
    assert "depthseries.csv, cell I306" in said(result, "slip")


def test_the_general_equation_gives_3_4_times_the_authors_mass(result, plants):
    general = field.published_equation("komiyama").mass(
        dbh_cm=plants["diameter"], wood_density=plants["wood_density"]
    )
    assert general.sum() / plants["plant_AGB_kg"].sum() == approx(3.4, abs=0.05)
    live = plants["alive_or_dead"] == "alive"  # the authors reduce dead trees, so this is like for like
    assert general[live].sum() / plants["plant_AGB_kg"][live].sum() == approx(3.2, abs=0.05)
    # The report compares live trees only, which the default run must confirm.
    reported = result.alternatives.set_index("equation")["carbon_t_per_ha"]["komiyama"]
    assert reported == approx(by_plot(field.survey(FILES[0], columns=COLUMNS), "live_trees").mean())
