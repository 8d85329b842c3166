"""Rest, electrodes off, volume and phone alerts, from the carer's view in Chromium."""

import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

from playwright.sync_api import expect

from support.daemon import wait_until
from support.devices.sensed_board import SensedBoard, store_measured
from support.page.stepper import stepped_visit
from support.page.visitor import PATIENT, visit
from support.station import Ward, turning

SECRET = "hunter2"
HEAR = """() => {
  const set = AudioParam.prototype.setTargetAtTime;
  window.heard = [];
  AudioParam.prototype.setTargetAtTime = function (level, ...rest) {
    if (level) heard.push(+level.toFixed(4));
    return set.call(this, level, ...rest);
  };
}"""


def test_the_carer_starts_rest_the_patient_is_told_the_way_out_and_the_carer_ends_it(browser, tmp_path):
    with visit(browser, tmp_path) as carer:
        page = carer.page
        carer.decline_flicker()
        carer.go("Carer")
        carer.press("Start rest")
        expect(page.locator("#rest-detail")).to_contain_text("Resting, as a carer asked.")
        carer.go("Patient")
        expect(page.locator("#prompt")).to_contain_text("RestingClose and open your eyes twice in a row")
        carer.go("Carer")
        carer.press("End rest")
        expect(page.locator("#events")).to_contain_text("Rest ended as a carer asked")
        assert carer.status["rest_by"] is None


def test_during_a_wash_both_views_say_that_the_patient_cannot_call(browser, tmp_path):
    with visit(browser, tmp_path) as carer:
        page, banner = carer.page, carer.page.locator("#alert")
        carer.decline_flicker()
        carer.go("Carer")
        page.locator("#off-minutes").select_option("15")
        carer.press("Suspend the alarm")
        expect(page.locator("#off-detail")).to_contain_text("15 min left")
        expect(banner).to_contain_text(
            "Once the electrodes are off, the patient cannot call with their eyes."
        )
        carer.press("Loose electrode")
        expect(banner).to_contain_text(
            "Electrodes off: the patient cannot call with their eyes. The alarm is back within"
        )
        carer.go("Patient")
        expect(page.locator("#prompt")).to_contain_text("You cannot call with your eyes.")
        assert banner.is_visible() and carer.state["sound"]["ring"] is None
        carer.go("Carer")
        carer.press("Arm the alarm now")
        expect(page.get_by_role("button", name="Silence alarm")).to_be_visible()


def test_the_volume_lowers_the_pages_tones_and_never_the_call_or_an_alarm(browser, tmp_path):
    with visit(browser, tmp_path, speed=3, path="#carer") as carer:
        page = carer.page
        page.evaluate(HEAR)

        def levels_after(name):
            page.evaluate("heard.length = 0")
            carer.press(name)
            return set(carer.until(lambda: page.evaluate("heard")))

        carer.press("Faint")
        expect(page.locator("#volume-now")).to_have_text("10 %")
        assert levels_after("Start rest") == {0.015}
        assert levels_after("Ring") == {0.15}
        carer.press("Answer call")
        carer.until(lambda: not carer.state["sound"]["ring"])
        assert levels_after("Loose electrode") == {0.15}


class Service(BaseHTTPRequestHandler):
    """Accepts what is sent to /good, and refuses the rest in words that give the secret away."""

    def do_POST(self):
        self.rfile.read(int(self.headers["Content-Length"]))
        self.send_response(200 if self.path.startswith("/good") else 403)
        self.end_headers()
        self.wfile.write(self.path.encode())

    def log_message(self, *_):
        pass


def test_a_test_alert_shows_how_each_address_fared_and_no_secret(browser, tmp_path):
    with HTTPServer(("127.0.0.1", 0), Service) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        urls = [f"json://me:{SECRET}@127.0.0.1:{server.server_port}/{to}/{SECRET}" for to in ("good", "bad")]
        with visit(browser, tmp_path, f"{PATIENT}[alerts]\nurls = {json.dumps(urls)}\n") as carer:
            page, frames = carer.page, []
            page.on("websocket", lambda socket: socket.on("framereceived", lambda text: frames.append(text)))
            page.reload()
            carer.decline_flicker()
            carer.go("Carer")
            carer.press("Send a test")
            badges = page.locator("#addresses .badge")
            expect(badges).to_have_text(["Test sent: check the phone", "Test failed"])
            assert any('"test":"failed"' in frame for frame in frames)
            assert SECRET not in "".join(frames) + page.content()
        server.shutdown()


def test_the_carer_checks_the_contact_and_quiets_a_warning(browser, tmp_path):
    store_measured(tmp_path)
    ward = Ward(tmp_path, board=SensedBoard(), http=0)
    ward.board.front_end.kohm = 200
    with turning(ward), browser.new_context() as context:
        page = context.new_page()
        page.set_default_timeout(60_000)
        page.goto(ward.daemon.extensions["screen"].url + "#carer")
        page.get_by_role("button", name="Check contact").click()
        expect(page.locator("#contact-result")).to_contain_text("contact is poor", timeout=60_000)
        expect(page.locator("#contact")).to_have_text("Poor contact")
        ward.board.header.raised.clear()
        wait_until(lambda: ward.board.last_tone == "chirp")
        expect(page.locator("#notices")).to_contain_text("The amplifier's batteries are low")
        page.get_by_role("button", name="Quiet the chirps").click()
        expect(page.locator("#events")).to_contain_text("Warning quieted")


def test_an_alarm_that_leaves_the_box_listening_does_not_say_that_it_cannot(browser, tmp_path):
    with stepped_visit(browser, tmp_path, '[box]\ngate = "none"\n', calibrated=False) as carer:
        carer.board.press("switch", True)
        carer.run(130, until={"event": "fault", "cause": "stuck"})
        carer.reads("The patient may be unable to call.", "#alert")
