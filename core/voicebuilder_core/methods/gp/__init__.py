"""Gaussian-process speech synthesis (Koriyama and Kobayashi 2015)."""
