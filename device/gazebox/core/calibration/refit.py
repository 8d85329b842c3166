"""Carries a calibration over to other targets: what it knows of a frequency holds whatever the others are."""

from ..choosing import detector_class
from ..common.compat import Any, Json, Sequence
from ..profile import SAME_HZ, Profile


def origins(profile: Profile, frequencies: Sequence[float]) -> list[int | None]:
    """For each frequency, its place in the profile."""
    return _places(profile.targets_hz, frequencies)


def _places(known: Sequence[float], frequencies: Sequence[float]) -> list[int | None]:
    places: list[int | None] = []
    for hz in frequencies:
        found = [n for n, other in enumerate(known) if abs(other - hz) <= SAME_HZ]
        places.append(found[0] if found else None)
    return places


def refit(profile: Profile, frequencies: Sequence[float]) -> Profile:
    """A copy for these targets. It has no detector's model if that cannot be taken apart by frequency."""
    places, count = origins(profile, frequencies), len(profile.targets_hz)
    lamps = [hz if n is None else profile.lamps_hz[n] for hz, n in zip(frequencies, places)]
    model = profile.detector_model
    detector: Json = {"name": profile.detector, "model": None}
    if profile.detector == "sequential":
        learner: Any = detector_class("sequential").learner(lamps)
        usual = learner.usual_model()["snr"]
        if model:
            detector["model"] = _lines(model, count, places, usual)
        if profile.spatial_detector:
            detector["spatial"] = _spatial(profile.spatial_detector, profile.lamps_hz, lamps, places, usual)
    elif profile.detector == "punsawad" and model and None not in places:
        detector["model"] = {"baselines": _rows(model["baselines"], count, places, 0)}
    table, report = dict(profile.table), profile.report.copy()
    rows: list[Any] = report["targets"]
    report["targets"] = [
        ([r for r in rows if abs(r["hz"] - hz) <= SAME_HZ] + [{"hz": hz}])[0] for hz in lamps
    ]
    table.update({"targets_hz": list(frequencies), "lamps_hz": lamps, "detector": detector, "report": report})
    return Profile(table)


def for_lamps(model: Json, count: int, places: Sequence[int]) -> Json:
    """Of a sequential model for `count` lamps, the part for those at these places, without any onset."""
    part = _lines(model, count, places, [])
    if "patterns" in model:
        part["electrodes"], part["patterns"] = model["electrodes"], _rows(model["patterns"], count, places, 0)
    return part


def borrowed(model: Json, known: Sequence[float], lamps: Sequence[float]) -> Json:
    """A model of several electrodes at the `known` frequencies, made over for others."""
    learner: Any = detector_class("sequential").learner(lamps)
    return _spatial(model, known, lamps, _places(known, lamps), learner.usual_model()["snr"])


def _rows(values: list[Any], count: int, places: Sequence[int | None], fill: Any) -> list[Any]:
    """`values` has a row for each of `count` lamps. A new lamp's is `fill`, or its part of a list of them."""
    width, rows = len(values) // count, []
    for index, place in enumerate(places):
        if place is not None:
            rows += values[place * width : (place + 1) * width]
        else:
            rows += fill[index * width : (index + 1) * width] if isinstance(fill, list) else [fill] * width
    return rows


def _lines(model: Json, count: int, places: Sequence[int | None], snr: list[float]) -> Json:
    """A new lamp gets this `snr`, and no steady phase."""
    fitted: Json = {
        "snr": _rows(model["snr"], count, places, snr),
        "floor": _rows(model["floor"], count, places, 1.0),
    }
    if "phase" in model:
        fills = (("real", 0.0), ("imag", 0.0), ("spread", snr))
        fitted["phase"] = {key: _rows(model["phase"][key], count, places, fill) for key, fill in fills}
    return fitted


def _spatial(
    model: Json,
    known: Sequence[float],
    lamps: Sequence[float],
    places: Sequence[int | None],
    usual: list[float],
) -> Json:
    """No pattern on the scalp is usual for everyone, so a new lamp borrows that of the nearest frequency."""
    count = len(known)
    nearest = [min([(abs(other - hz), n) for n, other in enumerate(known)])[1] for hz in lamps]
    borrowed = [snr if heard else 0.0 for snr, heard in zip(_rows(model["snr"], count, nearest, 0), usual)]
    fitted = _lines(model, count, places, borrowed)
    fitted["electrodes"], fitted["patterns"] = (
        model["electrodes"],
        _rows(model["patterns"], count, nearest, 0),
    )
    if "onset" in model:
        fitted["onset"] = onset = dict(model["onset"])
        for key in ("waves", "rest"):
            onset[key] = _rows(onset[key], count, places, 0)
    return fitted
