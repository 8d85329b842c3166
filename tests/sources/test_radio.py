import math

import numpy as np
import pytest

from gazebox.core import Box, Settings
from gazebox.pi._flicker import DEAD_MAN_S
from gazebox.sources._bridge import Bridge
from support.devices.cyton import tones
from support.devices.radio import Radio, at_random, in_bursts

STARTED = 200  # samples


def played(seconds, **link):
    radio = Radio(tones()(250 * (seconds + 1))[:, :1], **link)
    samples, dated, handed_out = radio.play(seconds)
    return radio.source.counters(), samples[:, 0], dated, handed_out


def alarm_at(samples, handed_out):
    faults = [event for event in Box(Settings({})).feed(samples) if event["event"] == "fault"]
    return next((handed_out[round(4 * fault["t"]) - 1] for fault in faults if fault["cause"] == "gap"), None)


def test_light_loss_and_bursts_leave_the_signal_as_it_was():
    _, clean, _, _ = played(8, deliver=in_bursts(0.5))
    counts, lossy, _, _ = played(8, deliver=in_bursts(0.5), lose=lambda n: n % 300 in (100, 200, 201))
    assert abs(lossy - clean)[STARTED:].max() < 1
    assert (counts["bridged"], counts["dropped"]) == (21, 0) and counts["lost"] < STARTED


def test_a_prompt_link_is_not_held_up():
    _, _, dated, handed_out = played(4)
    assert (handed_out - dated).max() < 0.25 + 0.04


@pytest.mark.parametrize("ratio", [0.996, 1, 1.004])
def test_through_bursts_the_next_sample_is_dated_to_when_it_was_taken(ratio):
    def delays_s(ratio, **link):
        """From the phase of the 4 Hz tone, which goes through one cycle in a hop."""
        _, samples, dated, _ = played(24, ratio=ratio, **link)
        tone = samples.reshape(-1, 50) @ np.exp(-2j * np.pi * np.arange(50) / 50) * 1j
        return -np.angle(tone * np.exp(-8j * np.pi * ratio * dated))[-16:] / (8 * np.pi)

    bursty = delays_s(ratio, deliver=in_bursts(0.5), lose=at_random(0.01))
    assert abs(bursty - 0.040).max() < 0.004  # the resampler's 33 ms, and the two packets held back


def test_a_backlog_that_drains_at_the_speed_of_the_serial_port_costs_nothing():
    counts, samples, _, _ = played(8, deliver=lambda t: max(t, 3.7 + (t - 3) * 250 / 349) if t > 3 else t)
    assert np.isfinite(samples[STARTED:]).all() and not counts["resyncs"]


def test_a_loss_that_wraps_the_counter_is_a_gap_and_is_never_joined_up():
    _, samples, _, _ = played(8, lose=lambda n: 750 <= n < 750 + 257)
    spoiled = np.isnan(samples).reshape(-1, 50).any(axis=1)
    assert spoiled[12:17].all() and not spoiled[24:].any()


@pytest.mark.parametrize("lose", [at_random(0.15), lambda n: n % 12 == 0, lambda n: n % 30 < 2])
def test_heavy_loss_is_no_evidence_and_raises_the_alarm(lose):
    counts, samples, _, handed_out = played(11, lose=lose)
    assert np.isnan(samples[2 * STARTED :]).reshape(-1, 50).any(axis=1).all()
    assert counts["bridged"] <= 25 and alarm_at(samples, handed_out)


def test_a_stall_alarms_as_soon_as_ever_and_never_starves_the_lamps():
    _, samples, _, handed_out = played(15, deliver=in_bursts(0.5), lose=lambda n: n >= 1500)
    assert 6 + 7.5 < alarm_at(samples, handed_out) < 6 + 8.3
    assert np.diff(handed_out).max() < DEAD_MAN_S * 0.6


def test_after_the_computer_has_slept_the_box_alarms_without_hours_of_arrears():
    radio = Radio(tones()(500)[:, :1])
    radio.play(1)
    radio.clock.sleep(8 * 3600)
    samples, _, handed_out = radio.play(8 * 3600 + 1)
    assert len(samples) < 200 * 60 and alarm_at(samples[:, 0], handed_out)


@pytest.mark.parametrize("missing", [1, 2])
@pytest.mark.parametrize("mains_hz", [50, 60])
def test_a_bridge_follows_mains_hum_and_leaves_a_rail_and_a_dead_electrode_alone(missing, mains_hz):
    hum = 1000 * np.sin(2 * np.pi * mains_hz * np.arange(304) / 250)
    rows = np.column_stack((tones()(304)[:, 2] + hum, np.full(304, 187_500), np.full(304, math.nan)))
    bridge = Bridge(250)
    for row in rows[:301].tolist():
        bridge.to(row, 0)
    bridged = bridge.to(rows[301 + missing].tolist(), missing)
    np.testing.assert_allclose(bridged, rows[301 : 301 + missing], atol=5)
    assert bridged[0][1] == 187_500
