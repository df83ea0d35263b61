"""Life tables, event logs and asset lists, from text files and workbooks to records. `reader.py` has the steps."""

from service.imports.options import ImportOptions
from service.imports.reader import read
from service.imports.result import Imported
from service.imports.unclear import Unclear

__all__ = ["ImportOptions", "Imported", "Unclear", "read"]
