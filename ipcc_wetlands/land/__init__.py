"""From input rows to strata, to series by year, to parcels of land with an age."""
