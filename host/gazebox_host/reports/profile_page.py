"""What a profile holds."""

from gazebox.core import Box, Profile, Settings
from gazebox.core.calibration.verdict import NOT_NEEDED
from gazebox.core.common.compat import Json

from . import drawing, verdict
from .page import Page, sentence


def profile_page(name: str, profile: Profile, settings: Settings) -> Page:
    page, report, lamps = Page("Profile", name), profile.report, profile.lamps_hz
    verdict.add_verdict(page, report, profile)
    verdict.add_electrodes(page, report)
    for_scanning = report.get("looking") == NOT_NEEDED
    if not for_scanning:
        page.heading("The lamps")
        page.table(verdict.LAMP_HEADS, verdict.lamp_rows(report, [t.name for t in settings.targets], lamps))
    if lamps != profile.targets_hz:
        page.say("Calibration found these frequencies for this person, in place of those in the settings.")
    targets = verdict.measured(report, len(lamps))
    bars = [(hz, t) for hz, t in zip(lamps, targets) if verdict.strength(t) is not None]
    if bars:
        with drawing.plot(page, "The strength of each lamp's response", 0.8 + 0.35 * len(bars)) as [[axes]]:
            colours = [drawing.BLUE if target.get("responds") else drawing.GREY for _, target in bars]
            axes.barh([f"{hz:g} Hz" for hz, _ in bars], [t["strength_db"] for _, t in bars], color=colours)
            axes.invert_yaxis()
            axes.set_xlabel("Strength over the background (dB); 0 is no response")
    page.heading("What was learned")
    rows = [
        ("Choosing a lamp", profile.detector, _values(profile.detector_model, profile.spatial_detector)),
        ("Waking", profile.gate, _values(profile.gate_model, profile.spatial_gate)),
    ]
    page.table(("Task", "Method", "Values"), rows[1:] if for_scanning else rows)
    if profile.electrodes:
        page.say(f"The profile works only where the signal has {', '.join(profile.electrodes)}.")
    if alpha_hz := verdict.number(report.get("alpha_hz"), 1, 50):
        page.say(f"With closed eyes, this person's alpha rhythm peaks at {alpha_hz:g} Hz.")
    for warning in Box(settings, profile).warnings():
        page.aside(sentence(warning))
    page.aside("A profile holds no EEG. For the spectra, make a report of the calibration's recording.")
    return page


def _values(model: Json | None, spatial: Json | None) -> str:
    if spatial:
        return f"a spatial model of {', '.join(spatial['electrodes'])}, fitted to this person"
    return "fitted to this person" if model else "the defaults"
