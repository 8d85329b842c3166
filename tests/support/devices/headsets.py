"""Reading from a source in a test."""

import contextlib

import numpy as np

from gazebox.core.common.options import Options
from gazebox.sources.opening import WORKERS, open_source
from gazebox.sources.settings import SourceSettings

from .pi_models import wait_for


@contextlib.contextmanager
def opened(workers=WORKERS, **table):
    source = open_source(SourceSettings(Options(table, "source")), {}, workers)
    try:
        yield source
    finally:
        source.worker.close()


def unbroken(source, count):
    run = []

    def read():
        hop = source.read()
        run[:] = [*run, *hop] if np.isfinite(hop).all() else []

    wait_for(lambda: len(run) >= count, read)
    return np.array(run[-count:])


def complaint(source, words):
    """Reads on until the source's problem has these words."""
    wait_for(lambda: words in (source.worker.problem or ""), source.read)


def peak_hz(samples):
    return np.argmax(abs(np.fft.rfft(samples - samples.mean()))) * 200 / len(samples)
