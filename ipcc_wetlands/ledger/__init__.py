"""The ledger: a line for each year, stratum, pool and gas. Everything after it is a view of it."""
