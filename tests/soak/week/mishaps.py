"""What goes wrong, each kind by itself, so that they overlap each other and everything else."""

_CLOCK_ERRORS = (0, None, 3600, -3600, -86400 * 400, 86400 * 3650, -1_800_000_000)  # the last is 1970


def signal_faults(bed, plan, name, spoil):
    """`spoil(True)` starts the fault. Half are too brief to need an alarm."""
    chance = bed.chance(name)
    while True:
        yield chance.uniform(0.2, 1.8) * plan.fault_s
        lasting = chance.random() < 0.5
        bed.findings.counts[f"{name}, {'lasting' if lasting else 'brief'}"] += 1
        bed.witness.faults.signal.add(name)
        spoil(True)
        yield chance.uniform(35, plan.longest_fault_s) if lasting else chance.uniform(0.25, 6)
        spoil(False)
        bed.witness.faults.signal.remove(name)


def spoilers(bed):
    return {
        "all electrodes loose": lambda on: setattr(bed.patient, "electrode_loose", on),
        "mains bursts": lambda on: setattr(bed.patient, "mains_uv", 400.0 if on else 4.0),
        "ADC stalls": lambda on: setattr(bed.board, "stalled", on),
    }


def one_electrode(bed, plan):
    """Of several. It comes loose or turns noisy, and is left so for a while, as no alarm sounds."""
    chance, patient = bed.chance("one electrode"), bed.patient
    while True:
        yield chance.uniform(0.2, 0.8) * plan.fault_s
        if patient.electrodes:
            label, spoiled = chance.choice(patient.electrodes), chance.choice((patient.loose, patient.noisy))
            bed.findings.counts["one electrode " + ("loose" if spoiled is patient.loose else "noisy")] += 1
            bed.witness.faults.loose = label
            spoiled.add(label)
            yield chance.uniform(35, 3 * plan.longest_fault_s)
            spoiled.discard(label)
            bed.witness.faults.loose = None


def phone_outages(bed, plan, post):
    chance = bed.chance("phone")
    while True:
        yield chance.uniform(0.5, 2) * plan.fault_s
        bed.phone.down = chance.choice(bed.phone.OUTAGES)
        bed.findings.counts["outages of the phone's service"] += 1
        yield chance.uniform(0.1, 0.6) * plan.fault_s
        bed.phone.down = None
        post.service_is_back()


def mute_loudspeaker(bed, plan):
    chance = bed.chance("loudspeaker")
    while True:
        yield chance.uniform(1, 3) * plan.fault_s
        bed.loudspeaker.problem, bed.witness.faults.mute = "speech failed", True
        yield chance.uniform(0.1, 0.6) * plan.fault_s
        bed.loudspeaker.problem, bed.witness.faults.mute = None, False


def clock_jumps(bed, plan):
    chance = bed.chance("clock")
    while True:
        yield chance.uniform(0.2, 1.8) * plan.fault_s
        bed.clock_error = chance.choice([error for error in _CLOCK_ERRORS if error != bed.clock_error])
        bed.findings.counts["clock jumps"] += 1


def full_disks(bed, plan, carer):
    chance = bed.chance("disk")
    while True:
        yield chance.uniform(0.3, 0.6) * plan.day_s
        bed.findings.counts["full disks"] += 1
        bed.witness.faults.disk_full = bed.disk_was_full = True
        for _ in range(round(chance.uniform(0.03, 0.15) * plan.day_s / 30)):
            bed.disk.fill()  # again and again, as the box frees what it can
            yield 30
        bed.disk.free()
        bed.witness.faults.disk_full = False
        carer.room_again()


def comings_and_goings(bed, name, move, stay_s):
    chance = bed.chance(name)
    while True:
        bed.meanwhile(move)
        bed.findings.counts[f"visits of the {name}"] += 1
        yield chance.uniform(0.2, 1.8) * stay_s
        bed.meanwhile(move)
        yield chance.uniform(0.2, 1.8) * stay_s
