"""Unit selection with minimum unit selection error training (Ling and Wang 2008)."""
