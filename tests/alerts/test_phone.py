"""The real daemon and the real Apprise. Every address is a server of the test's own, on loopback."""

import json
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from gazebox.alerts import extension
from gazebox.alerts._sender import Timing
from gazebox.alerts._watch import Watch
from gazebox.alerts.settings import AlertsSettings
from gazebox.core import GazeboxError, SettingsError
from support.daemon import Gazeboxd, wait_until
from support.link import printed, running_box
from support.needs import BIN
from support.station import Ward

SECRET = "hunter2"
QUICK = {"first_retry_s": 0.02, "urgent_retry_s": 0.05, "longest_retry_s": 0.05, "farewell_s": 30}


class Phone(ThreadingHTTPServer):
    """A service that accepts, refuses with `code`, or holds each request while `hangs`."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.got, self.tries, self.code, self.hangs, self.ended = [], 0, 200, False, threading.Event()
        place = f"me:{SECRET}@127.0.0.1:{self.server_port}/{SECRET}"
        self.url = f"ntfy://{place}?mode=private&rto=600"
        self.json_url = f"json://{place}"
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()

    def titles(self):
        return [message["title"].removeprefix("gazebox: ") for message in self.got]


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        phone = self.server
        message = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        hangs, code = phone.hangs, phone.code
        phone.tries += 1
        if hangs:
            phone.ended.wait()
            return
        if code == 200:
            phone.got.append(message | {"priority": self.headers["X-Priority"]})
        self.send_response(code)
        self.end_headers()
        self.wfile.write(json.dumps({"error": f"no topic {SECRET}"}).encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def phones():
    both = Phone(), Phone()
    yield both
    for phone in both:
        phone.ended.set()
        phone.shutdown()
        phone.server_close()


@pytest.fixture
def phone(phones):
    return phones[0]


@pytest.fixture
def box(tmp_path, monkeypatch):
    wards = []

    def start(*urls, more="", timing=None, **options):
        monkeypatch.setattr(extension, "Timing", lambda: Timing(**QUICK | (timing or {})))
        wards.append(Ward(tmp_path, settings(*urls) + more, **options))
        return wards[-1]

    yield start
    for ward in wards:
        for sender in getattr(ward.daemon.extensions.get("alerts"), "_usable", ()):
            sender.close()


def settings(*urls):
    return f"[alerts]\nurls = {json.dumps(urls)}\n"


def hears(phone, title, times=1):
    wait_until(lambda: phone.titles().count(title) >= times, what=title)
    return phone.got[len(phone.got) - 1 - phone.titles()[::-1].index(title)]


def say(ward, text):
    ward.box._appliances.call(text, "gaze")
    ward.run(0.25)


def until(ward, condition):
    return wait_until(lambda: ward.run(0.25) or condition())


def gazeboxd(state, task):
    return subprocess.run([BIN / "gazeboxd", "--state", state, task], capture_output=True, text=True)


def test_a_call_reaches_the_garden_and_repeats_until_it_is_answered(box, phone):
    ward = box(phone.url)
    assert hears(phone, "Started")["priority"] == "low"
    ward.operate("call")
    assert hears(phone, "Call")["priority"] == "max"
    ward.run(61)
    again = hears(phone, "Call", 2)["message"]
    assert again == "The patient is calling. Nobody has answered for 1 min. Answer at the box."
    ward.press()
    assert hears(phone, "Call answered")["priority"] is None
    ward.run(70)
    ward.close()
    assert phone.titles() == ["Started", "Call", "Call", "Call answered", "Stopped"]


def test_an_urgent_phrase_that_was_pending_at_a_power_cut_is_sent(tmp_path, box, phone):
    before = Ward(tmp_path)
    say(before, "I cannot breathe well")
    box(phone.url)
    assert hears(phone, "Urgent call")["message"].startswith("“I cannot breathe well” The patient is calling")
    assert hears(phone, "Started")["message"] == "The box has started after a power cut or a crash."


def test_what_the_patient_spells_stays_text(box, phone):
    ward = box(phone.json_url + "?format=html")
    say(ward, "<b>pain</b>\r\nX-Evil:1")
    message = hears(phone, "Urgent call")["message"].replace("&nbsp;", " ")
    assert message.startswith("“&lt;b&gt;pain&lt;/b&gt;  X-Evil:1”")


def test_a_silenced_alarm_returns_after_ten_minutes_and_says_when_it_is_over(box, phone):
    ward = box(phone.url)
    ward.daemon.do(ward.box.lock("mend the lead"))
    ward.run(1)
    assert hears(phone, "Alarm")["message"] == "The patient may be unable to call: mend the lead."
    ward.press()
    hears(phone, "Alarm silenced")
    ward.run(590)
    assert phone.titles().count("Alarm") == 1
    ward.run(20)
    hears(phone, "Alarm", 2)
    ward.daemon.do(ward.box.lock(None))
    ward.run(1)
    hears(phone, "Alarm over")
    assert [t for t in phone.titles() if t != "Started"] == ["Alarm", "Alarm silenced", "Alarm", "Alarm over"]


def test_a_withdrawal_a_struggle_and_the_heartbeat_are_each_told_once():
    watch = Watch(AlertsSettings({"alerts": {"heartbeat_h": 1}}))

    def told(t, *events, calling=False):
        status = {"t": t, "calling": calling, "fault": None}
        return [message.title for message in watch.step(status, [{"event": event} for event in events])]

    assert told(1, calling=True) + told(2, "withdrawn") + told(3) == ["Call", "Call cancelled"]
    assert told(10, "struggling") + told(70, "struggling") == ["Cannot get through"]
    assert told(2000, "struggling") == ["Cannot get through"]
    assert (told(3599), told(3600), told(3601), told(7200)) == ([], ["Still running"], [], ["Still running"])


def test_a_part_that_stays_broken_is_told_once_and_so_is_its_return():
    watch = Watch(AlertsSettings({}))

    def told(t, **notices):
        return watch.step({"t": t, "calling": False, "fault": None, "notices": notices}, [])

    assert told(0, mqtt="a blip") + told(30) + told(70, screen="off", link="no cable") == []
    (message,) = told(130, screen="the screen is off", link="no cable")
    assert message.body == "The box still rings, but the screen is off."
    assert told(900, screen="off") == [] and [m.title for m in told(901) + told(902)] == ["Working again"]


def test_an_alarm_that_is_only_suspended_is_not_said_to_be_over():
    watch = Watch(AlertsSettings({}))
    status = {"t": 1, "calling": False, "fault": {"advice": "mend the lead"}}
    told = watch.step(status, []) + watch.step(status | {"fault": None, "electrodes_off_s": 600}, [])
    assert [message.title for message in told] == ["Alarm", "Alarm suspended"]


def test_a_service_that_is_down_is_noticed_and_gets_no_stale_calls_afterwards(box, phone):
    ward = box(phone.url + "&optional=yes")
    hears(phone, "Started")
    phone.code = 500
    ward.operate("call")
    assert "address 1 (ntfy) cannot be reached or refused" in until(ward, ward.notices)["alerts-1"]
    ward.run(200)
    ward.press()
    tries = phone.tries
    wait_until(lambda: phone.tries > tries + 1)
    phone.code = 200
    until(ward, lambda: not ward.notices())
    assert phone.titles() == ["Started", "Call answered"]


def test_a_hung_service_holds_up_neither_the_box_nor_another_phone(box, phones):
    hung, well = phones
    hung.hangs = True
    ward = box(hung.url, well.url, timing={"patience_s": 600})
    ward.operate("call")
    hears(well, "Call")
    assert hung.got == []


def test_a_hung_send_is_given_up_and_tried_again(box, phone):
    phone.hangs = True
    ward = box(phone.url, timing={"patience_s": 1})
    ward.operate("call")
    assert "does not answer" in until(ward, ward.notices)["alerts-1"]
    phone.hangs = False
    hears(phone, "Call")
    until(ward, lambda: not ward.notices())


def test_the_daemon_stops_though_a_send_hangs(tmp_path, phone):
    phone.hangs = True
    daemon = Gazeboxd(tmp_path, settings=settings(phone.url)).start()
    daemon.wait_until(lambda: phone.tries)
    assert daemon.stop() == 0


def test_the_test_button_tells_of_each_address(box, phones):
    well, down = phones
    ward = box(well.url + "&priority=high", down.url, f"nosuch://127.0.0.1/{SECRET}")
    assert hears(well, "Started")["priority"] == "low" and hears(down, "Started")
    down.code = 403
    alerts = ward.daemon.extensions["alerts"]
    alerts.send_test()
    outcome = until(ward, lambda: ward.notices().get("alerts-test"))
    assert outcome == "test alert: address 1 (ntfy) sent, address 2 (ntfy) failed, address 3 (unknown) failed"
    assert [service["test"] for service in alerts.status()] == ["sent", "failed", "failed"]
    assert hears(well, "Test")["priority"] == "high"
    down.code = 200
    hears(down, "Alerts work again")
    ward.run(61)
    until(ward, lambda: list(ward.notices()) == ["alerts-3"])
    assert outcome in [event["text"] for event in ward.logged("notice")]


def test_a_bad_address_or_a_missing_extra_gives_one_message(box, phone, monkeypatch):
    with pytest.raises(GazeboxError, match=r"^Apprise cannot use alerts\.urls\.1; check it"):
        box("nosuch://127.0.0.1")
    monkeypatch.setitem(sys.modules, "apprise", None)
    notice = box(phone.url, real=True).notices()["alerts"]
    assert notice.endswith("needs apprise; install the alerts extra: pip install '.[alerts]'")


def test_apprise_is_not_loaded_while_alerts_are_off():
    code = "import sys, gazebox.daemon.tasks; sys.exit('apprise' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_no_secret_is_shown_or_stored_outside_the_settings(tmp_path, phones):
    well, down = phones
    down.code = 403
    state, port = tmp_path / "box", tmp_path / "port"
    said = []

    def host(*words):
        done = subprocess.run([BIN / "gazebox", *words, "--port", port], capture_output=True, text=True)
        said.append(done.stdout + done.stderr)
        return done.returncode

    text = settings(well.url, down.url, f"nosuch://127.0.0.1/{SECRET}")
    with Gazeboxd(state, "--serial", port, settings=text) as daemon:
        daemon.wait_for("notice", name="alerts-2")
        tried = gazeboxd(state, "--test-alerts")
        assert tried.returncode == 1 and "address 1 (ntfy) accepted the test" in tried.stdout
        assert host("config", "set", "alerts.urls.3", well.json_url) == 0
        assert host("config", "set", "alerts.urls", json.dumps([well.url, down.url])) == 0
        assert host("config", "set", "alerts", f'{{urls = ["{well.url}"]}}') == 0
        assert host("config", "set", "alerts.urls", SECRET) == 2
        assert host("config", "set", "alerts.name", well.json_url) == 2
        assert host("config", "get") == 0 and 'urls = "(hidden)"' in said[-1]
        assert host("status", "--json") == host("logs", "--json") == 0
    assert well.titles()[-1] == "Stopped"
    said += [daemon.output(), tried.stdout, tried.stderr]
    stored = [path for path in state.rglob("*") if path.is_file() and not path.name.startswith("settings.")]
    said += [path.read_text(errors="replace") for path in stored]
    assert len(daemon.events("setting")) == 3 and SECRET not in "".join(said)


@pytest.mark.parametrize(
    "line",
    [
        "urls = [URL]",
        'urls = ["URL]',
        'urls = [["URL"]]',
        'urls = ["URL and more"]',
        "urls = '[URL'",
        'url = "URL"',
        'repeat_s = "URL"',
        'heartbeat_h = ["URL"]',
        '"URL" = 1',
        '"URL" = 1\n"URL" = 2',
    ],
)
def test_a_mistyped_table_is_refused_without_its_secret(tmp_path, line):
    with pytest.raises(SettingsError) as refusal:
        Ward(tmp_path, "[alerts]\n" + line.replace("URL", f"json://127.0.0.1:9/{SECRET}"))
    assert SECRET not in str(refusal.value).rpartition("settings.toml")[2]


def test_the_host_sends_a_test_and_says_how_it_went(tmp_path, phone):
    with running_box(tmp_path, settings=settings(phone.url)) as daemon:
        assert " sent" in printed(daemon.port, "test-alert") and "Test" in phone.titles()
