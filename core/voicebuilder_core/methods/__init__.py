"""The ways to make speech: their one interface, its registry, and a package for each."""
