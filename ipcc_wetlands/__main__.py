"""`python -m ipcc_wetlands` is the `ipcc-wetlands` command."""

from .cli import main

main()
