"""Data that ships with Voicebuilder: phone sets, models and icons."""
