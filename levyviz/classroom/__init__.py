"""The live class, free of Panel: where the lecturer is, the votes, and the paths that students draw."""
