import socket
from urllib.parse import urlsplit

import pytest

from simulators.faults import FAULTS, ONLY_BY_NAME, Faults
from simulators.serving import serve, serve_bus


def connect(served):
    url = urlsplit(served.url)
    return socket.create_connection((url.hostname, url.port), timeout=30)


def test_it_listens_on_loopback_and_takes_requests_however_they_are_chunked():
    with serve("mark10", lambda: 50.0) as served, connect(served) as cable, cable.makefile("rb") as replies:
        assert served.url.startswith("socket://127.0.0.1:")
        cable.sendall(b"?C\rR")
        assert replies.readline() == b"-50.00 N\r\n"
        cable.sendall(b"V\r")
        assert replies.readline() == b"1.00\r\n"


def test_unplugging_hangs_up_and_plugging_in_keeps_the_port():
    with serve("sauter-fh", lambda: 50.0) as served:
        served.unplug()
        with connect(served) as cable:
            assert cable.recv(7) == b""
        served.plug_in()
        with connect(served) as cable:
            cable.sendall(b"9")
            assert cable.recv(7) == b"1050.00"


def test_faults_are_seeded_and_come_at_their_rate():
    def draw(seed):
        faults = Faults(0.1, seed)
        dice = faults.dice("gauge")
        return [faults.choose(dice, FAULTS) for _ in range(5000)]

    assert draw(1) == draw(1) != draw(2)
    assert draw(1).count(None) == pytest.approx(4500, abs=85)  # Four standard deviations.
    assert set(draw(1)) - {None} == set(FAULTS) - ONLY_BY_NAME


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: serve("cygnet", float), "no simulator"),
        (lambda: serve("cygnus", float, modbus_tcp=True), "not a Modbus"),
        (lambda: serve("cygnus", float, senses="force"), "cannot sense"),
        (lambda: serve("comet", float, modbus_tcp=True, pty=True), "needs a socket"),
        (lambda: serve_bus({1: ("mark10", float)}), "not a Modbus"),
        (lambda: Faults(0.1, 0, ["tardy"]), "no fault tardy"),
        (lambda: Faults(10, 0), "from 0 to 1"),
    ],
)
def test_an_impossible_request_is_explained(attempt, words):
    with pytest.raises(ValueError, match=words):
        attempt()
