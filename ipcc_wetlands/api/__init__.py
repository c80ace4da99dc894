"""The public functions. `ipcc_wetlands.__all__` says which are a promise."""
