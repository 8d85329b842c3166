"""Menus that a screen flickers: their own calibration, and phase by the screen's report. Not for a Pico."""
