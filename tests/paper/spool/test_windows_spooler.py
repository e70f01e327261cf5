"""Our side of the Windows spooler, with real PDFium and a stand-in for pywin32.

It shows the order of our calls. It cannot show that Windows answers as the stand-in does.
"""

import importlib
import os
import sys
from threading import Event
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from budetojas.paper.spool import sender, spooler
from budetojas.paper.spool.sender import Sender
from budetojas.paper.spool.spooler import Printer, PrinterTrouble
from budetojas.post.output.empty_blanks import print_empty
from budetojas.post.output.print_jobs import dismiss, queue_of
from budetojas.post.output.printer_choice import print_trial, set_printer

MODULE = "budetojas.paper.spool.windows"
PAUSE, RESUME, DELETE, RETAIN, LET_GO = 1, 2, 5, 8, 9
ISSUE = "issue 2342 --to berzyne --track 2 exit_signal=failed --ground block-section-free=yes"


class ApiError(Exception):
    def __init__(self, winerror, strerror):
        self.winerror, self.strerror = winerror, strerror


@pytest.fixture
def windows(monkeypatch):
    api, mode = Mock(error=ApiError), SimpleNamespace(Fields=0)
    for name in ("win32print", "win32gui", "pywintypes"):
        monkeypatch.setitem(sys.modules, name, api)
    monkeypatch.setitem(sys.modules, "win32ui", None)  # it does not load without the MFC runtime
    monkeypatch.delitem(sys.modules, MODULE, raising=False)
    module = importlib.import_module(MODULE)
    module.ImageWin = api
    api.EnumPrinters.return_value = [{"pPrinterName": "P"}, {"pPrinterName": "Far"}]
    api.GetPrinter.return_value = {"pDevMode": mode, "Status": 0, "Attributes": 0}
    api.EnumJobs.return_value = [{"JobId": 7, "Status": 0x1}]
    api.CreateDC.return_value, api.StartDoc.return_value = 1, 7
    api.GetDeviceCaps.side_effect = lambda device, what: 100 if what < 100 else 10
    yield SimpleNamespace(api=api, mode=mode, spooler=module.WindowsSpooler())
    del sys.modules[MODULE]


@pytest.fixture
def queue(post):
    """It holds a test page for the printer P."""
    set_printer(post.home, "P")
    print_trial(post.home)
    return queue_of(post.home)


def orders(windows):
    return [call.args[-1] for call in windows.api.SetJob.call_args_list]


def test_a_job_is_paused_before_its_first_page_and_drawn_at_true_size(windows, post):
    assert windows.spooler.hold("P", print_empty(post.home, "E-15"), "A5", "E-15", None) == 7
    calls = [call[0] for call in windows.api.mock_calls]
    assert calls.index("SetJob") < calls.index("StartPage") < calls.index("EndDoc")
    assert windows.api.SetJob.call_args_list[0].args[1:] == (7, 0, None, PAUSE)
    assert (windows.mode.PaperSize, windows.mode.Orientation) == (11, 1)
    windows.api.Dib().draw.assert_called_with(1, (-10, -10, 573, 817))
    windows.api.DeleteDC.assert_called_once_with(1)


def test_a_drawing_that_fails_leaves_no_retained_job(windows, queue):
    windows.api.StartPage.side_effect = ApiError(112, "The disk is full.")
    (job,) = Sender(queue, windows.spooler).tend()
    assert (job.trouble, job.detail, job.maybe_printed) == ("refused", "The disk is full.", False)
    assert orders(windows) == [PAUSE, RETAIN, LET_GO]
    windows.api.AbortDoc.assert_called_once_with(1)


@pytest.mark.parametrize(
    ("status", "progress", "sent"),
    [
        (0x10, "waiting", []),
        (0x1000, "sent", [LET_GO]),
        (0x84, "dropped", [LET_GO]),
        (None, "unknown", []),
    ],
)
def test_progress(windows, status, progress, sent):
    windows.api.EnumJobs.return_value = [{"JobId": 7, "Status": status}] if status else []
    assert (windows.spooler.progress("P", 7), orders(windows)) == (progress, sent)


def test_only_the_chosen_printer_is_opened(windows, queue):
    assert windows.spooler.printers() == [Printer("P"), Printer("Far")]
    for _round in range(2):
        (job,) = Sender(queue, windows.spooler).tend()
    assert (job.state, orders(windows)) == ("queued", [PAUSE, RETAIN, RESUME])
    assert {call.args[2] for call in windows.api.EnumPrinters.call_args_list} == {4}
    assert {call.args for call in windows.api.OpenPrinter.call_args_list} == {("P",)}


@pytest.mark.parametrize("state", [{"Status": 0x1}, {"Status": 0x80}, {"Attributes": 0x400}])
def test_a_paused_or_offline_printer_loses_its_job_and_gets_no_other(windows, post, queue, state):
    Sender(queue, windows.spooler).tend()
    windows.api.GetPrinter.return_value |= state
    print_trial(post.home)
    jobs = Sender(queue, windows.spooler).tend()
    assert [(job.trouble, job.ticket) for job in jobs] == [("paused", None)] * 2
    assert orders(windows) == [PAUSE, RETAIN, RESUME, LET_GO, DELETE]


def test_a_job_is_let_go_before_it_is_deleted_whatever_the_case_of_the_name(windows):
    windows.spooler.withdraw("p", 7)
    assert orders(windows) == [LET_GO, DELETE]


def test_a_failed_deletion_counts_only_while_the_job_is_there(windows):
    windows.api.SetJob.side_effect = ApiError(5, "Access is denied.")
    with pytest.raises(PrinterTrouble, match="denied"):
        windows.spooler.withdraw("P", 7)
    windows.api.EnumJobs.side_effect = [windows.api.EnumJobs.return_value, []]
    windows.spooler.withdraw("P", 7)
    assert orders(windows) == [LET_GO, DELETE] * 2


def test_a_dead_printer_does_not_fail_the_jobs_of_another(windows, post, queue):
    def open_printer(name):
        if name == "P":
            raise ApiError(1722, "The RPC server is unavailable.")

    Sender(queue, windows.spooler).tend()
    windows.api.OpenPrinter.side_effect = open_printer
    dismiss(post.home, 1)
    set_printer(post.home, "Far")
    print_trial(post.home)
    old, new = Sender(queue, windows.spooler).tend()
    assert (old.lingers, new.state, new.released) == (True, "queued", True)


def test_a_stopped_or_hanging_spooler_is_silent(windows, monkeypatch):
    windows.api.EnumPrinters.side_effect = ApiError(1722, "The RPC server is unavailable.")
    with pytest.raises(PrinterTrouble, match="silent"):
        windows.spooler.printers()
    answered = Event()
    monkeypatch.setattr(spooler, "ANSWER_SECONDS", 0.05)
    for call in (windows.api.EnumPrinters, windows.api.OpenPrinter):
        call.side_effect = lambda *_: answered.wait()
    with pytest.raises(PrinterTrouble, match="silent"):
        windows.spooler.progress("P", 7)
    answered.set()


def test_a_library_that_does_not_load_fails_the_job_and_not_the_command(cli, post, monkeypatch):
    monkeypatch.setattr(sender, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.delitem(sys.modules, MODULE, raising=False)
    monkeypatch.setitem(sys.modules, "pypdfium2", None)
    set_printer(post.home, "P")
    answer = cli(ISSUE)
    job = answer.json["blanks"][0]["print"]
    assert (answer.status, job["state"], job["trouble"]) == (0, "failed", "absent")
    assert "pypdfium2" in answer.json["warning"]
    assert ("CUPS" in answer.json["warning"]) == (os.name != "nt")
    listed = cli("printer list")
    assert listed.status == 1 and "pypdfium2" in listed.json["error"]


@pytest.mark.skipif(os.name != "nt", reason="only Windows has pywin32")
def test_the_real_libraries_load():
    assert type(sender.system_spooler()).__name__ == "WindowsSpooler"
