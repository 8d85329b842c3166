"""The flicker: its spectrum in the pixels that Chromium renders, its maths, and all that must stop it."""

import base64
import io
import re
import tomllib

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from gazebox.core.settings import collisions
from gazebox.speller.settings import WAHNOUN_HZ
from support.page.visitor import PATIENT, TABLET, visit

SMALL = {"width": 660, "height": 480}  # quick to capture
AS_RELEASED = re.sub(r"(?m)^(hz|size|contrast) = .*\n", "", PATIENT)
GRID_HZ = np.arange(3, 29, 0.01)

# Paints the number of each frame of a look in a corner, as a captured picture does not say which it is.
STAMP = """() => {
  const stamp = document.body.appendChild(document.createElement("div"));
  Object.assign(stamp.style, { position: "fixed", top: 0, left: 0, width: "8px", height: "8px" });
  let frame = document.querySelector("[data-look]") ? NaN : 0; // a look under way is passed over
  display.after = () => {
    frame = document.querySelector("[data-look]") ? frame + 1 : 0;
    stamp.style.background = `rgb(${frame >> 8} ${frame & 255} 0)`;
  };
}"""
# Runs `act` in the page once a look has flickered for a few frames, and answers with the lights after it.
MID_LOOK = """(act) => new Promise((resolve) => {
  const lights = () => [...document.querySelectorAll(".light")].map((light) => +light.style.opacity);
  const acts = {
    stall() { for (const end = performance.now() + 300; performance.now() < end; ); display.hz = null; },
    hide() {
      Object.defineProperty(document, "hidden", { value: true, configurable: true });
      document.dispatchEvent(new Event("visibilitychange"));
    },
  };
  let lit = 0;
  display.after = () => {
    lit = lights().some(Boolean) ? lit + 1 : 0;
    if (lit !== 5) return;
    display.after = () => resolve(lights());
    acts[act]();
    if (document.hidden) resolve(lights());
  };
})"""

WATCH_DARKENING = """() => new MutationObserver(() => {
  window.flickeredUntilOffline = document.body.matches(".offline");
}).observe(document.getElementById("keys"), { attributeFilter: ["data-look"] })"""


def to_light(value):
    return np.where(value <= 0.04045, value / 12.92, ((value + 0.055) / 1.055) ** 2.4)


def fit(seconds, light, hz):
    """The least-squares sine, cosine and mean at one frequency, and the RMS of what is left."""
    turns = 2 * np.pi * hz * seconds
    basis = np.stack([np.sin(turns), np.cos(turns), np.ones_like(turns)], axis=1)
    weights = np.linalg.lstsq(basis, light, rcond=None)[0]
    return weights, np.sqrt(np.mean((light - basis @ weights) ** 2, axis=0))


def check_spectra(seconds, lights, frequencies, contrast=1.0):
    """One line each, at its own frequency, at its depth, from phase zero, and next to nothing else."""
    peaks = GRID_HZ[np.argmin([fit(seconds, lights, hz)[1] for hz in GRID_HZ], axis=0)]
    assert peaks == pytest.approx(frequencies, abs=0.015)
    for light, hz in zip(lights.T, frequencies):
        weights, rest = fit(seconds, light, hz)
        assert weights == pytest.approx([contrast / 2, 0, 0.5], abs=0.01)
        assert rest / (contrast / 2 / np.sqrt(2)) < 0.02


@pytest.mark.parametrize(
    ("settings", "frequencies", "contrast"),
    [(PATIENT, tomllib.loads(PATIENT)["keypad"]["hz"], 0.6), (AS_RELEASED, WAHNOUN_HZ, 1.0)],
    ids=["a new box", "an upgraded box"],
)
def test_the_centre_of_each_key_flickers_at_its_own_frequency_under_a_steady_label(
    browser, tmp_path, settings, frequencies, contrast
):
    with visit(browser, tmp_path, settings, speed=5, viewport=SMALL) as patient:
        page = patient.page
        patient.allow_flicker()
        patient.enter("Keypad")
        corners = [key.bounding_box() for key in page.locator(".key").all()]
        label = page.locator(".key .label").nth(3).bounding_box()
        camera, frames, labels = page.context.new_cdp_session(page), {}, []

        def take(shot):
            camera.send("Page.screencastFrameAck", {"sessionId": shot["sessionId"]})
            picture = Image.open(io.BytesIO(base64.b64decode(shot["data"]))).convert("RGB")
            high, low, blue = picture.getpixel((3, 3))
            if (high or low) and not blue:
                points = [(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2) for box in corners]
                frames[256 * high + low - 1] = [picture.getpixel(point)[1] / 255 for point in points]
                x, y = label["x"], label["y"]
                words = picture.crop((x + 2, y + 2, x + label["width"] - 2, y + label["height"] - 2))
                labels.append(np.array(words)[..., 1] / 255)

        page.mouse.move(0, 0)
        page.evaluate(STAMP)
        camera.on("Page.screencastFrame", take)
        camera.send("Page.startScreencast", {"format": "png"})
        patient.until(lambda: len(frames) >= 60)
        camera.remove_listener("Page.screencastFrame", take)
        camera.send("Page.stopScreencast")
    check_spectra(
        np.array(list(frames)) / 60, to_light(np.array(list(frames.values()))), frequencies, contrast
    )
    assert np.ptp(labels, axis=0).max() < 0.02
    assert (to_light(labels[0].max()) + 0.05) / (to_light(labels[0].min()) + 0.05) > 7


def test_dropped_frames_a_hidden_tab_and_a_dead_connection_each_pause_the_keypad(browser, tmp_path):
    with visit(browser, tmp_path, speed=5, viewport=SMALL) as patient:
        page, daemon = patient.page, patient.daemon
        patient.allow_flicker()
        patient.enter("Keypad")
        assert page.evaluate(MID_LOOK, "stall") == [0] * 9
        page.evaluate("display.hz = 60")
        patient.until(lambda: daemon.events("spoiled"))

        assert page.evaluate(MID_LOOK, "hide") == [0] * 9
        patient.until(lambda: daemon.events("paused") and not patient.state["holder"])
        page.evaluate("delete document.hidden")

        page.evaluate(WATCH_DARKENING)
        patient.until(lambda: any(patient.lights()))
        with patient.frozen_box():
            expect(page.locator("#alert")).to_contain_text("No connection")
            assert not any(patient.lights())
            assert not page.evaluate("window.flickeredUntilOffline")
        expect(page.locator("#alert")).to_be_hidden()
        patient.until(lambda: any(patient.lights()))
        assert not daemon.events("stopped") and not daemon.events("pick")


@pytest.fixture(scope="module")
def page(browser, tmp_path_factory):
    with visit(browser, tmp_path_factory.mktemp("state"), speed=1, path="base.css") as visitor:
        yield visitor.page


@pytest.mark.parametrize("refresh_hz", [60, 85, 120])
def test_any_frequency_works_at_any_refresh_rate(page, refresh_hz):
    frequencies = [*WAHNOUN_HZ, 7, 9, 11, 13, 15]
    seconds = np.delete(np.arange(3 * refresh_hz), [40, 111]) / refresh_hz  # a lost frame shifts no phase
    values = page.evaluate(
        """async ([seconds, frequencies]) => {
          const { encode, luminance } = await import("/waveform.js");
          return seconds.map((t) => frequencies.map((hz) => Math.round(255 * encode(luminance(hz, t)))));
        }""",
        [seconds.tolist(), frequencies],
    )
    check_spectra(seconds, to_light(np.array(values) / 255), frequencies)


@pytest.mark.parametrize(
    ("refresh_hz", "lost", "trouble"),
    [
        (60, [], None),
        (85, [], None),
        (120, [], None),
        (60, [70, 75], None),
        (60, [30, 95, 160], None),
        (60, [70, 71, 72], "frames"),
        (120, [70, 80, 90], "frames"),
        (30, [], "slow"),
    ],
)
def test_frames_are_judged_by_the_displays_own_rate(page, refresh_hz, lost, trouble):
    stamps = np.round(1000 * np.delete(np.arange(200), lost) / refresh_hz)  # some browsers round to 1 ms
    found = page.evaluate(
        """async (stamps) => {
          const watch = new (await import("/waveform.js")).FrameWatch();
          return stamps.map((ms) => (watch.add(ms), watch.trouble(17))).find(Boolean) ?? null;
        }""",
        stamps.tolist(),
    )
    assert found == trouble


def test_flicker_ends_with_its_look_even_if_the_box_never_says_so(page):
    seen = page.evaluate("""async () => {
      const { Flicker } = await import("/flicker.js");
      const keys = document.createElement("ul"), light = keys.appendChild(document.createElement("li"));
      light.className = "light";
      const flicker = new Flicker(keys, () => {}), seen = [];
      const state = { status: { menu: "keypad", t: 0 }, speller: { keypad: { on: "screen" } }, holder: true };
      state.look = { id: 1, t: 0, hz: [7], seconds: 1 };
      for (const wait of [null, 1050, 100]) {
        flicker.update("flicker", state, 1);
        await new Promise((go) => (wait ? setTimeout(go, wait) : requestAnimationFrame(go)));
        seen.push(light.style.opacity > 0);
      }
      return seen;
    }""")
    assert seen == [True, False, False]


LIT_AREA = """() => {
  document.querySelector("footer").style.display = "none"; // a real box has none
  const boxes = [...document.querySelectorAll(".light")].map((light) => light.getBoundingClientRect());
  return boxes.reduce((sum, { width, height }) => sum + width * height, 0);
}"""


@pytest.mark.parametrize(
    ("menu", "share", "steradians"), [("Keypad", 0.055, 0.0055), ("Spell", 0.046, 0.0046)]
)
def test_a_new_boxs_lights_are_as_small_as_the_safety_page_says(browser, tmp_path, menu, share, steradians):
    with visit(browser, tmp_path) as patient:
        patient.decline_flicker()
        patient.enter(menu)
        found = patient.page.evaluate(LIT_AREA) / (TABLET["width"] * TABLET["height"])
    assert (found, found * 227 * 158 / 600**2) == pytest.approx((share, steradians), rel=0.02)


@pytest.mark.parametrize("menu", ["speller", "keypad"])
def test_a_new_boxs_frequencies_are_under_15_hz_and_clear_of_each_others_harmonics(menu):
    frequencies = tomllib.loads(PATIENT)[menu]["hz"]
    assert max(frequencies) < 15 and collisions(frequencies) == []
