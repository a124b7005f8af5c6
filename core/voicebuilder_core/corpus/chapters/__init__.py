"""Finding a text in a long recording of it, with no model of the speaker or the language."""
