"""The desktop app. Importing it loads nothing of Qt, so that `launch` can say what is missing."""
