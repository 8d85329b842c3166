"""Turns communication boards in Open Board Format (.obf, .obz) into a box's menus."""
