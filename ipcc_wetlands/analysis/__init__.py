"""Views of the ledger: uncertainty, checks, comparisons. None of them computes an emission again."""
