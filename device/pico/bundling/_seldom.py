"""Leaves large functions that seldom run on the flash. Each is loaded for one call, and then forgotten."""

import ast
import copy

from .linker import LinkError, Program, used

# Nothing here may run in an ordinary hop, or on the way to dark lamps and the alarm.
SELDOM = {
    "gazebox.core.acting.appliances": (
        "Appliances.__init__",
        "Appliances.follow",
        "Appliances._believe",
        "Appliances.retarget",
        "Appliances.say",
        "Appliances.withdraw_call",
    ),
    "gazebox.core.box": (
        "Box.__init__",
        "Box.configure",
        "Box.electrodes_off",
        "Box.fault_calibration",
        "Box.operate",
        "Box.rest",
        "Box.try_site",
        "Box.calibrate",
        "Box.calibrate_screen",
        "Box.screen_reports",
        "Box.lit",
        "Box.rehearse",
        "Box.practise",
        "Box.spoil",
        "Box.ask",
        "Box._unless",
        "Box.cue",
        "Box.follow",
        "Box.lend",
        "Box.ring",
    ),
    "gazebox.core.calibration._trial": ("Score.__init__", "Score.count", "Contender.__init__"),
    "gazebox.core.calibration.guide": ("Guide.__init__", "Guide.tasks", "Guide.script"),
    "gazebox.core.calibration.refit": ("_places", "refit"),
    "gazebox.core.calibration.search": ("best_set",),
    "gazebox.core.calibration.survey": (
        "Survey.__init__",
        "Survey.alpha_hz",
        "Survey.alpha_rise",
        "Survey.strongest_first",
        "Survey._measure",
    ),
    "gazebox.core.calibration.trainer": (
        "Trainer.__init__",
        "Trainer.aim_at",
        "Trainer.finish",
        "Trainer.table",
        "Trainer.looking",
    ),
    "gazebox.core.calibration.verdict": ("judge", "nothing_to_learn", "Findings.__init__"),
    "gazebox.core.choosing._home": ("HomeMenu.__init__", "HomeMenu._ask", "HomeMenu._offer_the_call"),
    "gazebox.core.choosing.looks": ("Looks.__init__", "Looks._await_screen"),
    "gazebox.core.choosing.sequential.detector": ("SequentialDetector.adopt",),
    "gazebox.core.choosing.sequential.frames": ("Frames.__init__", "_Smoother.__init__"),
    "gazebox.core.choosing.sequential.learner": (
        "SequentialLearner.__init__",
        "SequentialLearner._learn",
        "SequentialLearner.model",
        "SequentialLearner._shrunk_snr",
    ),
    "gazebox.core.choosing.sequential.lines": ("_Tables.__init__", "Lines.__init__"),
    "gazebox.core.choosing.sequential.phase": ("Phase.__init__", "PhaseLearner.add", "PhaseLearner.model"),
    "gazebox.core.common.learning": ("borrow_class",),
    "gazebox.core.common.options": (
        "Options.tables",
        "Options.finish",
        "Options.refuse",
        "Options.text",
        "Options.number",
        "Options.integer",
        "Options.flag",
        "Options.choice",
    ),
    "gazebox.core.control.machine": ("Machine._assemble", "Machine._adopt", "Machine._connect"),
    "gazebox.core.control.requests": (
        "Requests._begin_rest",
        "Requests._calibrate",
        "Requests._obey",
        "Requests._suspend",
        "Requests._try_site",
        "Requests._begin_guide",
        "Requests._new_guide",
        "Requests._practise",
        "Requests._begin_lead",
        "Requests._ask",
    ),
    "gazebox.core.methods": ("Methods.__init__", "Methods._prepare_looks", "Methods.make_detectors"),
    "gazebox.core.profile": (
        "Profile.__init__",
        "Profile.check_electrodes",
        "Profile.check_targets",
        "Profile.keep_screen_of",
    ),
    "gazebox.core.settings": (
        "Settings.__init__",
        "Settings._refuse_twins",
        "Target.__init__",
        "collisions",
        "Settings.warnings",
        "too_close",
    ),
    "gazebox.core.signal._loops": ("Loops.__init__",),
    "gazebox.core.signal.alarm": ("Alarm.suspend", "Alarm.__init__"),
    "gazebox.core.signal.filters": ("InputFilter.__init__",),
    "gazebox.core.signal.quality": ("Quality.__init__",),
    "gazebox.core.signal.signal": ("Signal.__init__",),
    "gazebox.core.waking.gesture.contrast": ("Contrast.__init__", "discriminant"),
    "gazebox.core.waking.gesture.course": ("Course.__init__",),
    "gazebox.core.waking.gesture.drowsiness": ("Drowsiness.__init__",),
    "gazebox.core.waking.gesture.learner": (
        "GestureLearner.model",
        "GestureLearner.separations",
        "GestureLearner.__init__",
        "GestureLearner.wake_rate",
        "_Half.separation",
        "_Half.__init__",
    ),
    "gazebox.core.waking.wake_lamp": ("WakeLamp.__init__",),
    "gazebox.link._live": ("Live.since",),
    "gazebox.link._operations": (
        "Operations.op_profile_commit",
        "Operations.op_profile_get",
        "Operations.op_profile_part",
        "Operations.op_profile_put",
        "Operations.op_recording",
        "Operations.op_recordings",
        "Operations.op_set",
        "Operations.__init__",
        "Operations.op_hello",
        "Operations.op_calibrate",
        "Operations.op_try_site",
        "Operations.op_site",
        "Operations.op_practise",
        "Operations.op_practices",
        "Operations.op_leading",
        "Operations.op_ask",
        "Operations.op_rest",
        "Operations.op_electrodes_off",
        "Operations.op_profile_rollback",
        "Operations.op_logs",
    ),
    "gazebox.link.server": ("Server.__init__",),
    "gazebox.station.folder": ("Folder.numbers", "Folder.names", "Folder.read"),
    "gazebox.station.keys": ("put", "scrubbed"),
    "gazebox.station.log.files": ("Log.__init__", "Log.read", "Log._last_run", "Log._read_file"),
    "gazebox.station.log.journal": ("Journal.__init__",),
    "gazebox.station.log.timeline": ("Clock.set",),
    "gazebox.station.profiles": (
        "Profiles.__init__",
        "Profiles.roll_back",
        "Profiles._earlier",
        "Profiles._read",
        "Profiles._restore",
        "Profiles.save",
        "Profiles._replace",
    ),
    "gazebox.station.recordings": ("list_recordings", "read_recording"),
    "gazebox.station.running._fitting": ("Fitting.__init__", "Fitting.fit", "Fitting.to_store"),
    "gazebox.station.running._memory": ("Memory.__init__",),
    "gazebox.station.running.loop": ("Loop.__init__", "Loop._apply", "Loop._hold_relays", "Loop._review"),
    "gazebox.station.settings": (
        "Configuration.__init__",
        "Dialect.awaiting_restart",
        "Dialect.edit",
        "Dialect.default",
        "Dialect.parse",
        "Dialect.local_minute",
    ),
    "gazebox.station.settings_store": (
        "SettingsStore.__init__",
        "SettingsStore.shown",
        "SettingsStore.edited",
        "SettingsStore.fall_back",
        "SettingsStore.reread",
        "SettingsStore.targets",
        "SettingsStore._replace",
        "SettingsStore._keep_copy",
        "SettingsStore.store",
        "SettingsStore.settle",
        "SettingsStore._checked",
        "SettingsStore._read",
        "SettingsStore.adopt",
        "SettingsStore._on_disk",
        "SettingsStore._parses",
    ),
    "gazebox.station.station": (
        "Station.calibrate",
        "Station.check_contact",
        "Station.put_profile",
        "Station.reload_settings",
        "Station.set_setting",
        "Station.change",
        "Station.get_profile",
        "Station.rollback_profile",
        "Station.status",
        "Station.offer",
        "Station.set_clock",
        "Station.restart",
        "Station._try",
    ),
    "gazebox.station.targets": ("plan",),
    "gazebox.station.values": ("Values.recall", "Values.is_damaged"),
    "gazebox.station.writer": ("Writer.commit",),
    "pico._ads1252": ("Ads1252.__init__",),
    "pico._board": (
        "PicoBoard.__init__",
        "PicoBoard.resume",
        "PicoBoard._sense",
        "PicoDialect.check",
        "full_scale_uv",
    ),
    "pico._lamp": ("Lamp.__init__",),
    "pico._panel": ("Panel.__init__",),
    "pico._running": ("Running.start",),
}


def find(program: Program, module: str, path: str) -> ast.FunctionDef:
    """`path` is `function` or `Class.method`."""
    top, _, method = path.partition(".")
    found = _named(program.bodies[module], program.linked_name(module, top))
    if method and found:
        found = _named(found.body, method)
    if not isinstance(found, ast.FunctionDef) or found.decorator_list or "super" in used([found]):
        raise LinkError(f"{module}: {path} is not a plain function, so it cannot stay on the flash")
    return found


def hollow_out(function: ast.FunctionDef, number: int, keywords: set[str | None]) -> ast.FunctionDef:
    """Leaves only a call of `from_flash` in it, and returns what it was.

    Without keywords the stub fits one block of the heap. `keywords` are those that any call uses.
    """
    whole = copy.copy(function)
    whole.name = "function"
    arguments = function.args
    named = arguments.defaults or arguments.kwonlyargs or keywords & {each.arg for each in arguments.args}
    takes, gives = ("*a, **k", "a, k") if named else ("*a", "a")
    stub = ast.parse(f"def stub({takes}): return from_flash({number}, {gives})").body[0]
    assert isinstance(stub, ast.FunctionDef)
    function.args, function.body = stub.args, stub.body
    return whole


def can_go_along(statement: ast.stmt) -> bool:
    """A helper or a table may be loaded afresh. A class may not, as its instances outlive a call."""
    if isinstance(statement, ast.Assign):
        return isinstance(statement.value, ast.Constant | ast.JoinedStr | ast.Tuple | ast.Dict)
    return isinstance(statement, ast.FunctionDef)


def _named(statements: list[ast.stmt], name: str) -> ast.FunctionDef | ast.ClassDef | None:
    return next(
        (s for s in statements if isinstance(s, ast.FunctionDef | ast.ClassDef) and s.name == name), None
    )
