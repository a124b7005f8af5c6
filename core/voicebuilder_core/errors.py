"""The engine's errors. Each message names the place, the cause and the way out."""


class VoicebuilderError(Exception):
    """Root of every error that a user can cause and mend."""


class CorpusError(VoicebuilderError):
    """Recordings or transcripts that cannot be used."""


class TextError(VoicebuilderError):
    """Text, markup or labels that cannot be spoken."""


class FileFormatError(VoicebuilderError):
    """A voice or project file that is missing, damaged, or from a newer version."""


class ProjectError(VoicebuilderError):
    """A project folder or output file that cannot be used."""


class SettingsError(VoicebuilderError):
    """A setting outside its range."""


class Cancelled(VoicebuilderError):
    """The user stopped the work. What was finished is kept."""
