import random

import numpy as np
import pytest

from gazebox.sources.cyton._packets import Packets
from support.devices.cyton import OFF, packet, tones

ROWS = tones()(100)
# Pin 1 reads 0xC0A0.., which looks like the end of one packet and the start of the next.
ROWS[:, 0] = (0xC0A080 - 2**24) * 4.5e6 / 24 / (2**23 - 1) + ROWS[:, 0] % 1
WIRE = b"".join(packet(n, row) for n, row in enumerate(ROWS))


def parsed(data, piece=57):
    packets = Packets()
    rows, counters = zip(*(packets.feed(data[at : at + piece]) for at in range(0, len(data), piece)))
    return np.concatenate(rows), np.concatenate(counters).astype(int)


@pytest.mark.parametrize("piece", [1, 33, 4096])
def test_every_footer_is_read_and_the_scale_is_openbcis(piece):
    wire = b"".join(packet(250 + n, row, 0xC0 + n % 16) for n, row in enumerate(ROWS))
    rows, counters = parsed(wire, piece)
    assert counters.tolist() == [(250 + n) % 256 for n in range(98)]
    assert abs(rows - ROWS[:98]).max() < 0.012


def test_the_ends_of_the_range():
    channels = bytes.fromhex("7fffff 800000 000001 ffffff") * 2
    rows, _ = parsed(b"".join(bytes([0xA0, n]) + channels + bytes(6) + b"\xc0" for n in range(4)))
    assert rows[0, :4] == pytest.approx([187_500, -187_500, 0.02235, -0.02235], rel=1e-3)


def mishaps(count):
    """Where the bytes are spoiled, how many are cut out, and what is put in."""
    yield 33 * 20 + 1, 1, b"\x90"  # a counter
    yield 33 * 20 + 5, 1, b"\x00"  # a channel's top byte
    yield 33 * 20 + 9, 33, b""  # the head of one packet on the tail of the next
    yield 33 * 20, 0, OFF
    yield 33 * 20, 0, WIRE[33 * 19 : 33 * 20]
    chance = random.Random(0)
    for _ in range(count):
        cut = chance.choice([0, 1, 1, 2, chance.randrange(70)])
        yield (
            chance.randrange(330, 2500),
            cut,
            chance.randbytes(chance.choice([0, cut, chance.randrange(40)])),
        )


def test_lost_added_or_changed_bytes_cost_a_few_packets_and_let_no_garbage_through():
    for at, cut, junk in mishaps(100):
        rows, counters = parsed(WIRE[:at] + junk + WIRE[at + cut :])
        assert len(counters) >= 92 and (np.diff(counters) > 0).all()
        assert abs(rows - ROWS[counters]).max() < 200  # no checksum can show a change in the lowest bits


@pytest.mark.parametrize("start", range(1, 33, 3))
def test_it_can_join_a_stream_at_any_byte(start):
    rows, counters = parsed(WIRE[start:])
    assert len(counters) >= 95 and abs(rows - ROWS[counters]).max() < 0.012


def test_noise_is_no_packets():
    assert not len(parsed(np.random.default_rng(0).bytes(200_000), 4096)[0])


def test_a_real_step_or_pulse_is_left_for_the_box_to_judge():
    rows = ROWS.copy()
    rows[30:, 3] += 5000
    rows[60:63, 4] += [1000, 4000, 1000]
    found, _ = parsed(b"".join(packet(n, row) for n, row in enumerate(rows)))
    assert abs(found - rows[:98]).max() < 0.012
