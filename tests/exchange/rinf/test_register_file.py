"""`init --rinf` on the files that people bring."""

import pytest

from budetojas.exchange.rinf.file import SIZE_LIMIT, TAG_LIMIT
from tests.registers import SAMPLE, zipped

ENTITY = '<!DOCTYPE RINFData [<!ENTITY a "Siline">]>' + SAMPLE.replace('"Siline"', '"&a;"')


@pytest.fixture
def refusal(cli, tmp_path):
    def refuse(contents, station="Siline"):
        path = contents
        if isinstance(contents, bytes):
            (path := tmp_path / "rinf.xml").write_bytes(contents)
        result = cli("init", station, "--rinf", path)
        assert (result.status, (tmp_path / "post").exists()) == (2, False)
        return str(result.json)

    return refuse


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("packed", [False, True])
def test_the_xml_and_its_zip_set_up_a_post_that_works(cli, tmp_path, encoding, packed):
    path = tmp_path / "rinf"
    path.write_bytes(SAMPLE.encode(encoding))
    if packed:
        zipped(path, readme_txt="", RINF_XML=path.read_bytes())
    assert cli("init Šilinė --rinf", path).json["station"] == "Šilinė"
    cli("shift Vardenis")
    assert cli("arrive 2341 --from zalioji-giria --track 1 --reason test").status == 0
    assert [(t["name"], t["holds"]) for t in cli("station").json["tracks"]] == [("I", ["2341"])]
    assert cli("init Šilinė --rinf", path).status == 2


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-be", "utf-16-le"])
def test_entities_are_refused_in_any_encoding(refusal, tmp_path, encoding):
    data = ENTITY.encode(encoding)
    assert "entities are refused" in refusal(data)
    assert "entities are refused" in refusal(zipped(tmp_path / "a.zip", a_xml=data))


@pytest.mark.parametrize(
    "text",
    [
        "",
        "name;km",
        SAMPLE[:-20],
        SAMPLE * 2,
        "PK\x03\x04 broken",
        SAMPLE.replace('"Siline"', '"&a;"'),
        '<?xml version="1.0" encoding="none"?>' + SAMPLE,
    ],
    ids=range(7),
)
def test_a_damaged_file_is_refused(refusal, text):
    assert "is damaged" in refusal(text.encode())


def test_other_files_are_refused(refusal, tmp_path):
    assert "not the infrastructure register" in refusal(b"<html/>")
    assert "not the infrastructure register" in refusal(zipped(tmp_path / "a.zip", a_txt=""))
    assert "several files" in refusal(zipped(tmp_path / "a.zip", a_xml=SAMPLE, b_xml=SAMPLE))
    assert "Cannot read" in refusal(tmp_path / "missing.xml")
    assert "halt" in refusal(SAMPLE.encode(), "Stotele")


def test_a_file_past_the_limit_is_refused(refusal, tmp_path):
    large = SAMPLE.encode() + b" " * SIZE_LIMIT
    assert "limit of 30 MB" in refusal(large)
    assert "limit of 30 MB" in refusal(zipped(tmp_path / "a.zip", a_xml=large))
    assert "600000 tags" in refusal(b"<RINFData>" + b"<a/>" * TAG_LIMIT)
