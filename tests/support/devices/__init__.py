"""Models of the converter, the headsets and the Pi."""
