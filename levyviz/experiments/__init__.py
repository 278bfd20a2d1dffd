"""Monte Carlo experiments on top of `core`. Each runs in chunks whose results add up."""
