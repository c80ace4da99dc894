"""Editions of the IPCC method as data, and the choice of a factor or rule for each stratum."""
