"""The Windows spooler. Pages are drawn by PDFium, since the shell's "print" verb is unreliable."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import Lock, Thread
from typing import Any, TypeVar

import pypdfium2
import pywintypes
import win32gui
import win32print
from PIL import ImageWin

from budetojas.paper.spool import spooler
from budetojas.paper.spool.spooler import Media, Printer, PrinterTrouble, Progress

T = TypeVar("T")

_DRAWING_SECONDS = 60.0
_MOST_DPI = 300
_pdfium = Lock()  # it is not thread-safe, and a drawing that timed out may still be going on

# From winspool.h and wingdi.h; pywin32 does not name them all.
_LOCAL_AND_CONNECTED = 0x2 | 0x4
_NAMES_ONLY = 4  # level 2 would wait for every network printer in turn
_NO_SERVICE = 1722  # RPC_S_SERVER_UNAVAILABLE
_PRINTER_PAUSED_OR_OFFLINE, _WORK_OFFLINE = 0x1 | 0x80, 0x400
_PAUSE, _RESUME, _DELETE, _RETAIN, _LET_GO = 1, 2, 5, 8, 9
_JOB_PAUSED, _JOB_DELETED, _JOB_SENT = 0x1, 0x4 | 0x100, 0x80 | 0x1000
_PAPERS = {"A4": 9, "A5": 11}
_ORIENTATION_PAPER_COPIES_DUPLEX = 0x1 | 0x2 | 0x100 | 0x1000
_DPI_X, _DPI_Y, _OFFSET_X, _OFFSET_Y = 88, 90, 112, 113


class WindowsSpooler:
    def printers(self) -> list[Printer]:
        """None is shown as paused: only the printer that has a job is asked for its state."""
        found = _in_time(lambda: win32print.EnumPrinters(_LOCAL_AND_CONNECTED, None, _NAMES_ONLY))
        return [Printer(each["pPrinterName"]) for each in found]

    def hold(self, printer: str, pdf: Path, media: Media, title: str, limit: int | None) -> int:
        self._check_running(printer)
        return self._ask(lambda: _spool(printer, pdf, media, title), _DRAWING_SECONDS)

    def release(self, printer: str, ticket: int) -> None:
        def resume() -> None:
            if (_status(printer, ticket) or 0) & _JOB_PAUSED:
                _control(printer, ticket, _RESUME)

        self._check_running(printer)
        self._ask(resume)

    def progress(self, printer: str, ticket: int) -> Progress:
        status = self._ask(lambda: _status(printer, ticket))
        if status is None:
            return "unknown"
        if status & (_JOB_DELETED | _JOB_SENT):
            self._ask(lambda: _let_go(printer, ticket))
            return "dropped" if status & _JOB_DELETED else "sent"
        self._check_running(printer)
        return "waiting"

    def withdraw(self, printer: str, ticket: int) -> None:
        if printer.lower() in (each.name.lower() for each in self.printers()):
            self._ask(lambda: _delete(printer, ticket))

    def _check_running(self, printer: str) -> None:
        if self._ask(lambda: _is_paused(printer)):
            raise PrinterTrouble("paused")

    def _ask(self, call: Callable[[], T], seconds: float | None = None) -> T:
        """One dead network printer is not a silent spooler, which would fail every other job."""
        try:
            return _in_time(call, seconds)
        except PrinterTrouble as error:
            if error.trouble != "silent":
                raise
            self.printers()  # this raises if it is the spooler after all
            raise PrinterTrouble("expired", error.detail) from None


def _is_paused(printer: str) -> bool:
    with _opened(printer) as handle:
        state = win32print.GetPrinter(handle, 2)
    return bool(state["Status"] & _PRINTER_PAUSED_OR_OFFLINE or state["Attributes"] & _WORK_OFFLINE)


def _let_go(printer: str, ticket: int) -> None:
    """Ends a job's retention, which does not resume it. It may never have been retained."""
    with suppress(pywintypes.error):
        _control(printer, ticket, _LET_GO)


def _delete(printer: str, ticket: int) -> None:
    """A retained job cannot be deleted, and one that has ended vanishes once it is let go."""
    if _status(printer, ticket) is None:
        return
    _let_go(printer, ticket)
    try:
        _control(printer, ticket, _DELETE)
    except pywintypes.error:
        if _status(printer, ticket) is not None:
            raise


def _spool(printer: str, pdf: Path, media: Media, title: str) -> int:
    with _pdfium, pypdfium2.PdfDocument(pdf.read_bytes()) as pages:
        width, height = pages[0].get_size()
        with _opened(printer) as handle:
            mode = win32print.GetPrinter(handle, 2)["pDevMode"]
        mode.PaperSize, mode.Orientation = _PAPERS[media], 2 if width > height else 1
        mode.Copies = mode.Duplex = 1
        mode.Fields |= _ORIENTATION_PAPER_COPIES_DUPLEX
        device = win32gui.CreateDC("WINSPOOL", printer, mode)
        try:
            ticket: int = win32print.StartDoc(device, (title, None, None, 0))
            try:
                _control(printer, ticket, _PAUSE)
                _control(printer, ticket, _RETAIN)  # or a sent job and a deleted one look alike
                for page in pages:
                    _draw(page, device)
            except BaseException:
                _let_go(printer, ticket)
                win32print.AbortDoc(device)
                raise
            win32print.EndDoc(device)
        finally:
            win32gui.DeleteDC(device)
    return ticket


def _draw(page: Any, device: int) -> None:
    """At true size, measured from the paper's corner and not the printable area's."""
    across, down, left, top = (
        win32print.GetDeviceCaps(device, what) for what in (_DPI_X, _DPI_Y, _OFFSET_X, _OFFSET_Y)
    )
    width, height = page.get_size()
    image = page.render(scale=min(across, _MOST_DPI) / 72, grayscale=True).to_pil()
    box = (-left, -top, round(width * across / 72) - left, round(height * down / 72) - top)
    win32print.StartPage(device)
    ImageWin.Dib(image).draw(int(device), box)
    win32print.EndPage(device)


def _status(printer: str, ticket: int) -> int | None:
    with _opened(printer) as handle:
        jobs = win32print.EnumJobs(handle, 0, -1, 1)
    return next((job["Status"] for job in jobs if job["JobId"] == ticket), None)


def _control(printer: str, ticket: int, order: int) -> None:
    with _opened(printer) as handle:
        win32print.SetJob(handle, ticket, 0, None, order)


@contextmanager
def _opened(printer: str) -> Iterator[Any]:
    handle = win32print.OpenPrinter(printer)
    try:
        yield handle
    finally:
        win32print.ClosePrinter(handle)


def _in_time(call: Callable[[], T], seconds: float | None = None) -> T:
    """The spooler's calls have no timeout, so one that hangs is left behind on its thread."""
    outcome: Future[T] = Future()

    def work() -> None:
        try:
            outcome.set_result(call())
        except Exception as error:
            outcome.set_exception(error)

    Thread(target=work, daemon=True).start()
    try:
        return outcome.result(seconds or spooler.ANSWER_SECONDS)
    except TimeoutError:
        raise PrinterTrouble("silent") from None
    except Exception as error:
        said = str(getattr(error, "strerror", None) or error)
        is_stopped = getattr(error, "winerror", None) == _NO_SERVICE
        raise PrinterTrouble("silent" if is_stopped else "refused", said) from None
