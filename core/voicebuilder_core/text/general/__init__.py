"""Every language but American English: through eSpeak NG, a lexicon, or letters as phones."""
