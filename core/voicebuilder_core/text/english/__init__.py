"""The American English front end."""
