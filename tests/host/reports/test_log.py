import json
import os

import pytest
from hypothesis import given
from hypothesis import strategies as st
from playwright.sync_api import sync_playwright

from gazebox.core import GazeboxError
from gazebox_host.reports.log_reading import LARGEST_BYTES, is_log, read_log
from gazebox_host.reports.use.log_page import log_page
from gazebox_host.reports.use.usage import Undated, sum_up
from support.host.pages import report
from support.needs import chromium
from support.station import Ward

MIDNIGHT = 1_772_409_600  # the start of 2 March 2026, in UTC
DAY = 86_400


def asked(t, target, on, after=3, action="toggle"):
    return [
        {"t": t, "event": "wake", "by": "eyes"},
        {"t": t + after, "event": "select", "hz": 6, "target": target},
        {"t": t + after, "event": "switch", "target": target, "action": action, "on": on, "by": "gaze"},
    ]


def story(fan="fan"):
    return [
        {"t": 0, "event": "start", "clean": False},
        *asked(100, fan, True, 2),
        *asked(120, fan, False, 4),  # undoes that
        *asked(140, fan, True, 3),  # and is not itself undone by this
        *asked(1000, fan, False, 5),
        {"t": 2000, "event": "wake", "by": "eyes"},
        {"t": 2006, "event": "timeout"},
        {"t": DAY + 100, "event": "signal", "seconds": 3600, "bad_s": 1800},
        *asked(2 * DAY, "call", True, 2.5, "call"),
        {"t": 2 * DAY + 602.5, "event": "acknowledged", "what": "call"},
        {"t": 2 * DAY + 700, "event": "fault", "cause": "flat", "advice": "the signal is flat"},
    ]


def test_a_scan_goes_on_after_a_pick_that_was_not_confirmed():
    wake, *chosen = asked(0, "fan", True, 30)
    doubts = [{"t": t, "event": name} for t in (5, 15) for name in ("confirm", "unconfirmed")]
    ended = [{"t": 20, "event": "timeout"}]
    offered = [{"t": 20, "event": "struggling", "tries": 3, "offered": True}]

    def summed(*events):
        return sum_up(event | {"run": 1} for event in events)

    late, vain = summed(wake, *doubts, *chosen), summed(wake, *doubts, *ended)
    assert (late.total("chosen"), late.total("no_choice"), late.switch_after_s) == (1, 0, [30])
    assert (vain.total("chosen"), vain.total("no_choice")) == (0, 1)
    assert summed(wake, *ended, *offered, *doubts, *chosen).struggles[0].outcome == "The patient called"
    assert "not confirmed" in summed(wake, *ended, *offered, *doubts, *ended).struggles[0].outcome


def lines(events, run=1, dated_from=0):
    return "".join(
        json.dumps(
            event
            | {"run": run, "seq": seq}
            | ({"time": MIDNIGHT + int(event["t"])} if seq > dated_from else {}),
            ensure_ascii=False,
        )
        + "\n"
        for seq, event in enumerate(events, 1)
    )


def saved(folder, text, name="log.jsonl", encoding="utf-8"):
    (folder / name).write_bytes(text.encode(encoding))
    return folder / name


def test_a_worked_log(tmp_path):
    text, warnings = report(
        tmp_path, saved(tmp_path, lines(story(), dated_from=9)), env=os.environ | {"TZ": "UTC"}
    )

    assert "|5|switches and calls by the patient|3.0 s|typical time to switch|1 of 6|" in text
    assert "|2 Mar 2026|5|1|4|1|1.0|0.5|3 Mar 2026|0|0|0|0|0.0|0.0|4 Mar 2026|1|0|1|0|0.0|0.0|" in text
    assert "|2 Mar 2026, 00:01|fan|on|22 s|the patient|" in text
    assert "A call waited 10 min" in text and "bad 50 % of the time" in text and "warning once" in text
    assert "|1|The signal is flat.|" in text and not warnings


def test_one_bad_night_and_an_unanswered_call_stand_out_in_a_good_fortnight(tmp_path):
    hours = [
        {"t": 3600 * n, "event": "signal", "seconds": 3600, "bad_s": 3600 * (n in (26, 27))}
        for n in range(1, 14 * 24)
    ]
    log = read_log([saved(tmp_path, lines(hours + asked(14 * DAY, "call", True, action="call"), 1, 999))])

    page = log_page("log", log).encode().decode()

    assert "bad for 2 h on run 1, day 2" in page and "still unanswered" in page


def test_days_are_those_of_the_readers_time_zone(tmp_path):
    text, _ = report(tmp_path, saved(tmp_path, lines(story())), env=os.environ | {"TZ": "EST5"})

    assert "|1 Mar 2026, 19:01|fan|" in text


def test_a_box_with_no_clock_counts_days_from_each_start_and_undoes_nothing_across_one(tmp_path):
    text = lines(asked(10, "fan", True), 1, 99) + lines(
        asked(20, "fan", False) + asked(DAY, "tv", True), 2, 99
    )

    usage = sum_up(read_log([saved(tmp_path, text)]).events)

    assert list(usage.days) == [Undated(1, 1), Undated(2, 1), Undated(2, 2)]
    assert not usage.undone


def test_the_spellers_own_timeouts_are_no_empty_wakes_and_its_time_is_no_time_to_switch(tmp_path):
    events = asked(10, "spell", True)[:2] + [{"t": 20, "event": "timeout"}] + asked(30, "fan", True)[1:]

    usage = sum_up(read_log([saved(tmp_path, lines(events))]).events)

    assert (usage.total("wakes"), usage.total("no_choice"), usage.switch_after_s) == (1, 0, [])


def test_a_real_boxs_state_folder_is_read(tmp_path):
    ward = Ward(tmp_path / "state")
    switch = ward.ask(1)
    ward.operate(switch["target"])
    ward.close()

    text, warnings = report(tmp_path, ward.state)

    assert "|1|switches and calls by the patient|" in text and not warnings
    assert f"after the start|{switch['target']}|on|0 s|a carer|" in text


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_log_saved_on_windows_reads_the_same(encoding, tmp_path):
    text = lines(story("Lüfter"))
    resaved = saved(tmp_path, text.replace("\n", "\r\n\r\n"), "other.txt", encoding)

    assert read_log([resaved]) == read_log([saved(tmp_path, text)])


def test_copies_that_overlap_count_once_in_any_order(tmp_path):
    rows = lines(story()).splitlines(keepends=True)
    parts = [saved(tmp_path, "".join(rows[5:]), "late"), saved(tmp_path, "".join(rows[:9]), "early")]

    assert read_log(parts) == read_log([saved(tmp_path, "".join(rows))])


def test_torn_and_lost_lines_are_owned_up_to(tmp_path):
    rows = lines(story()).splitlines(keepends=True)
    rows[2] = rows[2][:20] + "\0" * 500 + "\n"

    text, warnings = report(tmp_path, saved(tmp_path, "".join(rows)))

    for said in (text.lower(), warnings):
        assert "passed over in log.jsonl: 1, from line 3" in said and "missing from the log: 1" in said


def test_a_log_that_another_program_rewrote_is_refused_with_the_cause(tmp_path):
    with pytest.raises(GazeboxError, match="one JSON list"):
        is_log(saved(tmp_path, json.dumps(story(), indent=1)))
    with pytest.raises(GazeboxError, match=r"damaged lines.*: 2, from line 1"):
        read_log([saved(tmp_path, '{"t": "1", "event": "wake"}\n{"t": 2, "event": "Wake "}')])


def test_an_empty_newer_or_huge_log_is_refused(tmp_path):
    for version, message in ((1, "no event yet"), (2, "another version")):
        path = saved(tmp_path, json.dumps({"format": "gazebox-log", "version": version}))
        with pytest.raises(GazeboxError, match=message):
            read_log([path])
    os.truncate(path, LARGEST_BYTES + 1)
    with pytest.raises(GazeboxError, match="over 100 MB"):
        read_log([path])


@given(st.data())
def test_a_damaged_field_costs_at_most_its_line(tmp_path_factory, data):
    events = [json.loads(line) for line in lines(story()).splitlines()]
    event = data.draw(st.sampled_from(events))
    damage = st.sampled_from([None, -1, 0, 1e300, float("nan"), "", "\ud800", [], {}, True])
    event[data.draw(st.sampled_from(sorted(event)))] = data.draw(damage)

    log = read_log([saved(tmp_path_factory.mktemp("log"), "\n".join(map(json.dumps, events)))])

    assert len(log.events) >= len(events) - 1
    assert 4 <= sum_up(log.events).total("switches") <= 5


def test_in_a_browser_names_stay_text_the_plots_show_and_nothing_is_fetched(tmp_path):
    name = '<img src=x onerror="document.title=1"> $\\x$ &amp; 灯'
    page = tmp_path / "page.html"
    page.write_bytes(log_page("</title><i>", read_log([saved(tmp_path, lines(story(name)))])).encode())
    with sync_playwright() as playwright:
        tab = playwright.chromium.launch(executable_path=chromium()).new_page()
        fetched = []
        tab.on("request", lambda request: fetched.append(request.url))
        tab.goto(page.as_uri())

        assert name in tab.locator("td").all_text_contents() and tab.title().count("</title><i>") == 1
        assert tab.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 3
        assert [url for url in fetched if not url.startswith("data:")] == [page.as_uri()]


def in_vain(t, tries=3, *then, offered=True):
    events = [{"event": "wake", "by": "eyes"}, {"event": "timeout"}]
    events += [{"event": "struggling", "tries": tries, "offered": offered}]
    events += [{"event": name, "target": "call"} for name in then]
    return [{"t": t + n} | event for n, event in enumerate(events)]


def test_asking_in_vain_is_listed_with_what_came_of_each_offer(tmp_path):
    events = [
        *in_vain(60, 3, "timeout"),
        *in_vain(120, 6, "confirm", "select"),  # the same run of tries
        *in_vain(3600, 3, "confirm", "timeout"),
        *in_vain(7200, 3, "timeout"),
        *asked(7300, "fan", True),  # a new wake, which the offer has no part in
        *in_vain(9000, 3, "stopped"),
        *in_vain(10800, offered=False),
    ]

    text, _ = report(tmp_path, saved(tmp_path, lines(events)), env=os.environ | {"TZ": "UTC"})

    assert "asking in vain 5 times (last: 2 Mar 2026, 03:00), and the offer led to a call once" in text
    assert "00:01|6|The patient called|" in text and "01:00|3|The call was chosen, but not confirmed|" in text
    assert "02:00|3|The call was offered, and not chosen|" in text and "was cut short|" in text
    assert "03:00|3|No target is a call, so none was offered|" in text


def test_an_electrode_that_is_often_left_out_is_called_out(tmp_path):
    changes = [(t, "PO7", "flat" if t % 200 else None) for t in range(100, 700, 100)] + [(700, "<b>", "gap")]
    events = [{"t": t, "event": "electrode", "label": label, "cause": cause} for t, label, cause in changes]

    text, _ = report(tmp_path, saved(tmp_path, lines(events + asked(750, "fan", True))))

    assert "Electrode PO7 was left out 3 times, for 5 min in all" in text
    assert "|<b>|1|53 s|" in text and "Electrode <b>" not in text


def test_a_plug_that_did_not_obey_is_named(tmp_path):
    failure = {"t": 18, "event": "unswitched", "target": "fan", "action": "toggle", "on": True}

    text, _ = report(tmp_path, saved(tmp_path, lines([*asked(10, "fan", True), failure])))

    assert "Switches that failed" in text and "Target|Times|fan|1|" in text


def test_a_day_of_writing_rest_a_wash_and_a_withdrawn_call(tmp_path):
    call = {"event": "switch", "target": "call", "action": "call", "on": True, "by": "gaze"}
    events = [
        {"t": 10, "event": "wake", "by": "eyes"},
        {"t": 13, "event": "select", "hz": 6, "target": "spell"},
        *({"t": t, "event": "pick", "menu": "spell", "hz": 7, "kind": "symbol"} for t in (20, 30, 40)),
        {"t": 45, "event": "paused", "menu": "spell"},
        {"t": 90, "event": "speak", "text": "I am in pain"},
        {"t": 90, "text": "I am in pain"} | call,
        {"t": 120, "event": "withdrawn", "texts": ["I am in pain"]},
        {"t": 1000, "event": "electrodes_off", "seconds": 1800},
        {"t": 1300, "event": "electrodes_off", "seconds": 1800},
        {"t": 1600, "event": "rearmed", "by": "signal"},
        {"t": 2000, "event": "rest", "on": True, "by": "patient"},
        {"t": 2300, "event": "rest", "on": True, "by": "quiet"},
        {"t": 3500, "event": "stop", "reason": "asked"},
    ]
    (tmp_path / "log.jsonl").write_text(lines(events))

    text, _ = report(tmp_path, tmp_path / "log.jsonl")

    assert "Choices in the speller|3|Messages|1|Urgent calls|1|Pauses|1" in text
    assert "Rest, by the patient|1|5 min|Rest, in quiet hours|1|20 min|Electrodes off|1|10 min" in text
    assert "Calls that the patient cancelled: 1." in text and "–|typical time to switch" in text
    assert "unanswered" not in text and "in pain" not in text
