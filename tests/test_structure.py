"""What the type checker and the import contracts cannot see."""

from dataclasses import fields
from graphlib import TopologicalSorter
from typing import get_args

import grimp

from budetojas.blanks.form import form_names
from budetojas.post.archive.exporting import export_day
from budetojas.rules import figures
from budetojas.rules.rulebook import FORMS, rulebook
from budetojas.traffic import events, station_events
from budetojas.traffic.names import MESSAGES_ONLY, Move, RegisterName, Run
from budetojas.traffic.registers import REGISTERS
from budetojas.traffic.state import State


def test_no_modules_import_each_other_in_a_circle():
    graph = grimp.build_graph("budetojas", cache_dir=None)
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    assert len(list(TopologicalSorter(imports).static_order())) > 200  # a circle raises


def test_every_kind_of_entry_is_an_event_with_a_name_of_its_own():
    names = [*vars(events).values(), *vars(station_events).values()]
    models = [model for model in names if hasattr(model, "model_fields")]
    defined = [model for model in models if "kind" in model.model_fields]
    assert {model for model in defined if model.__module__.endswith("events")} == set(
        get_args(events.Event)
    )
    kinds = [get_args(model.model_fields["kind"].annotation) for model in get_args(events.Event)]
    names = [name for own in kinds for name in own]
    assert len(names) == len(set(names))


def test_every_register_is_in_the_table_and_in_the_export(post, clock):
    assert tuple(REGISTERS) == get_args(RegisterName)
    folder = export_day(post, clock().date()).folder
    exported = {path.stem.removesuffix("-1520") for path in folder.glob("*.csv")}
    assert exported == {*REGISTERS, "entries"}


def test_the_types_name_what_the_data_has():
    facts = rulebook().facts
    assert set(get_args(Move)) == {*facts["move"].answers, *MESSAGES_ONLY}
    assert set(get_args(Run)) == set(facts["run"].answers)
    assert set(FORMS) == {name.rstrip("RL") for name in form_names()} | {"radio-order"}


def test_a_ground_says_the_figure_that_the_guard_goes_by():
    minutes = figures.FOLLOWING_MARGIN.seconds // 60
    text = rulebook().grounds["interval-passed"].text
    assert f"{minutes} min" in text.lt and f"{minutes} minutes" in text.en


def test_a_guard_tries_its_entry_on_collections_of_its_own():
    state = State()
    values = ((each.name, getattr(state, each.name)) for each in fields(State))
    collections = [(name, value) for name, value in values if isinstance(value, dict | list | set)]
    assert len(collections) > 10
    assert [name for name, value in collections if getattr(state.copy(), name) is value] == []
