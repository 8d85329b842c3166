"""The television example, with the real daemon and a real mosquitto."""

import json
import tomllib

import pytest

from gazebox.core import SettingsError
from gazebox.mqtt.settings import MqttSettings
from support.broker import Broker
from support.room import Room, example

REMOTE = "cmnd/remote/IRsend"


def settings(port):
    text = example("television").replace('host = "localhost"', f'host = "127.0.0.1"\nport = {port}')
    return text.replace("[menus.channel]\nkeys = [", '[menus.channel]\nkeys = [{ name = "guide" },')


def test_the_buttons_reach_the_remote_control_and_a_dead_broker_is_not_silent(tmp_path):
    with (
        Broker(tmp_path) as broker,
        Room(tmp_path, settings(broker.port) + "[speller]\nspeech = false") as room,
    ):
        home = broker.listen()
        room.wait(lambda: home.last.get("gazebox/bedside/availability") == "online")
        assert room.notices.keys() == {"unplugged"} and room.notices["unplugged"].endswith(": guide")
        room.enter("tv")
        for label in ("Volume", "louder", "louder", "Back", "Channel", "guide"):
            room.look(label)
        room.wait(lambda: home.last["gazebox/bedside/appliance/guide/state"] == "ON")
        assert [json.loads(text)["Data"] for text in home.on(REMOTE)] == ["0x20DF40BF"] * 2
        assert "homeassistant/binary_sensor/gazebox_bedside/appliance_louder/config" in home.last
        assert not room.seen("relay") and not room.seen("unswitched")
        broker.stop()
        room.wait(lambda: "mqtt" in room.notices)
        room.enter("tv")
        room.look("Power")
        assert room.seen("tone")[-1]["name"] == "failed"
        room.operate("guide")
        assert [event["target"] for event in room.seen("unswitched")] == ["tv power", "guide"]
        assert any("tv power may not have switched" in text for text in room.notices.values())


def test_a_key_that_would_switch_nothing_is_refused():
    table = tomllib.loads(example("television"))
    with pytest.raises(SettingsError, match="'tv power' would switch nothing"):
        MqttSettings(table | {"mqtt": {}})
    with pytest.raises(SettingsError, match="its target is a toggle"):
        MqttSettings(
            table | {"mqtt": {"host": "x", "plugs": [{"target": "fan", "topic": "t", "off": False}]}}
        )
