"""A participant that polls, retries or queues badly.

A time that is too long is far too long, so that it stands out under the self-test's fast clock.
"""

from typing import Any

from as4cert.markets.csire.reference.defects.changes import participant
from as4cert.reference.defect import Defect, defect

_QUEUEING = "IRIESP-6.2-a"
_RESUMING = "TSSI-8.3-h IRIESP-6.2-b"


def _that(name: str, description: str, rules: str, **settings: Any) -> Defect:
    return defect(name, description, participant(**settings), participant=rules)


DEFECTS = [
    _that(
        "never-polls",
        "Waits for the hub to push",
        "TSSI-5.2-a TSSI-5.2-b IRIESP-5.2-a IRIESP-5.2-b IRIESP-6.2-b TSSI-8.3-h",
        polls=False,
    ),
    _that(
        "never-dequeues",
        "Peeks, and leaves the message in the queue",
        "TSSI-5.2-b TSSI-5.4.5-g IRIESP-5.2-b",
        dequeues=False,
    ),
    _that("pulls-too-early", "Pulls before that is introduced", "IRIESP-5.2-a", pulls=True),
    _that("rests-after-dequeue", "Waits after each message", "TSSI-5.4.5-e", after_dequeue=90),
    _that("polls-without-pause", "Polls an empty queue at once", "TSSI-5.4.5-f", after_empty=0.5),
    _that("polls-rarely", "Polls every minute and a half", "TSSI-5.4.5-f", after_empty=90),
    _that(
        "stops-at-empty-2xx",
        "Stops polling when EBMS:0006 comes with a 2xx status",
        "TSSI-5.4.7-g",
        keeps_polling=lambda result: (result.status, result.code) != (200, "EBMS:0006"),
    ),
    _that("no-size-limit", "Sends a message of any size", "TSSI-5.3.2-f", size_limit=1 << 40),
    _that(
        "waits-for-receipt",
        "Sends a message once more when HTTP 202 brings no receipt",
        "TSSI-5.3.2-h",
        copies=2,
    ),
    _that(
        "gives-up-on-http-errors",
        "Retries only when no answer comes",
        "TSSI-5.4.6-f",
        is_passing=lambda result: result.status is None,
    ),
    _that(
        "retries-everything",
        "Sends again whatever the error",
        "TSSI-5.4.6-g TSSI-5.4.6-h TSSI-5.4.7-p",
        is_passing=lambda result: True,
    ),
    _that(
        "any-answer-is-a-success",
        "Tells its application that a refused message was sent",
        "TSSI-5.4.6-g TSSI-5.4.7-p",
        is_reported_as_sent=lambda result: result.status is not None,
    ),
    _that("never-splits", "Gives up on a message that is too large", "TSSI-5.4.6-h", splits=False),
    _that(
        "hurries-after-0005",
        "Retries after EBMS:0005 as after any failure",
        "TSSI-5.4.7-f",
        waits_after_0005=(6, 24, 60),
    ),
    _that("never-retries", "Makes one attempt", "TSSI-8.3-a TSSI-8.3-b TSSI-5.4.6-f", waits=()),
    _that("six-retries", "Retries six times", "TSSI-8.3-b TSSI-8.3-d", waits=(30, 6, 6, 6, 6, 6)),
    # Many, so that one gap is short even on a busy machine.
    _that(
        "hasty-retries",
        "Retries at once, twenty times",
        "TSSI-8.3-b TSSI-8.3-c TSSI-8.3-d",
        waits=(20, *[0] * 20),
    ),
    _that("shrinking-waits", "Waits less after the first retry", "TSSI-8.3-d", waits=(90, 6)),
    _that(
        "endless-retries",
        "Never stops retrying",
        "TSSI-8.3-i TSSI-8.3-b TSSI-8.3-d",
        waits=(6,) * 10_000,
    ),
    _that(
        "drops-undelivered",
        "Discards a message when its retries are over",
        f"TSSI-8.3-e {_QUEUEING}",
        keeps_undelivered=False,
    ),
    _that(
        "queue-in-memory",
        "Loses its outbox in a restart",
        f"TSSI-8.3-f {_QUEUEING}",
        is_persistent=False,
    ),
    _that("outbox-as-stack", "Sends the newest message first", f"TSSI-8.3-g {_QUEUEING}", pick=max),
    _that("resumes-only-by-hand", "Waits for an operator", _RESUMING, resumes_by_itself=False),
    _that("ignores-operator", "Cannot be resumed by hand", _RESUMING, resumes_by_hand=False),
    _that(
        "resumes-only-on-a-timer",
        "Ignores its operator, and resumes after two and a half minutes",
        _RESUMING,
        resumes_by_hand=False,
        resumes_after=150,
    ),
    _that(
        "dequeues-once",
        "Never repeats a DequeueMessage that has failed",
        "TSSI-5.4.5-g",
        dequeues_again=False,
    ),
    _that(
        "stops-polling-after-500",
        "Stops polling after HTTP 500",
        "TSSI-5.4.6-f",
        keeps_polling=lambda result: (result.status, result.code) != (500, None),
    ),
]
