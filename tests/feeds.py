"""Builds small GTFS feeds around the training station."""

from datetime import date
from zipfile import ZIP_DEFLATED, ZipFile

from budetojas.basics.clock import hhmm
from budetojas.station.book_files import book_text, read_book

BOOK = read_book(book_text("mokomoji"))
STOPS = """stop_id,stop_name,parent_station,platform_code
here,Mokomoji,,
here2,Mokomoji 2,here,2
here9,Mokomoji 9,here,9
azu,Ąžuolynė,,
ber,Beržynės geležinkelio stotis,,
egl,Eglynė,,
halt,Stotelė,,
far,Tolimoji,,
other,Kita,,
"""
CALENDAR = (
    "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n"
    "all,1,1,1,1,1,1,1,20260101,20261231\n"
)
WEEKS = CALENDAR + (
    "work,1,1,1,1,1,0,0,20260101,20261231\n"
    "sat,0,0,0,0,0,1,0,20260101,20261231\n"
    "sun,0,0,0,0,0,0,1,20260101,20261231\n"
)
DATES = "service_id,date,exception_type\n"
THROUGH = "azu 08:00, here 08:12-08:14, ber 08:25"


def tables(trips=None, **others):
    """`trips` has the stops of each train, as `THROUGH` does. A table given as None is absent."""
    trip_rows = ["route_id,service_id,trip_id,trip_short_name"]
    times = ["trip_id,arrival_time,departure_time,stop_id,stop_sequence"]
    for number, (train, stops) in enumerate((trips or {"101": THROUGH}).items(), 1):
        trip_rows.append(f"rail,all,t{number},{train.strip()}")
        for sequence, (stop, span) in enumerate(map(str.split, stops.split(",")), 9):
            times.append(f"t{number},{span[:5]}:00,{span[-5:]}:00,{stop},{sequence}")
    found = {
        "agency": "agency_name,agency_timezone\nRail,Europe/Vilnius\n",
        "stops": STOPS,
        "routes": "route_id,route_short_name,route_type\nrail,S1,2\n",
        "trips": "\n".join(trip_rows) + "\n",
        "stop_times": "\n".join(times) + "\n",
        "calendar": CALENDAR,
    }
    return {name: text for name, text in (found | others).items() if text is not None}


def trip(stops=THROUGH, name="", id_=None, route="rail", service="all"):
    return stops, name, id_, route, service


def feed_of(*trips, line="", **others):
    """Of `trip`s on the route `rail`, whose short name is `line`, or on the route `bus`."""
    rows = ["route_id,service_id,trip_id,trip_short_name"]
    times = tables({" " * n: each[0] for n, each in enumerate(trips)})["stop_times"]
    for number, (_stops, name, id_, route, service) in enumerate(trips, 1):
        rows.append(f"{route},{service},{id_ or f't{number}'},{name}")
        times = times.replace(f"\nt{number},", f"\n{id_ or f't{number}'},")
    routes = f"route_id,route_short_name,route_type\nrail,{line},2\nbus,7,3\n"
    own = {"routes": routes, "trips": "\n".join(rows), "stop_times": times, "calendar": WEEKS}
    return tables() | own | others


def listed(result, day=21):
    """The calls of a day of December 2026, in which the 21st is a Monday."""
    return [
        f"{c.train} {hhmm(c.arrives) if c.arrives else ''}-{hhmm(c.departs) if c.departs else ''}"
        for c in result.timetable.on(date(2026, 12, day))
    ]


def zipped(folder, feed, inside=""):
    path = folder / "feed.zip"
    with ZipFile(path, "w", ZIP_DEFLATED) as archive:
        for name, text in feed.items():
            archive.writestr(f"{inside}{name}.txt", text)
    return path
