"""`tankcal verify` and `tankcal audit`."""

import re

import pytest
from pypdf import PdfReader

from acquisition.log.records import Entry, Record
from tests.logs import forged, last_of, recorded, run, saved, tamper

SWAP = "UPDATE records SET seq = 0 WHERE seq = 20; UPDATE records SET seq = 20 WHERE seq = 21;"


@pytest.mark.parametrize(
    ("sql", "finding"),
    [
        ("UPDATE records SET body = replace(body, 'good', 'bad') WHERE seq = 3", "Record 3 has been edited"),
        ("UPDATE records SET time = '2001' || substr(time, 5) WHERE seq = 1", "Record 1 has been edited"),
        ("UPDATE records SET body = x'ff00' WHERE seq = 40", "Record 40 has been edited"),
        ("DELETE FROM records WHERE seq = 20", "Record 20 has been removed"),
        ("DELETE FROM records WHERE seq < 4", "Records 1 to 3 have been removed"),
        ("DELETE FROM records WHERE seq > 37", "Records 38 to 40 have been removed"),
        ("DELETE FROM records", "Records 1 to 40 have been removed"),
        (f"{SWAP} UPDATE records SET seq = 21 WHERE seq = 0", "Record 20 has been edited or moved"),
        (
            "INSERT INTO records SELECT 41, time, kind, step, body, hash FROM records WHERE seq = 9",
            "Record 41",
        ),
        ("DROP TABLE records", "no such table"),
    ],
)
def test_an_alteration_is_named(sql, finding, tmp_path):
    log = saved(tmp_path / "a.db", recorded()[:40])
    assert run("verify", log).exit_code == 0
    tamper(log, sql)
    done = run("verify", log)
    assert done.exit_code == 1 and finding in done.stderr and not done.stdout


def test_the_fingerprint_on_a_certificate_vouches_for_its_log_alone(tmp_path):
    records = recorded()
    assert run("table", saved(tmp_path / "a.db", records), "-o", tmp_path / "a.pdf").exit_code == 0
    text = "".join(page.extract_text() for page in PdfReader(tmp_path / "a.pdf").pages[:3])
    printed = re.search(r"([0-9a-f]{4}-\s*){7}[0-9a-f]{4}", text)[0]

    def verdict(name, chain):
        done = run("verify", saved(tmp_path / f"{name}.db", chain), "--fingerprint", printed.upper())
        return done.exit_code, done.output.splitlines()[-1]

    def followed_by(kind, body):
        return [*records, Record.after(records[-1], records[-1].time, kind, "", body)]

    assert verdict("same", records) == (0, "The fingerprint matches.")
    assert verdict("noted", followed_by(Entry.NOTE, {"text": "Sent."}))[0] == 0
    status, said = verdict("reopened", followed_by(Entry.RESUMED, {}))
    assert status == 1 and "out of date" in said
    for name, chain in (("rewritten", forged(records, 9, origin="imported")), ("cut", records[:-1])):
        status, said = verdict(name, chain)
        assert status == 1 and "not this log's" in said
    for wrong in ("", "abcd", "not a fingerprint at all"):
        assert run("verify", tmp_path / "a.db", "--fingerprint", wrong).exit_code == 2


@pytest.mark.parametrize(
    ("change", "part"),
    [
        ({"body": []}, "body"),
        ({"values": 3}, "body.values"),
        ({"verdict": {"outcome": "fine"}}, "body.verdict.outcome"),
        ({"raw": [[["sent", "zz"]]]}, "body.raw"),
        ({"kind": "other"}, "kind"),
        ({"kind": "override", "reading": 999, "reason": {"template": "", "values": {}}}, "body.reading"),
        ({"time": "noon"}, "time"),
    ],
)
def test_a_sound_chain_of_malformed_records_is_refused(change, part, tmp_path):
    log = saved(tmp_path / "a.db", forged(recorded()[:40], 30, **change))
    for words in (("verify",), ("audit",), ("table",), ("replay", "--headless"), ("survey", "--headless")):
        done = run(*words, log)
        assert done.exit_code and f"Record 30 was not written by tankcal: see its {part}." in done.stderr


def test_records_that_do_not_fit_their_steps_get_a_message(tmp_path, monkeypatch):
    monkeypatch.delenv("TANKCAL_DEBUG", raising=False)
    log = saved(tmp_path / "a.db", forged(recorded()[:-1], last_of(recorded(), "datum").seq, values={}))
    before = log.read_bytes()
    for words in (("table",), ("replay", "--headless"), ("survey", "--headless")):
        done = run(*words, log)
        assert done.exit_code == 2 and "KeyError('" in done.stderr
    assert run("audit", log).exit_code == 0 and log.read_bytes() == before


def test_an_audit_shows_bytes_re_shots_and_notes_as_plain_text(tmp_path):
    records = recorded()
    note = Record.after(records[-1], records[-1].time, Entry.NOTE, "", {"text": "\x1b[2J{x}\n   9 forged"})
    listing = run("audit", saved(tmp_path / "a.db", [*records, note])).stdout
    assert len(re.findall(r"^ {0,3}\d+ ", listing, re.MULTILINE)) == len(records) + 1
    assert "%R1Q" in listing and "double echo" in listing and "It does not count." in listing
    assert "{x}" in listing and "\x1b" not in listing
