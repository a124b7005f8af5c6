"""Blind listening tests: shuffled pairs, and what the answers prove."""
