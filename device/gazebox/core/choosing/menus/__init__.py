"""Menus of keys, which are loaded only by a box that has one. docs/menus.md gives the reasons."""
