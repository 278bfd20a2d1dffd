"""A user's own equation: how to state it, how to solve it, and how to plan the cheapest run."""
