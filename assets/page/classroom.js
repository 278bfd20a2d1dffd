// The live class.
