import typer

from ..options import link

app = typer.Typer()

_PATIENCE_S = 90


@app.command("test-alert")
def send_test_alert(port: link.Port = None) -> None:
    """Send a test to each phone in the box's settings."""
    import time

    from gazebox.core import GazeboxError

    from ...terminal import plain

    with link.connect(port) as box:
        if "restart" not in box.status["features"]:  # it came with alerts
            raise GazeboxError("this box is too old to send alerts; upgrade gazebox on it")
        if "alerts" not in box.status["features"]:
            raise GazeboxError("this box sends no alerts; on a Pi, set alerts.urls and run `gazebox restart`")
        box.ask("test_alert")
        deadline = time.monotonic() + _PATIENCE_S
        while "alerts-test" not in (notices := box.ask_status()["notices"]):
            if time.monotonic() > deadline:
                raise GazeboxError("the test has no outcome yet; look at `gazebox status` in a while")
            time.sleep(0.25)
    outcome = notices["alerts-test"]
    if any(part.endswith(" failed") for part in outcome.split(", ")):
        causes = [text for name, text in notices.items() if name.startswith("alerts-") and text != outcome]
        raise GazeboxError("; ".join([outcome, *causes]))
    print(plain(outcome))
    print("Check that it has arrived on each phone.")
