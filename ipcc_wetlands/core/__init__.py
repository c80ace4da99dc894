"""What every stage needs: findings, units, limits, shipped data. Imports nothing else of the package."""
