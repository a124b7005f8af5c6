"""Train the tagger and the classifier of homographs. `__main__` says what that needs."""
