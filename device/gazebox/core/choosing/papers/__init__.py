"""The detectors of the four published systems, as their papers describe them.

They are there to be compared with. Each module says how we read what its paper leaves open. All read the
box's own filtered signal, and take densities in µV²/Hz at the exact frequency. The papers call 2f the first
harmonic; here three harmonics are f, 2f and 3f.
"""
