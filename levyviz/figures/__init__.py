"""One module for each figure, under the name that links use for it. No figure imports another.

A module reads from top to bottom as numbers, chart, caption, and ends in its `FIGURE`. A few add a
second figure, which shows a part of the first in another way.
"""
