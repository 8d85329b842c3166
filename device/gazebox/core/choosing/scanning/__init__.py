"""Choosing with no flicker. It is loaded only by a box that scans."""
