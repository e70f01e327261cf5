import re

import pytest

from budetojas import api
from budetojas.basics.shipped import shipped
from tests.officer import pdf_text

PAGE = shipped("docs/api.md").read_text(encoding="utf-8")


def test_the_example_in_the_docs_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (example,) = re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)
    exec(example, names := {})
    assert "2342" in pdf_text(names["pdf"])


def test_every_export_is_documented():
    assert [name for name in api.__all__ if not re.search(f"`{name}[`(]", PAGE)] == []


def test_a_program_meets_the_same_guards(post):
    api.record(post, "2342 coming from az")
    with pytest.raises(api.Refused, match="2342 is in the section"):
        api.record(post, "2341 to az 2")
    assert api.record(post, "2341 to az 2", reason="it ran away").entry.irregular
    assert "Stop" in api.alarms(post)[0]


@pytest.mark.parametrize("denial", [False, "", "no"])
def test_a_ground_that_is_denied_issues_nothing(post, denial):
    facts, grounds = {"exit_signal": "failed"}, {"block-section-free": denial}
    with pytest.raises(api.Refused) as refusal:
        api.issue(post, "2342", "Beržynė", "2", facts=facts, grounds=grounds)
    assert refusal.value.missing_grounds == ("block-section-free",)


def test_an_argument_of_the_wrong_type_is_bad_input(post, clock):
    with pytest.raises(api.BadInput, match="2342: Input should be a valid string"):
        api.issue(post, 2342, "Beržynė", "2")
    with pytest.raises(api.BadInput, match="valid date"):
        api.read(post, clock())
