"""The ADS1252's clock, on a model of the kernel's PWM folders."""

import numpy as np
import pytest

from gazebox.sources.ads1252._pwm_clock import start_clock
from gazebox.workers.pipe import Problem
from support.devices.pi_models import Bench


def pwm_block(root, name, address, channels):
    (root / address).mkdir()
    for number in range(channels):
        (root / name / f"pwm{number}").mkdir(parents=True)
        (root / name / f"pwm{number}" / "duty_cycle").write_text("0\n")
    (root / name / "device").symlink_to(root / address)


@pytest.mark.parametrize(
    ("address", "channels", "used"),
    [("3f20c000.pwm", 2, 0), ("fe20c000.pwm", 2, 0), ("1f00098000.pwm", 4, 2)],
)
def test_the_adc_clock_is_found_by_address_on_each_pi(tmp_path, address, channels, used):
    pwm_block(tmp_path, "pwmchip0", "1f0009c000.pwm", 4)  # a Pi 5's fan
    pwm_block(tmp_path, "pwmchip2", address, channels)
    start_clock(18, 76_800, tmp_path)
    channel = tmp_path / "pwmchip2" / f"pwm{used}"
    assert {file.name: file.read_text() for file in channel.iterdir()} == {
        "period": "13021",
        "duty_cycle": "6510",
        "enable": "1",
    }
    assert list(tmp_path.glob("pwmchip*/*/enable")) == [channel / "enable"]


def test_a_missing_overlay_is_named(tmp_path):
    with pytest.raises(Problem, match="hardware PWM is off"):
        start_clock(18, 76_800, tmp_path)


def bench_with_pwm(root, error, obeys=True):
    """The kernel counts in ticks of 100 ns, which are really `error` times as frequent as it thinks."""
    pwm_block(root, "pwmchip0", "fe20c000.pwm", 2)
    clock = start_clock(18, 76_800, root)

    def hz():
        return error * 1e7 / round(int((root / "pwmchip0/pwm0/period").read_text()) / 100)

    def trim(ratio):
        done = clock.trim(ratio)
        if obeys:
            bench.wiring.chip.retune(bench.time.now, hz())
        return done

    bench = Bench(lambda t: 123.0, trim, clock_hz=hz())
    bench.read(1.5)
    return bench


@pytest.mark.parametrize("error", [1, 75 / 70, 1.08, 0.93, 1.015])
def test_a_pwm_that_is_off_is_trimmed_to_the_self_tests_tolerance(tmp_path, error):
    bench = bench_with_pwm(tmp_path, error)
    assert np.allclose(bench.read(1), 123, atol=0.01)
    assert bench.source.seen_hz == pytest.approx(200, rel=0.005)


def test_a_clock_that_is_far_off_is_left_to_be_reported(tmp_path):
    bench = bench_with_pwm(tmp_path, 2)
    assert np.isnan(bench.read(1)).all() and bench.source.seen_hz == pytest.approx(400, rel=0.01)


def test_a_clock_that_ignores_the_trim_is_followed_if_it_can_be(tmp_path):
    assert np.allclose(bench_with_pwm(tmp_path, 1.01, obeys=False).read(1), 123, atol=0.01)
