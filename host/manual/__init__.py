"""Writes the manual's references from the code, and builds its site. It is not installed."""
