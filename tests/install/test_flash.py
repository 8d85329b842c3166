"""`make flash` on a scratch root. pip is real, but its index is a folder of empty wheels."""

import os
import re
import runpy
import shutil
import subprocess
import tomllib
import zipfile
from importlib.metadata import packages_distributions
from types import SimpleNamespace

import pytest

import gazebox
from gazebox.daemon.arguments import parse
from support.needs import BIN, ROOT, program

TARGET = runpy.run_path(ROOT / "device/install/target.py")
STOCK_CONFIG = "dtparam=audio=on\r\n# café\r\ndtoverlay=vc4-kms-v3d\r\n[cm4]\r\notg_mode=1".encode("latin-1")
STOCK_PACKAGES = {"python3": "3.13.5-1", "python3-lgpio": "0.2.2-1", "python3-spidev": "3.6-1"}
FAKE_PROGRAMS = {
    # The Pi is this computer, with the scratch root for its own.
    "ssh": """[ "$1 $2" = "-- pi@box" ] || { echo "ssh: no such host" >&2; exit 255; }
command=$(echo "$3" | sed "s|--root /|--root $PI_ROOT|; s|/var/tmp/gazebox.XXXXXX|$PI_ROOT&|")
exec sh -c "$command" """,
    "sudo": 'exec "$@"',
    "systemctl": 'echo "systemctl $*" >>"$PI_ROOT.log"; [ "$*" != "${FAILING:-}" ]',
    "systemd-run": 'echo "systemd-run $*" >>"$PI_ROOT.log"',
}


def write_wheel(folder, name, version="999", tag="py3-none-any", files=()):
    stem = f"{name.replace('-', '_')}-{version}"
    with zipfile.ZipFile(folder / f"{stem}-{tag}.whl", "w") as wheel:
        wheel.writestr(
            f"{stem}.dist-info/METADATA", f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n"
        )
        wheel.writestr(f"{stem}.dist-info/WHEEL", f"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: {tag}\n")
        wheel.writestr(f"{stem}.dist-info/RECORD", "")
        for path, text in files:
            wheel.writestr(path, text)


def write_packages(root, versions, architecture="arm64"):
    entries = [
        f"Package: {name}\nStatus: install ok installed\nArchitecture: {architecture}\nVersion: {version}\n"
        for name, version in versions.items()
    ]
    (root / "var/lib/dpkg/status").write_text("\n".join(entries))


def snapshot(root):
    files = (path for path in root.rglob("*") if path.is_file())
    return {path: (path.stat().st_mtime_ns, path.stat().st_size) for path in files}


def make_pi(folder):
    root, wheels, programs = folder / "root", folder / "wheels", folder / "bin"
    for path in (root / "boot/firmware", root / "var/lib/dpkg", root / "var/tmp", wheels, programs):
        path.mkdir(parents=True)
    (root / "boot/firmware/config.txt").write_bytes(STOCK_CONFIG)
    (root / "boot/firmware/cmdline.txt").write_text("console=tty1 rootwait\n")
    write_packages(root, STOCK_PACKAGES)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    lines = [*project["dependencies"], "typing-extensions"]
    lines += [line for extra in project["optional-dependencies"].values() for line in extra]
    for name in {re.match(r"[\w-]+", line)[0] for line in lines} - {"numpy", "lgpio", "spidev"}:
        write_wheel(wheels, name)
    write_wheel(wheels, "numpy", tag="cp313-cp313-manylinux_2_28_aarch64")
    for name, script in FAKE_PROGRAMS.items():
        (programs / name).write_text(f"#!/bin/sh\n{script}\n")
        (programs / name).chmod(0o755)
    # A copy, so that the sources cannot change between two runs.
    source = folder / "source"
    for part in ("device/gazebox", "device/install", "host"):
        shutil.copytree(ROOT / part, source / part, ignore=shutil.ignore_patterns("__pycache__"))
    for part in ("pyproject.toml", "Makefile"):
        shutil.copy(ROOT / part, source)
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("PIP_", "MAKE"))}
    environment |= {"PIP_CONFIG_FILE": os.devnull, "PIP_NO_INDEX": "1", "PIP_FIND_LINKS": str(wheels)}
    environment |= {"PATH": f"{programs}:{BIN}:{os.environ['PATH']}", "PI_ROOT": str(root), "HOST": "laptop"}

    def flash(*words, **variables):
        command = [program("make"), "-s", "-o", ".venv/.demo", "flash", f"BIN={BIN}", *words]
        options = {"capture_output": True, "text": True, "stdin": subprocess.DEVNULL, "umask": 0o077}
        return subprocess.run(command, cwd=source, env=environment | variables, **options)

    state, config = root / "var/lib/gazebox", root / "boot/firmware/config.txt"
    return SimpleNamespace(**locals(), log=folder / "root.log", releases=root / "opt/gazebox/releases")


@pytest.fixture
def pi(tmp_path):
    return make_pi(tmp_path)


@pytest.fixture(scope="module")
def card(tmp_path_factory):
    card = make_pi(tmp_path_factory.mktemp("it's a card"))
    card.boot = (card.root / "boot/firmware").rename(card.folder / "bootfs")
    card.words = [f"ROOT={card.root}", f"BOOT={card.boot}"]
    card.result = card.flash(*card.words, PIP_FIND_LINKS=card.wheels.as_uri())
    assert card.result.returncode == 0, card.result.stderr
    return card


def test_a_card_gets_all_that_it_needs_to_start_offline(card):
    config = (card.boot / "config.txt").read_bytes()
    assert (
        config.startswith(STOCK_CONFIG)
        and (card.boot / "config.before-gazebox.txt").read_bytes() == STOCK_CONFIG
    )
    ours = config.removeprefix(STOCK_CONFIG).decode().splitlines()
    assert next(line for line in ours if line and not line.startswith("#")) == "[all]"
    assert {"dtparam=spi=on", "dtparam=audio=off", "dtoverlay=pwm,pin=18,func=2"} < set(ours)
    libraries = {path.name.split("-")[0] for path in (card.root / "opt/gazebox/current").iterdir()}
    assert {"gazebox", "numpy", "gpiod", "gpiozero", "aiohttp", "paho_mqtt", "apprise", "pylsl"} < libraries
    assert {"tomlkit", "pyxdf"} < libraries and "scipy" not in libraries
    assert (card.root / "etc/systemd/system/multi-user.target.wants/gazeboxd.service").is_file()
    assert card.state.is_dir() and not card.log.exists()
    assert all(path.stat().st_mode & 0o004 for path in (card.root / "opt").rglob("*"))
    assert "Speech needs espeak-ng" in card.result.stdout


def test_the_pi_is_asked_to_import_only_what_it_was_given(card):
    """The scratch Pi can import all that this computer has, so a run over SSH would not show it."""
    given = {path.name.split("-")[0] for path in (card.root / "opt/gazebox/current").iterdir()}
    makers = packages_distributions() | {"gazebox": ["gazebox"]}
    for module in TARGET["MUST_IMPORT"]:
        assert makers[module.partition(".")[0]][0].replace("-", "_") in given


def test_a_second_run_changes_nothing(card):
    before = snapshot(card.root), snapshot(card.boot)
    assert card.flash(*card.words, PIP_FIND_LINKS=card.wheels.as_uri()).returncode == 0
    assert (snapshot(card.root), snapshot(card.boot)) == before


def test_a_launcher_runs_the_installed_release(card):
    environment = card.environment | {"PYTHONDONTWRITEBYTECODE": "1", "PYTHONVERBOSE": "1"}
    command = [card.root / "usr/local/bin/gazebox", "--version"]
    result = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    assert gazebox.__version__ in result.stdout and str(card.releases) in result.stderr


def test_a_flashed_pi_is_never_told_to_use_pip(card):
    code = "from gazebox.pi.gpio.errors import need\nfor name in ('lgpio', 'gpiod'):\n"
    code += "  try: need(name)\n  except Exception as error: print(error)"
    hidden = "import sys; sys.modules.update(lgpio=None, gpiod=None)\n"
    environment = card.environment | {"PYTHONPATH": str(card.root / "opt/gazebox/current")}
    command = [BIN / "python", "-B", "-P", "-c", hidden + code]
    said = subprocess.run(command, env=environment, capture_output=True, text=True, check=True).stdout
    assert "sudo apt install python3-lgpio" in said and "`make flash` again" in said and "pip" not in said


def test_the_daemon_understands_the_units_commands(card):
    unit = (card.root / "etc/systemd/system/gazeboxd.service").read_text()
    start, after = (line.split() for line in re.findall(r"^ExecSt\w+=/(.*)", unit, re.MULTILINE))
    assert os.access(card.root / start[0], os.X_OK) and after[0] == start[0]
    start, after = parse(start[1:]), parse(after[1:])
    assert (start.task, after.task) == (None, "safe-state")
    assert start.state == after.state == "/" / card.state.relative_to(card.root)


def test_systemd_accepts_the_units_and_makes_the_user(card, tmp_path):
    root = shutil.copytree(card.root, tmp_path / "root", symlinks=True, ignore=shutil.ignore_patterns("opt"))
    (root / "usr/bin").mkdir()
    shutil.copy(program("systemd-sysusers"), root / "usr/bin")
    (root / "etc/systemd/system/sysinit.target").write_text("[Unit]\n")
    units = [path.name for path in (root / "etc/systemd/system").glob("*.service")]
    verify = [program("systemd-analyze"), "verify", "--man=no", f"--root={root}", *units]
    result = subprocess.run(verify, capture_output=True, text=True)
    assert (len(units), result.returncode, result.stderr) == (3, 0, "")
    users = [program("systemd-sysusers"), f"--root={root}", "--dry-run"]
    said = subprocess.run(users, capture_output=True, text=True, check=True).stderr
    assert "Creating user '_gazebox'" in said and "'gazebox'" not in said and "Creating group 'gpio'" in said


def test_over_ssh_an_upgrade_keeps_the_state_and_the_release_before(pi):
    write_packages(pi.root, {"python3": "3.13.5-1"})
    result = pi.flash("HOST=pi@box")
    assert result.returncode == 0, result.stderr
    assert "lacks python3-lgpio and python3-spidev" in result.stdout
    assert pi.log.read_text().endswith("--timer-property=AccuracySec=100ms systemctl reboot\n")
    (first,) = pi.releases.iterdir()
    (pi.releases / "ancient").mkdir()
    (pi.state / "profile.json").write_text("{}")
    shutil.copy(ROOT / "device/gazebox/daemon/settings.toml", pi.state)
    state = snapshot(pi.state)

    write_wheel(pi.wheels, "rich", "1000")
    result = pi.flash("HOST=pi@box")
    assert result.returncode == 0, result.stderr
    assert pi.log.read_text().endswith("systemctl restart gazeboxd\n")
    assert snapshot(pi.state) == state and not list((pi.root / "var/tmp").iterdir())
    assert (pi.root / "opt/gazebox/previous").resolve() == first and len(list(pi.releases.iterdir())) == 2
    assert (pi.root / "opt/gazebox/current/rich-1000.dist-info").is_dir()

    result = pi.flash("HOST=pi@box", FAILING="restart gazeboxd")
    assert result.returncode and "gazeboxd did not start" in result.stderr


def test_a_release_that_cannot_run_is_not_installed(pi):
    broken = [("numpy.py", "raise ImportError('wrong processor')")]
    write_wheel(pi.wheels, "numpy", "1000", files=broken)
    before = snapshot(pi.root)
    result = pi.flash("HOST=pi@box")
    assert result.returncode and "wrong processor" in result.stderr and snapshot(pi.root) == before


def test_settings_decide_the_boot_levels_and_bad_ones_change_nothing(pi):
    pi.state.mkdir()
    (pi.state / "settings.toml").write_text("# mine\n")
    mine = pi.folder / "my settings.toml"
    mine.write_text("[pins]\nrelays = [12]\n")
    before = snapshot(pi.root)
    result = pi.flash(f"ROOT={pi.root}", f"SETTINGS={mine}")
    assert result.returncode and "GPIO 12 is given to both" in result.stderr and snapshot(pi.root) == before
    mine.write_text("[pins]\nrelays_active_low = true\n", encoding="utf-16")
    assert pi.flash(f"ROOT={pi.root}", f"SETTINGS={mine}").returncode == 0
    assert b"gpio=17,22,23,27=op,dh,pu" in pi.config.read_bytes()
    assert (pi.state / "settings.toml").read_bytes() == mine.read_bytes()
    assert (pi.state / "settings.before-flash.toml").read_text() == "# mine\n"


@pytest.mark.parametrize(
    ("spoil", "words", "said"),
    [
        (lambda pi: None, "", "say where the Pi is"),
        (lambda pi: None, "HOST=pi@elsewhere", "check that `ssh pi@elsewhere`"),
        (lambda pi: None, "ROOT={root}/boot", "is not the root of Raspberry Pi OS"),
        (lambda pi: pi.config.unlink(), "ROOT={root}", "give BOOT="),
        (lambda pi: write_packages(pi.root, STOCK_PACKAGES, "armhf"), "HOST=pi@box", "needs 64-bit"),
        (lambda pi: write_packages(pi.root, {"python3": "3.9.2-3"}), "ROOT={root}", "Bookworm or newer"),
        (
            lambda pi: pi.config.with_stem("cmdline").write_text("overlayroot=tmpfs"),
            "ROOT={root}",
            "read-only",
        ),
        (lambda pi: shutil.rmtree(pi.wheels), "ROOT={root}", "pip could not fetch"),
    ],
)
def test_a_refusal_names_its_cause_and_changes_nothing(pi, spoil, words, said):
    spoil(pi)
    before = snapshot(pi.root)
    result = pi.flash(*words.format(root=pi.root).split())
    assert result.returncode == 2 and said in result.stderr and "Traceback" not in result.stderr
    assert snapshot(pi.root) == before


def launch(pi, name, *words):
    """An installed command must succeed, and run from the release that `current` names."""
    environment = pi.environment | {"PYTHONDONTWRITEBYTECODE": "1", "PYTHONVERBOSE": "1"}
    command = [pi.root / "usr/local/bin" / name, *words]
    result = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr[-2000:]
    assert str((pi.root / "opt/gazebox/current").resolve()) in result.stderr


def test_an_upgrade_leaves_no_old_module_and_both_releases_take_the_stored_state(pi):
    moved = pi.source / "device/gazebox/since_moved.py"
    moved.touch()
    assert pi.flash(f"ROOT={pi.root}").returncode == 0
    shutil.copytree(ROOT / "tests/formats/v1/state", pi.state, dirs_exist_ok=True)
    state, home = snapshot(pi.state), pi.root / "opt/gazebox"
    moved.unlink()
    assert pi.flash(f"ROOT={pi.root}").returncode == 0
    assert snapshot(pi.state) == state

    for is_old in (False, True):
        assert (home / "current/gazebox" / moved.name).exists() == is_old
        launch(pi, "gazebox", "--version")
        launch(pi, "gazeboxd", "--state", pi.state, "--check")
        # The way back that docs/builder/install.md gives.
        subprocess.run(["ln", "-sfn", (home / "previous").readlink(), home / "current"], check=True)


def test_an_upgrade_keeps_the_first_user_and_what_the_owner_added_to_the_boot_settings(pi):
    unit = pi.root / "etc/systemd/system/gazeboxd.service"
    unit.parent.mkdir(parents=True)
    unit.write_text("[Service]\nUser=gazebox\n")
    (pi.root / "etc/passwd").write_text("gazebox:x:991:991::/var/lib/gazebox:/usr/sbin/nologin\n")
    block = f"{TARGET['BEGIN']}\n[all]\ndtoverlay=dwc2,dr_mode=peripheral\n{TARGET['END']}\n"
    added = "dtoverlay=dwc2,dr_mode=host\ndtparam=i2c_arm=on\n"
    pi.config.write_text("[cm4]\notg_mode=1\n" + block + added)
    result = pi.flash(f"ROOT={pi.root}")
    assert "no laptop link" in result.stdout, result.stderr
    assert "peripheral" not in pi.config.read_text() and pi.config.read_text().endswith(added)
    assert "\nUser=gazebox\n" in unit.read_text()
    files = [path for name in ("etc", "usr") for path in (pi.root / name).rglob("*") if path.is_file()]
    assert not [path for path in files if "_gazebox" in path.read_text()]


@pytest.mark.parametrize(
    ("users", "unit", "user"),
    [("pi", "gazebox", "_gazebox"), ("gazebox", None, "_gazebox"), ("gazebox", "_gazebox", "_gazebox")],
)
def test_a_login_never_becomes_the_daemons_user(tmp_path, users, unit, user):
    (tmp_path / "etc/systemd/system").mkdir(parents=True)
    (tmp_path / "etc/passwd").write_text(f"{users}:x:1000:1000::/home/{users}:/bin/bash\n")
    if unit:
        (tmp_path / "etc/systemd/system/gazeboxd.service").write_text(f"User={unit}\n")
    assert TARGET["daemons_user"](tmp_path).decode() == user


@pytest.mark.parametrize(
    ("usb", "added", "host"),
    [
        ("auto", "", False),
        ("auto", "#dtoverlay=dwc2,dr_mode=host\n", False),
        ("auto", "[pi02]\r\n dtoverlay=dwc2,dr_mode=host\r\n", True),
        ("host", "", True),
        ("link", "dtoverlay=dwc2,dr_mode=host\n", False),
    ],
)
def test_the_usb_role_is_the_settings_or_else_the_owners(tmp_path, usb, added, host):
    def flashed(config):
        return TARGET["with_block"](config, TARGET["boot_lines_for"](settings, config))

    stock, settings = "[cm5]\ndtoverlay=dwc2,dr_mode=host\n[all]\n", tmp_path / "settings.toml"
    before = flashed(stock) + added
    settings.write_text(f'[pins]\nusb = "{usb}"\n')
    after = flashed(before)
    roles = set(re.findall(r"(?m)^ ?dtoverlay=dwc2,dr_mode=(\w+)", after.removeprefix(stock)))
    assert roles == {"host" if host else "peripheral"} and flashed(after) == after


@pytest.mark.parametrize("lines", [["enable_uart=0"], []])
def test_the_serial_console_goes_only_if_its_pins_are_needed(tmp_path, lines):
    stock = "console=serial0,115200 console=tty1 rootwait\n"
    (tmp_path / "cmdline.txt").write_text(stock)
    assert TARGET["free_serial_pins"](tmp_path, lines) == bool(lines)
    assert (tmp_path / "cmdline.txt").read_text() == ("console=tty1 rootwait\n" if lines else stock)
    assert not TARGET["free_serial_pins"](tmp_path, lines)
    assert not lines or (tmp_path / "cmdline.before-gazebox.txt").read_text() == stock
