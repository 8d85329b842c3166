"""Menus of keys, which are loaded only by a box that has one.

A look that finds nothing does not show that the gaze has moved, since many true looks find nothing. Only a
pick of another place shows it. So whatever follows in the place that was just picked must be harmless,
however long the gaze stays there.
"""
