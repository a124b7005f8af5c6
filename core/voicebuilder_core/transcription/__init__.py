"""Text for recordings that have none: heard by a recogniser, or typed by the user."""
