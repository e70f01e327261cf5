"""Writes small infrastructure registers, with the quirks of the real one."""

from zipfile import ZIP_DEFLATED, ZipFile


def value(tag, text):
    return f'<{tag} Value="{text}"/>'


def parameter(tag, name, text):
    return f'<{tag}Parameter ID="{name}" IsApplicable="Y" Value="{text}"/>'


def track(name, *gauges, tag="OPTrack", more=""):
    known = "".join(parameter(tag, "ITP_NomGauge", gauge) for gauge in gauges or ["40"] if gauge)
    return f"<{tag}>{value(tag + 'Identification', name)}{known}{more}</{tag}>"


def siding(name, length):
    return track(name, "", tag="OPSiding", more=parameter("OPSiding", "IPP_Length", length))


def road(name, gauge="40", direction="30", power="40"):
    more = value("SOLTrackDirection", direction) + parameter("SOLTrack", "ECS_SystemType", power)
    return track(name, gauge, tag="SOLTrack", more=more)


def point(name, km, *tracks, kind=10, code="", valid="", **other_lines):
    places = "".join(
        f'<OPRailwayLocation Kilometer="{at}" NationalIdentNum="{line}"/>'
        for line, at in (other_lines | {"main": km}).items()
    )
    return (
        f"<OperationalPoint {valid}>{value('OPName', name)}{value('UniqueOPID', code or name)}"
        f"{value('OPType', kind)}{places}{''.join(tracks or [track('Kelias Nr.I')])}"
        "</OperationalPoint>\n"
    )


def stretch(start, end, length, *roads, line="main", valid=""):
    return (
        f"<SectionOfLine {valid}>{value('SOLLineIdentification', line)}"
        f"{value('SOLOPStart', start)}{value('SOLOPEnd', end)}{value('SOLLength', length)}"
        f"{''.join(roads or [road('I kelias')])}</SectionOfLine>\n"
    )


def register(*parts):
    return f"<RINFData>\n{''.join(parts)}</RINFData>\n"


def zipped(path, **members):
    with ZipFile(path, "w", ZIP_DEFLATED) as archive:
        for name, contents in members.items():
            archive.writestr(name.replace("_", "."), contents)
    return path


DOUBLE = road("I ", direction="10", power="10"), road("II", direction="20", power="10")
SAMPLE = register(
    stretch("Siline", "Stotele", 4, *DOUBLE),
    stretch("Stotele", "ZaliojiGiria", 6.5, *DOUBLE),
    stretch("ZaliojiGiria", "EU001", 3, road("IIEU", "30"), line="branch"),
    point("Siline", 10),
    point("Stotele", 14, kind=70),
    point(
        "ZaliojiGiria",
        20.5,
        track("kelias Nr. I"),
        track("KeliasNr.2"),
        track("Kelias Nr.5"),
        track("Kelias Nr.IIIEU", "30"),
        siding("kelias Nr.5", 240),
        branch=0,
    ),
    point("Valstybes siena", 99, kind=90, code="EU001", branch=3),
)
