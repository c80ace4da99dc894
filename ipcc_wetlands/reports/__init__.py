"""Workbooks, pages and exports. They lay results out and compute no emission."""
