"""Workbooks for the tests."""

import io
import zipfile

import openpyxl

SHEET = "xl/worksheets/sheet1.xml"


def workbook(*sheets, formats=None, hidden=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in zip("ABC", sheets, strict=False):
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
        for cell, code in (formats or {}).items():
            sheet[cell].number_format = code
    book.save(file := io.BytesIO())
    return file.getvalue()


def parts(data):
    archive = zipfile.ZipFile(io.BytesIO(data))
    return {name: archive.read(name) for name in archive.namelist()}


def zipped(files):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def edited(data, old, new):
    files = parts(data)
    assert old in files[SHEET]
    return zipped(files | {SHEET: files[SHEET].replace(old, new)})
