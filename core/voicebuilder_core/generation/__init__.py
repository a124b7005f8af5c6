"""Parameter trajectories from sequences of Gaussian states."""
