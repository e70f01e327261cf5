"""Builds small GTFS feeds around the training station."""

from zipfile import ZIP_DEFLATED, ZipFile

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


def zipped(folder, feed, inside=""):
    path = folder / "feed.zip"
    with ZipFile(path, "w", ZIP_DEFLATED) as archive:
        for name, text in feed.items():
            archive.writestr(f"{inside}{name}.txt", text)
    return path
