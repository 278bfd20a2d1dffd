"""One module for each figure, or for a few that show the same numbers. No such module imports another.

A module reads from top to bottom as numbers, chart, caption, and then the function under `@figure` that joins them.
"""
