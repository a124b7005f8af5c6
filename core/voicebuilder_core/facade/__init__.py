"""The engine as the app and the commands see it, with a module for each thing that they do.

They import these modules and `voicebuilder_core` itself, and nothing else of the engine. A name is
offered in one place only. Unlike the public API, the facade may change with any release.
"""
