"""The real daemon and a real mosquitto."""

import json
import re
import signal
import ssl
import subprocess
import tomllib

import pytest

from gazebox.core import SettingsError
from gazebox.mqtt._topics import slug
from gazebox.mqtt.settings import MqttSettings
from support.broker import Broker
from support.daemon import Gazeboxd, wait_until
from support.needs import ROOT, program
from support.room import Room, example

BASE = "gazebox/bedside"
FAN = "cmnd/fan/POWER"
DOOR = '[[mqtt.plugs]]\ntarget = "door"\ntopic = "door/set"\n'


def settings(port, more="", commands=False):
    text = example("mqtt").replace('host = "localhost"', f'host = "127.0.0.1"\nport = {port}\n{more}')
    text = text.replace("targets = [", 'targets = [{ name = "door", hz = 9, action = "pulse", pulse_s = 5 },')
    return text.replace("accept_commands = false", f"accept_commands = {json.dumps(commands)}") + DOOR


def online(room, home):
    room.wait(lambda: home.last.get(f"{BASE}/availability") == "online" and "mqtt" not in room.notices)


def entities(retained):
    return {topic: json.loads(text) for topic, text in retained.items() if topic.endswith("/config") and text}


@pytest.fixture
def broker(tmp_path):
    with Broker(tmp_path) as broker:
        yield broker


def test_a_look_switches_a_plug_and_nothing_is_retained(tmp_path, broker):
    home = broker.plug("fan")
    with Room(tmp_path, settings(broker.port)) as room:
        online(room, home)
        room.enter("fan")
        room.operate("reading lamp")
        room.operate("door")
        room.run(6)
        room.wait(lambda: home.on("door/set") == ["ON", "OFF"])
        room.wait(lambda: home.last[f"{BASE}/appliance/fan/state"] == "ON")
        assert home.on(FAN) == ["ON"] and home.on("zigbee2mqtt/reading_lamp/set") == ['{"state": "ON"}']
        assert FAN not in broker.listen().last
        room.operate("door")
    wait_until(lambda: home.last[f"{BASE}/availability"] == "offline")
    assert home.on("door/set") == ["ON", "OFF"] * 2


def test_a_plug_that_stays_silent_is_reported_and_one_that_answers_is_not(tmp_path, broker):
    home = broker.listen()
    with Room(tmp_path, settings(broker.port)) as room:
        online(room, home)
        for name in ("door", "reading lamp", "fan"):
            room.operate(name)
        room.wait(lambda: home.on(FAN))
        home.publish("zigbee2mqtt/reading_lamp", '{"linkquality": 80, "state": "ON"}')
        home.publish("stat/fan/POWER", "OFF")
        room.wait(lambda: room.notices)
        assert list(room.notices) == ["mqtt-plug-1"] and room.board.last_tone == "failed"
        assert "fan may not have switched on: the plug did not answer" in room.notices["mqtt-plug-1"]
        room.operate("fan")
        room.wait(lambda: home.on(FAN) == ["ON", "ON"])
        home.publish("stat/fan/POWER", "ON")
        room.wait(lambda: not room.notices)


def test_calls_and_faults_are_announced(tmp_path, broker):
    home = broker.listen()
    with Room(tmp_path, settings(broker.port)) as room:
        online(room, home)
        room.operate("call")
        room.board.stalled = True
        room.run(10)
        room.wait(lambda: home.last[f"{BASE}/fault"] == home.last[f"{BASE}/call"] == "ON")
        room.wait(lambda: "samples are missing" in home.last[f"{BASE}/advice"])
        room.wait(lambda: len(home.on(f"{BASE}/notice")) == 2)
        assert [json.loads(text)["notice"] for text in home.on(f"{BASE}/notice")] == ["call", "fault"]


def test_home_assistant_finds_the_box_and_forgets_what_is_gone(tmp_path, broker):
    home, name = broker.listen(), "Zoë's #1 +/{{ tv }}"
    with Room(tmp_path, settings(broker.port, commands=True).replace("reading lamp", name)) as room:
        online(room, home)
        retained = dict(broker.listen().last)
    found = entities(retained)
    for topic, config in found.items():
        assert re.fullmatch(
            r"homeassistant/(binary_sensor|sensor|switch|button)(/[\w-]+){2}/config", topic, re.A
        )
        assert retained[config["availability_topic"]] == "online" and config["device"]["identifiers"]
        assert "/button/" in topic or retained[config["state_topic"]]
    assert len({config["unique_id"] for config in found.values()}) == 8
    assert {config["name"] for topic, config in found.items() if "/switch/" in topic} == {"fan", name}
    wait_until(lambda: home.last[f"{BASE}/availability"] == "offline")
    with Room(tmp_path, settings(broker.port)) as room:
        online(room, home)
        found = entities(broker.listen().last)
    assert len(found) == 7 and not any("command_topic" in config for config in found.values())


def test_names_that_differ_get_topics_that_differ():
    names = ["tv", "TV", "t v", "t_v", "t/v", "风扇", "电视", "#"]
    assert len(set(map(slug, names))) == len(names)


def test_with_the_broker_down_the_box_works_says_so_and_sends_nothing_late(tmp_path, broker):
    broker.stop()
    with Room(tmp_path, settings(broker.port)) as room:
        room.wait(lambda: "cannot be reached" in room.notices.get("mqtt", ""))
        room.operate("fan")
        room.operate("call")
        assert room.board.relays[1] and "not connected" in room.notices["mqtt-plug-1"]
        home = broker.start().listen()
        online(room, home)
        room.operate("door")
        room.wait(lambda: home.on("door/set"))
        assert not home.on(FAN) and not home.on(f"{BASE}/notice") and home.last[f"{BASE}/call"] == "ON"


def test_a_broker_that_hangs_does_not_act_on_a_command_when_it_comes_to(tmp_path, broker):
    home = broker.listen()
    with Room(tmp_path, settings(broker.port)) as room:
        online(room, home)
        broker.process.send_signal(signal.SIGSTOP)
        room.operate("fan")
        room.wait(lambda: "does not answer" in room.notices.get("mqtt", ""))
        broker.process.send_signal(signal.SIGCONT)
        room.wait(lambda: "mqtt" not in room.notices)
        room.operate("door")
        room.wait(lambda: home.on("door/set") and "mqtt-plug-1" in room.notices)
        assert not home.on(FAN)


def test_commands_are_ignored_unless_accepted(tmp_path, broker):
    home = broker.listen()
    with Room(tmp_path, settings(broker.port)) as room:
        online(room, home)
        home.publish(f"{BASE}/appliance/fan/set", "ON")
        room.operate("door")
        room.wait(lambda: home.on("door/set"))
        room.run(1)
        assert [event["target"] for event in room.seen("switch")] == ["door"]


def test_gazeboxd_obeys_only_fresh_commands_and_leaves_a_will(tmp_path, broker):
    home = broker.listen()
    home.publish(f"{BASE}/appliance/door/set", "PRESS", retain=True)
    with Gazeboxd(tmp_path / "state", settings=settings(broker.port, commands=True)) as daemon:
        daemon.wait_until(lambda: home.last.get(f"{BASE}/availability") == "online")
        for name, payload in (
            ("call", "ON"),
            ("oven", "ON"),
            ("door", b"\xff".decode("latin-1")),
            ("fan", "ON"),
        ):
            home.publish(f"{BASE}/appliance/{name}/set", payload)
        daemon.wait_for("switch", target="fan", on=True)
        daemon.wait_until(lambda: home.on(FAN) == ["ON"])
        assert len(daemon.events("switch")) == 1
        daemon.stop(signal.SIGKILL)
        wait_until(lambda: home.last[f"{BASE}/availability"] == "offline")


def test_a_call_can_be_answered_from_afar(tmp_path, broker):
    home = broker.listen()
    with Room(tmp_path, settings(broker.port, commands=True)) as room:
        online(room, home)
        room.operate("call")
        home.publish(f"{BASE}/acknowledge", "PRESS")
        room.wait(lambda: room.board.ring is None)


def test_tls_and_a_password(tmp_path):
    cert, key, users, secret = (tmp_path / name for name in ("cert.pem", "key.pem", "users", "secret"))
    request = "req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -subj /CN=broker"
    names = ["-addext", "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", cert]
    subprocess.run([program("openssl"), *request.split(), *names], check=True, capture_output=True)
    subprocess.run([program("mosquitto_passwd"), "-c", "-b", users, "box", "sesame"], check=True)
    secret.write_bytes(b"sesame\r\n")
    guard = f"certfile {cert}\nkeyfile {key}\ncafile {cert}\nrequire_certificate true\npassword_file {users}"
    trust = f'username = "box"\nca_file = "{cert}"\ncert_file = "{cert}"\nkey_file = "{key}"\n'
    with Broker(tmp_path, guard) as broker:
        for more, problem in (
            ("tls = true", "certificate that fails"),
            (trust + 'password = "no"', "refused"),
        ):
            with Room(tmp_path, settings(broker.guarded_port, more)) as room:
                assert problem in room.wait(lambda: room.notices.get("mqtt"))
        with Room(tmp_path, settings(broker.guarded_port, trust + f'password_file = "{secret}"')) as room:
            online(room, broker.listen())
        with pytest.raises(SettingsError, match=r"mqtt\.ca_file cannot be used"):
            Room(tmp_path, settings(broker.guarded_port, f'ca_file = "{users}"'))


def test_the_manuals_broker_lets_in_the_manuals_box_and_no_stranger(tmp_path):
    manual, users = (ROOT / "docs/builder/setting-up.md").read_text(), tmp_path / "users"
    box, config = (re.search(f"```{kind}\n(.*?)```", manual, re.S)[1] for kind in ("toml", "conf"))
    listener, *rest = config.splitlines()
    login = [tomllib.loads(box)["mqtt"][key] for key in ("username", "password")]
    subprocess.run([program("mosquitto_passwd"), "-c", "-b", users, *login], check=True)
    assert listener == "listener 1883"
    with Broker(tmp_path, "\n".join(rest).replace("/etc/mosquitto/passwords", str(users))) as broker:
        with Room(tmp_path, settings(broker.guarded_port)) as room:
            assert "refused" in room.wait(lambda: room.notices.get("mqtt"))
        with Room(tmp_path, box.replace("[mqtt]\n", f"[mqtt]\nport = {broker.guarded_port}\n")) as room:
            online(room, broker.listen())


def test_an_authority_made_by_mosquittos_manual_is_trusted_for_its_own_hosts_alone(tmp_path, monkeypatch):
    def as_python_3_13(usual=ssl.create_default_context, **options):
        context = usual(**options)
        context.verify_flags |= ssl.VERIFY_X509_STRICT | ssl.VERIFY_X509_PARTIAL_CHAIN
        return context

    def openssl(words):
        subprocess.run([program("openssl"), *words.split()], cwd=tmp_path, check=True, capture_output=True)

    monkeypatch.setattr(ssl, "create_default_context", as_python_3_13)
    request = "req -new -nodes -newkey ec -pkeyopt ec_paramgen_curve:prime256v1"
    for name in ("ca", "stranger"):
        openssl(f"{request} -x509 -extensions v3_ca -subj /CN=authority -keyout {name}.key -out {name}.crt")
    openssl(f"{request} -subj /CN=localhost -keyout server.key -out server.csr")
    openssl("x509 -req -in server.csr -CA ca.crt -CAkey ca.key -CAcreateserial -out server.crt")
    guard = f"certfile {tmp_path}/server.crt\nkeyfile {tmp_path}/server.key\nallow_anonymous true"
    with Broker(tmp_path, guard) as broker:
        for host, authority, problem in (
            ("127.0.0.1", "ca", "mismatch"),
            ("localhost", "stranger", "certificate that fails"),
            ("localhost", "ca", None),
        ):
            text = settings(broker.guarded_port, f'ca_file = "{tmp_path}/{authority}.crt"')
            with Room(tmp_path, text.replace("127.0.0.1", host)) as room:
                if problem:
                    assert problem in room.wait(lambda: room.notices.get("mqtt"))
                else:
                    online(room, broker.listen())


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('host = "mqtt://localhost"', "mqtt.host"),
        ('host = "localhost:1883"', "mqtt.host"),
        ('name = "a/b"', "mqtt.name"),
        ('password = "x"', "mqtt.username"),
        ("password = 12345", "must be text of up to 200 characters$"),
        ('tls = false\nca_file = "x"', "mqtt.tls"),
        ('plugs = [{target = "fan", topic = "a"}]', "mqtt.host is missing"),
        ('plugs = [{target = "oven", topic = "a"}]', "mqtt.plugs.1.target"),
        ('plugs = [{target = "fan", topic = "a/#"}]', "mqtt.plugs.1.topic"),
        ('plugs = [{target = "fan", topic = "a", state_topic = "a"}]', "state_topic"),
        ('plugs = [{target = "fan", topic = "gazebox/bedside/acknowledge"}]', "the box's own"),
    ],
)
def test_bad_settings_are_refused_by_name(text, cause):
    with pytest.raises(SettingsError, match=cause):
        MqttSettings({"mqtt": tomllib.loads(text)})


def test_a_plug_follows_a_rename_with_no_blip_and_goes_off_with_its_target(tmp_path, broker):
    home = broker.plug("fan")
    with Room(tmp_path, settings(broker.port)) as room:
        online(room, home)
        room.operate("fan")
        room.wait(lambda: home.last[f"{BASE}/appliance/fan/state"] == "ON")
        room.daemon.change_setting("targets.2.name", "breeze")
        room.wait(lambda: home.last.get(f"{BASE}/appliance/breeze/state") == "ON")
        room.wait(lambda: home.last[f"{BASE}/appliance/fan/state"] == "")
        assert home.on(FAN) == ["ON"] and not room.daemon.status()["restart_needed"]
        for on in (False, True):
            room.operate("breeze")
            room.wait(lambda on=on: home.is_on == on)
            home.catch_up()
        room.daemon.change_setting("targets.2", None)
        room.wait(lambda: home.on(FAN) == ["ON", "OFF", "ON", "OFF"])
        assert room.notices["targets"] == "the MQTT plug for breeze was removed with it"
