"""The shape of a calibration's report, for mypy. At run time these are plain dicts."""

TYPE_CHECKING = False

if TYPE_CHECKING:
    from typing import NotRequired, TypedDict

    class Cause(TypedDict):
        cause: str
        advice: str
        label: NotRequired[str]  # of an electrode

    class LampReport(TypedDict):
        hz: float
        looks: int
        hit_rate: float | None
        strength_db: float | None
        responds: bool
        seen_hz: NotRequired[float]  # where the response was, if not at `hz`

    class ElectrodeReport(TypedDict):
        label: str
        hit_rate: float | None

    class Next(TypedDict):
        step: str
        advice: str

    class Report(TypedDict):
        """A calibration that was cut short has no measurements."""

        verdict: str
        causes: list[Cause]
        targets: NotRequired[list[LampReport]]
        hit_rate: NotRequired[float | None]
        wrong_rate: NotRequired[float | None]
        rest_pick_rate: NotRequired[float | None]
        wake_rate: NotRequired[float | None]
        alpha_hz: NotRequired[float | None]
        looking: NotRequired[str]
        waking: NotRequired[str]
        hit_range: NotRequired[list[float] | None]
        wake_range: NotRequired[list[float] | None]
        phase: NotRequired[bool]
        next: NotRequired[Next | None]
        electrodes: NotRequired[list[ElectrodeReport]]
        together: NotRequired[bool]

    class Progress(TypedDict):
        step: str
        lamp: int | None
        progress: float
        trial: NotRequired[int]  # its number, if this is a trial of a site and no calibration
        menu: NotRequired[str]  # whose keys are calibrated, if it is the screen's calibration
        key: NotRequired[int | None]  # the one to look at

else:
    Cause = LampReport = Next = Progress = Report = dict
