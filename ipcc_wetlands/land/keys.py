"""Why a series has no number in a year. A key's code is its place in KEYS; 0 is no key."""

ENTERED = ("NO", "NE", "NA", "IE", "C", "FX")
KEYS = (
    ("", ""),
    *((key, f"Entered as {key} in the activity data.") for key in ENTERED),
    ("NE", "The activity data do not cover this year. Add data for it, or fill it with --extend."),
    ("NE", "Ponds are in use, but their region has no production or feed_nitrogen."),
    ("NE", "Wood is taken, but the stratum has no total_area on which it could regrow."),
    ("NE", "Mangroves are harvested selectively, but the stratum has no wood_removal or fuelwood."),
)
NOT_OCCURRING = 1
NOT_COVERED, NO_PRODUCTION, NO_REGROWTH_AREA, NO_WOOD = range(len(ENTERED) + 1, len(KEYS))
