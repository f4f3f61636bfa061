"""xlwings' real COM server object and conversions on any system, with stand-ins for pywin32 alone.

They patch globals, so they run in a process of their own; `XlwingsServer` is the caller's end.
"""

import ctypes
import io
import os
import pickle
import subprocess
import sys
from datetime import datetime
from types import SimpleNamespace
from unittest.mock import MagicMock

from nenkin.grids.cells import CellError

MISSING = -2147352572  # What pywin32 makes of an omitted argument.
_RANGE_INTERFACE = "{00020846-0000-0000-C000-000000000046}"
_PYWIN32 = """
    pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone win32com win32com.client
    win32com.server win32com.server.dispatcher win32com.server.policy win32com.server.util
"""


class Range:
    """What xlwings sees of a Range object."""

    Row = Column = Rows = Columns = MagicMock()  # xlwings looks at these only to find its engine.

    def __init__(self, values, areas=1, date_1904=False):
        self.Value2, self.Areas, self._date_1904 = values, SimpleNamespace(Count=areas), date_1904

    def __getattr__(self, name):
        if name != "Worksheet":
            raise AttributeError(name)
        return MagicMock(Parent=MagicMock(Date1904=self._date_1904))

    @property
    def _oleobj_(self):
        attributes = SimpleNamespace(iid=_RANGE_INTERFACE)
        return SimpleNamespace(GetTypeInfo=lambda: SimpleNamespace(GetTypeAttr=lambda: attributes))


def sent(value):
    """A cell or a grid as pywin32 delivers it. The error numbers are xlwings' own table."""
    if isinstance(value, tuple):
        return tuple(map(sent, value))
    if isinstance(value, CellError):
        return {"#DIV/0!": -2146826281, "#N/A": -2146826246, "#REF!": -2146826265}[value.code]
    return float(value) if type(value) is int else value


class XlwingsServer:
    def __init__(self, language):
        self._process = subprocess.Popen(
            [sys.executable, "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"NENKIN_LANG": language, "PYTHONPATH": os.pathsep.join(sys.path)},
        )

    def call_udf(self, module, function, arguments):
        return self._ask("call", module, function, tuple(arguments))

    def import_functions(self, module):
        """What Import Functions would put in a workbook: the VBA, and each function's help."""
        return self._ask("import", module)

    def close(self):
        self._process.communicate()

    def _ask(self, *request):
        pickle.dump(request, self._process.stdin)
        self._process.stdin.flush()
        answer = pickle.load(self._process.stdout)
        if isinstance(answer, Exception):
            raise answer
        return answer


def _load_windows_xlwings():
    for name in _PYWIN32.split():
        sys.modules[name] = MagicMock(__file__=name)
    sys.modules["pywintypes"].configure_mock(TimeType=datetime, IID=str)
    sys.modules["win32com"].server.util.unwrap.side_effect = ValueError  # No argument is a wrapped Python object.
    ctypes.windll = ctypes.oledll = ctypes.PyDLL = MagicMock()

    import xlwings
    from xlwings import _xlwindows, com_server, udfs

    xlwings.engines.add(xlwings.Engine(impl=_xlwindows.engine))
    xlwings.engines.active = xlwings.engines["excel"]
    xlwings.func, xlwings.arg, xlwings.ret = udfs.xlfunc, udfs.xlarg, udfs.xlret
    return com_server.XLPython(), udfs


def _imported(udfs, module_name):
    module, code = udfs.get_udf_module(module_name, None), io.StringIO()
    udfs.generate_vba_wrapper(module_name, module, code, SimpleNamespace(Name="book.xlsm"))
    described = [member.__xlfunc__ for member in vars(module).values() if hasattr(member, "__xlfunc__")]
    helps = {f["name"]: [f["category"], f["ret"]["doc"], *(arg["doc"] for arg in f["args"])] for f in described}
    return code.getvalue(), helps


def _serve():
    server, udfs = _load_windows_xlwings()
    while sys.stdin.buffer.peek(1):
        kind, *request = pickle.load(sys.stdin.buffer)
        try:
            answer = server.CallUDF(*request) if kind == "call" else _imported(udfs, *request)
        except Exception as error:
            answer = RuntimeError(f"{error!r} crossed COM")
        pickle.dump(answer, sys.stdout.buffer)
        sys.stdout.buffer.flush()
    os._exit(0)  # xlwings' exit handler ends hidden copies of Excel.


if __name__ == "__main__":
    _serve()
