"""Records from the files that plants keep."""

from domain.arrays import Progress
from service import imports, limits
from service.imports import Imported, ImportOptions, Unclear
from service.imports.footprint import footprint
from service.imports.packing import GZIP, OLD_WORKBOOK
from service.operations.operation import Operation
from service.schemas.imports import ImportedRecordsSchema
from service.schemas.upload import Files, Upload
from service.summaries import part as summaries

_SECONDS_A_FILE = 5e-3
# The size of a gzip file or an old workbook is known only by unpacking it, which is for a worker to do.
_SECONDS_A_PACKED_FILE = 1.0
_SECONDS_A_BYTE_OF_TEXT = 4e-7
_SECONDS_A_BYTE_UNPACKED = 1e-7


def _import(files: Files[ImportOptions], progress: Progress) -> Imported:
    return imports.read(files.named, files.options, progress)


def _seconds(files: Files[ImportOptions]) -> float:
    unpacked = [footprint(data).unpacked_bytes for _, data in files.named]
    if refusal := limits.UNPACKED.refusal(sum(unpacked)):
        raise Unclear(f"The file unpacks to too much. {refusal}")
    return sum(
        (_SECONDS_A_PACKED_FILE if data.startswith((GZIP, OLD_WORKBOOK)) else _SECONDS_A_FILE)
        + max(len(data) * _SECONDS_A_BYTE_OF_TEXT, size * _SECONDS_A_BYTE_UNPACKED)
        for (_, data), size in zip(files.named, unpacked, strict=True)
    )


def _memory(files: Files[ImportOptions]) -> float:
    return sum(footprint(data).memory_bytes for _, data in files.named)


FILE = Upload(ImportOptions, "CSV, TSV, XLSX, XLS or ODS. Its content says which, so any media type but JSON will do.")

IMPORT = Operation(
    name="records/import",
    summary="A life table or a log of work orders to records",
    description=(
        "Reads a table with a row for each life, each event, or each part in service. The result's `records` go to "
        "/v1/plan, and its `groups` and `assets` to /v1/fleet/plan. A file that cannot be read without a guess is "
        "refused with a 422, whose `errors` are all the questions, each with its rows and the option that settles it."
    ),
    request=FILE,
    result=ImportedRecordsSchema(),
    in_words=summaries.imported,
    run=_import,
    seconds=_seconds,
    memory=_memory,
    memory_limit=limits.IMPORT_MEMORY,
    example={
        "as_of": "2024-07-19",
        "file": (
            "Asset,Component,Date,Event\n"
            "P-1,seal,2023-01-09,installed\n"
            "P-2,seal,2023-02-06,installed\n"
            "P-1,seal,2023-08-14,failure\n"
            "P-2,seal,2024-02-05,PM\n"
            "P-1,seal,2024-05-30,failure\n"
        ),
    },
)

OPERATIONS = (IMPORT,)
