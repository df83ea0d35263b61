"""Making files, and reading them."""

import datetime as dt
import io
import zipfile

import openpyxl
import pytest
import xlwt

from service.imports import ImportOptions, Unclear, read

LOG = "Asset,Date,Event\nA,2024-01-01,installed\n"


def imported(data, **options):
    result = read(data.encode() if isinstance(data, str) else data, ImportOptions(**options))
    rows = result.reading.rows
    assert rows.total == rows.header + rows.empty + rows.used + len(result.skipped)
    return result


def lives(data, **options):
    """Each unit's age, and whether it failed."""
    records = imported(data, **options).records
    rows = zip(records.age.tolist(), records.failed.tolist(), records.count.tolist(), strict=True)
    return sorted((age, failed) for age, failed, count in rows for _ in range(min(int(count), 1000)))


def warnings(data, **options):
    return {caveat.code for caveat in imported(data, **options).caveats}


def workbook(rows, stray=None, merged=()):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Read me"])
    sheet = book.create_sheet("Data")
    for row in rows:
        sheet.append(row)
    if stray:
        sheet[stray] = 1
    for cells in merged:
        sheet.merge_cells(cells)
    book.save(file)
    return file.getvalue()


def members(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(files):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


def old_workbook(sheets, errors=()):
    """An .xls file. `errors` are cells of its last sheet, as (row, column) from 0."""
    book, file = xlwt.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for number, row in enumerate(rows):
            for column, value in enumerate(row):
                if value is not None:
                    dated = isinstance(value, dt.date)
                    sheet.write(number, column, value, xlwt.easyxf(num_format_str="DD/MM/YY" if dated else "General"))
    for row, column in errors:
        sheet.row(row).set_cell_error(column, "#N/A!")
    book.save(file)
    return file.getvalue()


def open_document(rows):
    """An .ods file. A row or a cell that begins with `<` is its own XML."""

    def cell(value):
        if isinstance(value, dt.date):
            return f'<table:table-cell office:value-type="date" office:date-value="{value}"/>'
        if not isinstance(value, str):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        text = f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
        return value if value.startswith("<") else text

    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
    )
    body = "".join(
        row if isinstance(row, str) else f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows
    )
    content = (
        f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="Data">{body}'
        "</table:table></office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})


def questions(data, **options):
    """Every question that one reading asks."""
    with pytest.raises(Unclear) as raised:
        imported(data, **options)
    return [raised.value, *raised.value.others]
