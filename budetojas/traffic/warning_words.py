"""The officer's words for a warning, and for a light vehicle that is out."""

from budetojas.basics.clock import day_and_time
from budetojas.basics.language import _
from budetojas.basics.user_input import km_text
from budetojas.rules.causes import cause_words
from budetojas.traffic.events import LineWarning
from budetojas.traffic.state import LightVehicle
from budetojas.traffic.warnings import speeds


def warning_words(warning: LineWarning) -> str:
    stated = (warning.speed_freight, warning.speed_passenger)
    shown = dict.fromkeys(filter(None, stated)) if warning.train else [s or "–" for s in stated]
    ends = day_and_time(warning.ends) if warning.ends else _("until cancelled")
    parts = (
        _("train {train}", train=warning.train) if warning.train else "",
        *_place(warning),
        f"{kilometres_words(warning)} km" if warning.from_km is not None else "",
        f"{'/'.join(map(str, shown))} km/h" if any(stated) else "",
        "" if any(speeds(warning)) else _("no speed limit"),
        _("red sign") if warning.red_sign else "",
        f"{day_and_time(warning.starts)} – {ends}",
        " ".join(warning.conditions.split()) or cause_words(warning.cause),
    )
    return ", ".join(filter(None, parts))


def place_name(warning: LineWarning) -> str:
    """Its station or section. A warning for a train's whole run has none."""
    if warning.beyond:
        return "–".join(warning.beyond) + ("" if warning.beyond[1:] else " st.")
    return warning.way.neighbour if warning.way else warning.station


def spot_words(warning: LineWarning) -> list[str]:
    """Where it lies, if that is not in one of our sections."""
    if not (warning.station or warning.beyond):
        return []
    name = f"{warning.station} st." if warning.station else place_name(warning)
    track = _("track {track}", track=warning.track) if warning.track else ""
    points = warning.points
    if points[:1].isdigit():
        points = _("points {points}", points=points)
    return [part for part in (name, track, points) if part]


def _place(warning: LineWarning) -> list[str]:
    if warning.way and not warning.beyond:
        return [f"{warning.way} {warning.way.road}".strip()]
    return spot_words(warning)


def kilometres_words(warning: LineWarning) -> str:
    ends = (km for km in (warning.from_km, warning.to_km) if km is not None)
    return "–".join(dict.fromkeys(map(km_text, ends)))


def light_vehicle_words(vehicle: LightVehicle) -> str:
    values = {"vehicle": vehicle.train, "neighbour": vehicle.way}
    said = _("Light vehicle {vehicle} is in the section to {neighbour}", **values)
    return said + (_(", until {time}", time=day_and_time(vehicle.until)) if vehicle.until else "")
