import struct

import pytest
import shapely

from engine import InputError
from engine.formats.tables.table import UNSAVED
from tests import saved_files as saved
from tests.saved_files import read

NO_HEADER = "91001,Lake,50.10,10.10\n91003,Hill,50.15,10.20\n91005,Vale,50.22,10.15\n"


def test_a_file_with_no_header_is_noticed_and_keeps_its_first_row():
    assert read(NO_HEADER).headless
    table = read(NO_HEADER, header=False)
    assert (table.column("column 2"), table.find("3"), table.headless) == (["Lake", "Hill", "Vale"], "column 3", False)
    assert read(saved.xlsx(saved.ROWS[1:])).headless
    assert len(read(saved.xlsx(saved.ROWS[1:]), header=False).rows) == 2


@pytest.mark.parametrize("text", ["a,b,2020\nq,1,2\n", ",1,2\n1,0,5\n2,5,0\n", "id,1,2\na,0,5\n", "a,b\nc,d\n"])
def test_a_header_may_hold_numbers(text):
    assert not read(text).headless


@pytest.mark.parametrize(("separator", "decimal"), [(",", "."), (";", None), ("\t", None), ("|", None)])
def test_only_commas_between_cells_prove_a_decimal_point(separator, decimal):
    assert read("x,y\n1.234,2\n".replace(",", separator)).decimal == decimal


@pytest.mark.parametrize("line", ['"{}",{}\n', "{};{}\n", "{}\t{}\n"])
def test_a_cell_may_be_very_long(line):
    outline = shapely.Point(10, 50).buffer(1, quad_segs=2000).wkt
    assert len(outline) > 200_000
    assert read(line.format("WKT", "name") + line.format(outline, "Alder")).rows[0].cells == [outline, "Alder"]


@pytest.mark.parametrize(
    ("stored", "value"),
    [
        (b'<c r="C2"><f>A2*2</f><v/></c>', UNSAVED),
        (b'<c r="C2"><f>A2*2</f><v>0</v></c>', UNSAVED),
        (b'<c r="C2"><f>A2*2</f><v>0</v></c><c r="D2"><f>1/2</f><v>0.5</v></c>', 0),
        (b'<c r="C2"><f>A2*2</f><v>2</v></c>', 2),
        (b'<c r="C2" t="str"><f>""</f><v></v></c>', ""),
    ],
    ids=["none", "never calculated", "a true zero", "saved", "empty text"],
)
def test_a_formula_with_no_saved_value_is_never_a_blank_or_a_zero(stored, value):
    members = saved.unzipped(saved.xlsx([["x", "y", "budget", "share"], [1, 2]]))
    page = "xl/worksheets/sheet1.xml"
    table = read(
        saved.zipped(members | {page: members[page].replace(b"</row></sheetData>", stored + b"</row></sheetData>")})
    )
    assert table.column("budget") == [value]
    assert any("1 formula with no saved value, first in row 2" in note for note in table.notes) == (value == UNSAVED)


def test_an_ods_sheet_as_a_spreadsheet_saves_it():
    rows = (
        '<table:table-row table:number-rows-repeated="2"><table:table-cell/></table:table-row>'
        + saved.ods_rows([["id", "note", "x", "y", "budget"]])
        + '<table:table-row><table:table-cell office:value-type="float" office:value="7"><text:p>007</text:p>'
        '</table:table-cell><table:table-cell office:value-type="string"><office:annotation><text:p>Ask</text:p>'
        "</office:annotation><text:p>a<text:s/><text:span>b</text:span></text:p></table:table-cell>"
        '<table:table-cell table:number-columns-repeated="2" office:value-type="float" office:value="1.25">'
        '<text:p>1,3</text:p></table:table-cell><table:table-cell table:formula="of:=1"/>'
        '<table:table-cell table:number-columns-repeated="16379"/></table:table-row>'
        '<table:table-row table:number-rows-repeated="1048570">'
        '<table:table-cell table:number-columns-repeated="16384"/>'
        "</table:table-row>"
    )
    book = saved.ods(Hidden=saved.ods_rows(), Empty="", Towns=rows)
    assert read(book).rows == ((4, ["007", "a b", 1.25, 1.25, UNSAVED]),)
    assert read(book, sheet="hidden").column("name") == ["Alder", "Bâle"]


def test_an_xls_file_that_asks_for_all_memory_is_refused():
    far_corner = saved.xls_record(0x203, struct.pack("<3Hd", 65535, 65535, 0, 1))
    with pytest.raises(InputError, match="cannot be read"):
        read(saved.xls(extra=far_corner))
