"""Charts as plain records of arrays, and their rendering as HoloViews elements or as slides. No widgets."""
