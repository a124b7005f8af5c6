"""The Voicebuilder engine."""
