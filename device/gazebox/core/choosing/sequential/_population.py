"""What people in general are like. `python -m fitting.fit_detector CORPUS` derives these again.

Each threshold is the one at which a set share of idle looks picks a lamp.
"""

# Signal-to-noise gained in each second of looking, by harmonic.
SNR = (0.45, 0.19, 0.04, 0.05, 0.03)
# The log-likelihood ratio that picks a lamp at the end of a look.
THRESHOLDS = {"cautious": 2.31, "normal": 1.86, "eager": 1.25}
