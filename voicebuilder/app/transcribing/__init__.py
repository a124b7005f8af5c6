"""Writing down what is said in recordings that have no text."""
