"""The shape of `Box.status`, for mypy. At run time these are plain dicts."""

TYPE_CHECKING = False

if TYPE_CHECKING:
    from typing import NotRequired, TypedDict

    from .calibration.report import Cause, Progress
    from .common.compat import Json

    class TargetStatus(TypedDict):
        name: str
        hz: float
        action: str
        on: bool

    class SignalStatus(TypedDict):
        trouble: str | None
        uv: float
        mains_uv: float

    class Status(TypedDict):
        t: float
        state: str
        menu: str
        paused: str | None
        offered: str | None
        targets: list[TargetStatus]
        appliances: NotRequired[list[TargetStatus]]  # those that keys declare, with 0 for `hz`
        evidence: list[float]
        eyes_closed: float
        signal: SignalStatus
        left_out: dict[str, str]
        calling: bool
        call_texts: list[str]
        rest_by: str | None
        can_rest: bool
        electrodes_off_s: float | None
        fault: Cause | None
        calibration: Progress | None
        verdict: str | None
        leading: Json | None

else:
    SignalStatus = Status = TargetStatus = dict
