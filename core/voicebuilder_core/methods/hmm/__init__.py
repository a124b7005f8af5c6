"""Speech from the HMM as it is, with global variance (Toda and Tokuda 2005)."""
