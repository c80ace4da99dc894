"""Field plots to carbon stocks, and from those to national factors for the inventory."""

from .allometry import Equation
from .change import stock_change
from .fitting import fit_equation
from .formulas import (
    bulk_density,
    carbon_from_loss_on_ignition,
    crown_area,
    diameter_from_girth,
    dry_mass,
    frustum_volume,
    line_intersect_volume,
    quadratic_mean_diameter,
    soil_carbon,
    tonnes_per_hectare,
    top_diameter,
)
from .landscape import landscape_change
from .reference import published_equation
from .result import Result
from .rotation import exponential_time_average, linear_time_average, time_averages
from .sampling import (
    Estimate,
    area_total,
    mean_of_plots,
    plots_needed,
    plots_needed_in_strata,
    sum_of_estimates,
)
from .stocks import Survey, survey

__all__ = [
    "Equation",
    "Estimate",
    "Result",
    "Survey",
    "area_total",
    "bulk_density",
    "carbon_from_loss_on_ignition",
    "crown_area",
    "diameter_from_girth",
    "dry_mass",
    "exponential_time_average",
    "fit_equation",
    "frustum_volume",
    "landscape_change",
    "line_intersect_volume",
    "linear_time_average",
    "mean_of_plots",
    "plots_needed",
    "plots_needed_in_strata",
    "published_equation",
    "quadratic_mean_diameter",
    "soil_carbon",
    "stock_change",
    "sum_of_estimates",
    "survey",
    "time_averages",
    "tonnes_per_hectare",
    "top_diameter",
]
