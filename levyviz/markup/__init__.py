"""TeX, Markdown and templates, turned into safe HTML."""
