"""The kinds of workbook give the same cells, and tell of the same things."""

import datetime
import gzip
import io
import re
import zipfile

import openpyxl
import pytest
import xlwt

from netflow_gui import InputError, load
from netflow_gui.base.progress import unmonitored
from netflow_gui.formats.tables import workbook
from netflow_gui.formats.tables.sheet import NumberCell, UnstoredFormula
from netflow_gui.formats.tables.spreadsheets import xlsx_cells

DAY = datetime.datetime(2024, 3, 1)
ROWS = [
    ("from", "to", "cost", "note"),
    ("7", "R&D", "0.25", "2024-03-01 00:00:00"),
    ("7", "b", "#DIV/0!", "True"),
    (),
    ("", "c", "1"),
]


def xlsx():
    book = openpyxl.Workbook()
    book.active.sheet_state = "hidden"
    page = book.create_sheet("Arcs")
    book.active = page
    for row in (ROWS[0], [7, " R&D ", 0.25, DAY], [None, "b", "#DIV/0!", True], [], [None, "c", 1]):
        page.append(row)
    page["A2"].number_format, page["C2"].number_format = "000", "0%"
    page.merge_cells("A2:A3")
    page.row_dimensions[5].hidden = page.column_dimensions["D"].hidden = True
    book.save(data := io.BytesIO())
    return data.getvalue()


def with_sheet_xml(data, change):
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(changed := io.BytesIO(), "w") as new,
    ):
        for name in old.namelist():
            part = old.read(name)
            new.writestr(name, change(part.decode()) if "worksheets/sheet" in name else part)
    return changed.getvalue()


def xlsx_in_another_spelling():
    def respelt(xml):
        xml = re.sub(r'<c r="[A-D][12]"', "<c", xml)
        return re.sub("<(/?)(?=[a-z])", r"<\1x:", xml).replace("xmlns=", "xmlns:x=")

    return with_sheet_xml(xlsx(), respelt)


def xls():
    book = xlwt.Workbook()
    book.add_sheet("Sheet").visibility = 1
    page = book.add_sheet("Arcs")
    for column, title in enumerate(ROWS[0]):
        page.write(0, column, title)
    page.write_merge(1, 2, 0, 0, 7, xlwt.easyxf(num_format_str="000"))
    page.write(1, 2, 0.25, xlwt.easyxf(num_format_str="0%"))
    page.write(1, 3, DAY, xlwt.easyxf(num_format_str="yyyy-mm-dd"))
    for cell in ((1, 1, " R&D "), (2, 1, "b"), (2, 3, True), (4, 1, "c"), (4, 2, 1)):
        page.write(*cell)
    page.row(2).set_cell_error(2, "#DIV/0!")
    page.row(4).hidden = page.col(3).hidden = True
    book.save(data := io.BytesIO())
    return data.getvalue()


def ods(last_row_repeats=1):
    def cell(text, attributes='o:value-type="string"'):
        return f"<t:table-cell {attributes}><x:p>{text}</x:p></t:table-cell>"

    rows = [
        "".join(map(cell, ROWS[0])) + '<t:table-cell t:number-columns-repeated="16380"/>',
        cell("007", 'o:value-type="float" o:value="7" t:number-rows-spanned="2"')
        + cell("<x:s/>R&amp;<x:span>D</x:span>")
        + cell("25%", 'o:value-type="percentage" o:value="0.25"')
        + cell("1 March", 'o:value-type="date" o:date-value="2024-03-01"'),
        "<t:covered-table-cell/>"
        + cell("b")
        + cell("#DIV/0!", 't:formula="of:=1/0" o:value-type="float" o:value="0"')
        + cell("TRUE", 'o:value-type="boolean" o:boolean-value="true"'),
        "<t:table-cell/>",
    ]
    spaces = {"o": "office", "s": "style", "t": "table", "x": "text"}
    content = (
        "<o:document-content "
        + " ".join(
            f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
            for prefix, name in spaces.items()
        )
        + '><s:style s:name="off"><s:table-properties t:display="false"/></s:style>'
        '<t:table t:name="Sheet" t:style-name="off"/><t:table t:name="Arcs">'
        '<t:table-column t:number-columns-repeated="3"/><t:table-column t:visibility="collapse"/>'
        + "".join(f"<t:table-row>{row}</t:table-row>" for row in rows)
        + f'<t:table-row t:visibility="filter" t:number-rows-repeated="{last_row_repeats}">'
        + "<t:table-cell/>"
        + cell("c")
        + cell("1", 'o:value-type="currency" o:value="1"')
        + '</t:table-row><t:table-row t:number-rows-repeated="1048000"><t:table-cell/>'
        "</t:table-row></t:table></o:document-content>"
    )
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("content.xml", content)
    return data.getvalue()


@pytest.mark.parametrize("make", [xlsx, xlsx_in_another_spelling, xls, ods])
def test_each_kind_gives_the_same_cells_and_notes(make):
    sheet, hidden = workbook.read_sheets(make(), unmonitored)
    assert sheet.rows == ROWS
    assert sheet.cell(1, 0).shown == "007"
    assert isinstance(sheet.cell(4, 2), NumberCell)
    assert list(sheet.notes) == [
        "Sheet “Arcs”: row 5 is hidden, but read like the others.",
        "Sheet “Arcs”: column D is hidden, but read like the others.",
        "Sheet “Arcs”: where cells are merged, each has the value: A2:A3.",
    ]
    assert list(hidden.notes) == ["Sheet “Sheet” is hidden in the workbook."]


def test_formulas_are_given_for_each_cell_that_shares_one():
    cells = (
        '<row r="9"><c r="A9"><f t="shared" ref="A9:B9" si="0">IF(A2&lt;1,$C2)</f><v>3</v></c>'
        '<c r="B9"><f t="shared" si="0"/></c></row></sheetData>'
    )
    data = with_sheet_xml(xlsx(), lambda xml: xml.replace("</sheetData>", cells))
    formulas = xlsx_cells.formulas(workbook.open_xlsx(data).sheet_xml("Arcs"))
    assert {place: each.text for place, each in formulas.items()} == {
        (8, 0): "IF(A2<1,$C2)",
        (8, 1): "IF(B2<1,$C2)",
    }
    stored, unstored = workbook.read_sheets(data, unmonitored)[0].rows[8]
    assert (stored, type(unstored)) == ("3", UnstoredFormula)


def test_a_row_that_is_repeated_beyond_reason_is_refused():
    with pytest.raises(InputError, match=r"Sheet “Arcs”, row 5: .* over the limit"):
        workbook.read_sheets(ods(last_row_repeats=10**9), unmonitored)


@pytest.mark.parametrize("make", [xls, ods])
def test_a_workbook_that_is_cut_short_is_refused(make):
    with pytest.raises(InputError, match="damaged"):
        workbook.read_sheets(make()[:700], unmonitored)


def test_a_gzipped_file_is_unpacked_within_a_limit(tmp_path):
    path, packed = tmp_path / "arcs.csv.gz", gzip.compress(b"from,to,cost\na,b,3\n")
    path.write_bytes(packed)
    assert load(path).arcs[0].cost == 3
    path.write_bytes(packed[:-9])
    with pytest.raises(InputError, match="damaged or cut short"):
        load(path)
    path.write_bytes(gzip.compress(bytes(10**6)) * 50)
    with pytest.raises(InputError, match="over the limit of 20,000,000 bytes"):
        load(path)
