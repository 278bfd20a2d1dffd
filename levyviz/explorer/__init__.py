"""The views as ordinary Panel widgets and HoloViews plots, for notebooks and for other people's Panel apps.

`viewer.py` has the public class. Importing it loads Panel, so `levyviz.Explorer` imports it only on first use.
"""
