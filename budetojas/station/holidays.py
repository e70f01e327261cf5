"""Lithuania's public holidays."""

from datetime import date

from budetojas.basics.files import load_shipped
from budetojas.basics.values import Value


class _Holidays(Value):
    fixed: tuple[str, ...]
    after_easter: tuple[int, ...]
    first_sunday_of: tuple[int, ...]


def is_holiday(day: date) -> bool:
    from dateutil.easter import easter  # few timetables need it

    holidays = load_shipped("data/public-holidays.toml", _Holidays)
    is_first_sunday = day.isoweekday() == 7 and day.day <= 7
    return (
        f"{day:%m-%d}" in holidays.fixed
        or (day - easter(day.year)).days in holidays.after_easter
        or (is_first_sunday and day.month in holidays.first_sunday_of)
    )
