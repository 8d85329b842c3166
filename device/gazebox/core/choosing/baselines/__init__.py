"""The field's usual detectors, to compare with.

Neither kind of CCA has a rule for looking at nothing, so we add a threshold that lets a set share of rests
through. It was fitted with lamps at 13, 17 and 21 Hz. Lower ones sit in a stronger background, and are picked
more often at rest.
"""
