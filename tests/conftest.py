import os
import signal

import pytest
from hypothesis import HealthCheck, settings

from support.devices import lsl

SLOW_FOLDERS = ("install", "laptop", "pico", "screen", "soak")

lsl.confine()  # before any test, or command under test, can look for a stream
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as both commands do

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=30,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# A shell starts background jobs with Ctrl-C ignored, and the commands under test would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    """In CI a skip fails."""
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"skipped in CI: {report.longrepr}"
    return report


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers(config):
    """One more than the cores, as many tests wait for a daemon or a browser in real time."""
    return min((os.cpu_count() or 1) + 1, 8)


def pytest_configure(config):
    config.addinivalue_line("markers", "corpus: needs real recordings from outside the project")


def pytest_collection_modifyitems(config, items):
    """Slow tests go first, so that the workers end together. Those whose recordings are missing go."""
    from support.needs import SHARED

    items.sort(key=lambda item: item.nodeid.split("/")[1] not in SLOW_FOLDERS)
    if not SHARED.is_dir():
        config.hook.pytest_deselected(items=[item for item in items if item.get_closest_marker("corpus")])
        items[:] = [item for item in items if not item.get_closest_marker("corpus")]
