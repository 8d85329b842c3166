"""Judges the week from outside. Nothing here shares code with the box."""
