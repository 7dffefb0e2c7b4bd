"""What a log amounts to so far: which steps are answered, and by which readings."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from statistics import fmean

from acquisition.log.records import Entry, Origin, Outcome, Record, Values


@dataclass(frozen=True)
class Answer:
    """How a step was settled. It is false if the step was skipped."""

    record: Record
    """The reading, override or skip that settled it."""
    readings: tuple[Record, ...]

    def __bool__(self) -> bool:
        return bool(self.readings)

    @property
    def seq(self) -> int:
        return self.record.seq

    @property
    def values(self) -> Values:
        return self.readings[-1].values if self.readings else {}

    @property
    def cue(self) -> Values:
        cue: Values = self.record.body.get("cue", {})
        return cue

    @property
    def flagged(self) -> bool:
        return self.record.outcome is not Outcome.GOOD

    def all(self, key: str) -> tuple[float, ...]:
        return tuple(reading.values[key] for reading in self.readings)

    def mean(self, key: str) -> float:
        return fmean(self.all(key))


class Ledger:
    """Folds records one at a time, so that a long survey is no slower than a short one."""

    def __init__(self, records: Iterable[Record] = ()) -> None:
        self.records: list[Record] = []
        self.answers: dict[str, Answer] = {}
        self.tries: dict[str, list[Record]] = defaultdict(list)
        """The readings and failures of each step since it was last answered or reopened."""
        self.redone: Counter[str] = Counter()
        """How many redos there have been, by cause."""
        self.latest: dict[str, Record] = {}
        """The last record of each kind."""
        self.last_answered = ""
        """The step that somebody, or some instrument, settled last."""
        self.answered: Counter[str] = Counter()
        """How many answers lie under each leading part of a step's id."""
        self.flagged: Counter[str] = Counter()
        self.traces: dict[str, dict[str, Record]] = defaultdict(dict)
        """For each series of the live plot, the last reading of each step and every bad one."""
        self.last_series = ""
        self.motor_refused = False
        self.finished = False
        for record in records:
            self.add(record)

    def add(self, record: Record) -> None:
        self.records.append(record)
        self.latest[record.kind] = record
        if trace := record.body.get("verdict", {}).get("trace"):
            self.last_series = trace[0]
            self.traces[trace[0]][str(record.seq) if record.outcome is Outcome.BAD else record.step] = record
        match record.kind:
            case Entry.READING if record.outcome in (Outcome.GOOD, Outcome.DOUBTFUL):
                repeats = [self.record(seq) for seq in record.body["verdict"].get("together_with", ())]
                self._settle(Answer(record, (*repeats, record)))
            case Entry.READING | Entry.FAILURE:
                self.tries[record.step].append(record)
                self.motor_refused |= record.body.get("code") == "no-motor"
            case Entry.OVERRIDE:
                self._settle(Answer(record, (self.record(record.body["reading"]),)))
            case Entry.SKIP:
                self._settle(Answer(record, ()))
            case Entry.REDO:
                self.redone[record.body.get("cause", "")] += 1
                self.finished = False
                for step in record.body["steps"]:
                    self._reopen(step)
            case Entry.RESUMED:
                self.motor_refused = False
            case Entry.FINISHED:
                self.finished = True

    def record(self, seq: int) -> Record:
        return self.records[seq - 1]

    def taken(self, step: str) -> Answer | None:
        """The step's answer, unless it is still to do or was skipped."""
        return self.answers.get(step) or None

    def value(self, step: str, key: str) -> float | None:
        """The mean of a step's readings, if it has any."""
        answer = self.taken(step)
        return answer.mean(key) if answer else None

    def under(self, prefix: str) -> list[Answer]:
        """The answers, skips aside, of the steps under a path, in the order of their numbers."""
        steps = [step for step, answer in self.answers.items() if answer and step.startswith(f"{prefix}/")]
        return [self.answers[step] for step in sorted(steps, key=_natural_order)]

    def can(self, role: str, ability: str) -> bool:
        """Whether an instrument said, when identified, that it `turns`, `tells_angles` or `tells_level`."""
        identity = self.taken(f"instrument/{role}")
        return bool(identity and identity.values.get(ability)) and not (
            ability == "turns" and self.motor_refused
        )

    def _settle(self, answer: Answer) -> None:
        self._reopen(answer.record.step)
        self.answers[answer.record.step] = answer
        self._count(answer, 1)
        if answer.record.body.get("origin") != Origin.DERIVED:
            self.last_answered = answer.record.step

    def _reopen(self, step: str) -> None:
        self.tries.pop(step, None)
        if step in self.answers:
            self._count(self.answers.pop(step), -1)

    def _count(self, answer: Answer, change: int) -> None:
        for prefix in _prefixes(answer.record.step):
            self.answered[prefix] += change
            self.flagged[prefix] += change * answer.flagged


def _prefixes(step: str) -> Iterator[str]:
    parts = step.split("/")
    return ("/".join(parts[:count]) for count in range(1, len(parts) + 1))


def _natural_order(step: str) -> list[str]:
    return [part.zfill(6) for part in step.split("/")]
