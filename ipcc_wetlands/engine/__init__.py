"""Runs the stages in order, from checked inputs to the ledger."""
