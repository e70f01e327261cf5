"""Our side of the Windows spooler, with real PDFium and a stand-in for pywin32.

It shows the order of our calls. It cannot show that Windows answers as the stand-in does.
"""

import importlib
import sys
from threading import Event
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from budetojas.paper.spool import spooler
from budetojas.paper.spool.spooler import Printer, PrinterTrouble
from budetojas.post.output.empty_blanks import print_empty


@pytest.fixture
def windows(monkeypatch):
    api, mode = Mock(), SimpleNamespace(Fields=0)
    for name in ("win32print", "win32gui", "win32ui"):
        monkeypatch.setitem(sys.modules, name, api)
    module = importlib.import_module("budetojas.paper.spool.windows")
    module.ImageWin = api
    api.GetPrinter.return_value = {"pDevMode": mode}
    api.CreateDC.return_value, api.StartDoc.return_value = 1, 7
    api.GetDeviceCaps.side_effect = lambda device, what: 100 if what < 100 else 10
    yield SimpleNamespace(api=api, mode=mode, spooler=module.WindowsSpooler())
    del sys.modules[module.__name__]


def test_a_job_is_paused_before_its_first_page_and_drawn_at_true_size(windows, post):
    assert windows.spooler.hold("P", print_empty(post.home, "E-15"), "A5", "E-15", None) == 7
    calls = [call[0] for call in windows.api.mock_calls]
    assert calls.index("SetJob") < calls.index("StartPage") < calls.index("EndDoc")
    assert windows.api.SetJob.call_args_list[0].args[1:] == (7, 0, None, 1)
    assert (windows.mode.PaperSize, windows.mode.Orientation) == (11, 1)
    windows.api.Dib().draw.assert_called_with(1, (-10, -10, 573, 817))


@pytest.mark.parametrize(
    ("status", "progress"),
    [(0x10, "waiting"), (0x1000, "sent"), (0x84, "dropped"), (None, "unknown")],
)
def test_progress(windows, status, progress):
    windows.api.EnumJobs.return_value = [{"JobId": 7, "Status": status}] if status else []
    assert windows.spooler.progress("P", 7) == progress


def test_an_offline_printer_and_a_hanging_spooler(windows, monkeypatch):
    windows.api.EnumPrinters.return_value = [{"pPrinterName": "P", "Status": 0x80, "Attributes": 0}]
    assert windows.spooler.printers() == [Printer("P", paused=True)]
    answered = Event()
    monkeypatch.setattr(spooler, "ANSWER_SECONDS", 0.05)
    windows.api.EnumPrinters.side_effect = lambda *_: answered.wait()
    with pytest.raises(PrinterTrouble, match="silent"):
        windows.spooler.printers()
    answered.set()
