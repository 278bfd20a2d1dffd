// Programs to copy.
