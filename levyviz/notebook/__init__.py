"""The library in a notebook: a view's finished figures, and the live dashboard in a cell."""
