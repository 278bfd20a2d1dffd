"""The library in a notebook: a view's finished figures, and the page in a cell. The explorer is in explorer/."""
