"""Figures, signs and abbreviations to the words that a person would say, in any language."""
