"""Working days of the German energy market (GPKE and GeLi Gas)."""

from datetime import datetime, timedelta


def working_days_between(start: datetime, end: datetime, at_most: int) -> int:
    """The working days after the day of `start`, up to and including that of `end`."""
    # Loading the holidays of sixteen states takes a while, and few runs need them.
    from bdew_datetimes import GERMAN_TIME_ZONE, is_bdew_working_day

    day, last = (moment.astimezone(GERMAN_TIME_ZONE).date() for moment in (start, end))
    count = 0
    while count < at_most and (day := day + timedelta(1)) <= last:
        count += bool(is_bdew_working_day(day))
    return count
