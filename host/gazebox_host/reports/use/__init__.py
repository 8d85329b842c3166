"""The report on a log: how the box was used."""
