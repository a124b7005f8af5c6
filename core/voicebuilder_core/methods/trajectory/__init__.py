"""The trajectory HMM (Zen, Tokuda and Kitamura 2004)."""
