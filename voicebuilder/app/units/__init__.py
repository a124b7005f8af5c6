"""The Unit selection page: MUSE's progress, the weights, and the units of any sentence."""
