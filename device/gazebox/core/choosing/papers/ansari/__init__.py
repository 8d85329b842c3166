"""Ansari, Singla and Singh's two detectors.

"SSVEP and ANN Based Optimal Speller Design for Brain Computer Interface", doi:10.15181/csat.v2i2.1059. It
does not say how the density is estimated; we take the unwindowed periodogram.
"""
