"""Hidden semi-Markov models: alignment, context clustering and training."""
