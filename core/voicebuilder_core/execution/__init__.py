"""How long work runs: progress, cancellation, threads and compiled kernels."""
