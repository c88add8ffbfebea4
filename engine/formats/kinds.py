"""What kind of file this is, by its first bytes. A kind that is not read is named, with what to export instead."""

import re
from enum import Enum
from typing import NamedTuple

from engine.errors import InputError
from engine.formats.files import File


class Kind(Enum):
    ZIP = "a workbook or a zip file"
    XLS = "an Excel workbook"
    GEOPACKAGE = "a GeoPackage"
    FLATGEOBUF = "a FlatGeobuf file"
    PARQUET = "a Parquet file"
    KML = "a KML file"
    JSON = "JSON"
    TEXT = "text"


class Foreign(NamedTuple):
    """A format that is not read. `sign` matches the start of such a file, or a name inside such a zip file."""

    sign: str
    what: str
    instead: str


_FROM_A_GIS = "Export the layer from your GIS as a GeoPackage or GeoJSON."
_AS_A_TABLE = "Export the table as CSV or xlsx."
_ZIP_THE_PARTS = "Put the .shp, .shx, .dbf and .prj files into one zip file, and give that."
_FROM_OPENSTREETMAP = "It holds a whole map. Export the places that you need as GeoJSON, with Overpass Turbo or QGIS."

# Each of these starts with bytes that no text has, and is matched as Latin-1.
_BINARY = {
    r"PK(\x03\x04|\x05\x06)": Kind.ZIP,
    r"\xd0\xcf\x11\xe0": Kind.XLS,
    r"SQLite format 3\0": Kind.GEOPACKAGE,
    r"fgb\x03fgb[\0\x01].{3}\0": Kind.FLATGEOBUF,
    r"PAR1\x15": Kind.PARQUET,
}
_FOREIGN_BINARY = (
    Foreign(r"\0\0\x27\x0a", "one part of a shapefile", _ZIP_THE_PARTS),
    Foreign(
        r"[\x03\x04\x30\x31\x83\x8b\xf5].[\x01-\x0c][\x01-\x1f].{8}\0\0",
        "a dBase table (.dbf)",
        f"{_AS_A_TABLE} Or is it part of a shapefile? {_ZIP_THE_PARTS}",
    ),
    Foreign(r"\0\0\0.\x0a\x09OSMHeader", "an OpenStreetMap file", _FROM_OPENSTREETMAP),
    Foreign(r"%PDF-", "a PDF", "Ask for the table behind it, as CSV or xlsx."),
    Foreign(
        r"II[*+]\0|MM\0[*+]", "a raster (TIFF)", "Turn its cells into points in your GIS, and export a GeoPackage."
    ),
    Foreign(r"\x89PNG|\xff\xd8\xff|GIF8[79]a", "a picture, not text", "Give the table behind it, as CSV or xlsx."),
    Foreign(
        r"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd|.{257}ustar(\0|  \0)",
        "packed, but not as a zip file",
        "Unpack it first.",
    ),
    Foreign(r"\0\x01\0\0Standard (Jet|ACE)", "an Access database", _AS_A_TABLE),
    Foreign(r"ARROW1\0|FEA1.{0,3}\0", "an Arrow or Feather file", "Save it as Parquet or CSV."),
    Foreign(r"\$FL[23]@|<stata_dta>|\0{12}\xc2\xea\x81\x60|RD[XA][23]\n", "a statistics program's file", _AS_A_TABLE),
    Foreign(r"\x03\0\0\0.{8}\x05\0\0\0", "one part of a file geodatabase (.gdb)", _FROM_A_GIS),
    Foreign(r"AC10\d\d\0", "a CAD drawing", _FROM_A_GIS),
)

_PROLOGUE = r"(?:<\?.*?\?>\s*|<!--.*?-->\s*|<!DOCTYPE[^>\[]*(?:\[.*?\]\s*)?>\s*)*+"
_KML = _PROLOGUE + r"<(\w+:)?(kml|Document|Folder|Placemark)[\s>]"
_JSON = r'\{\s*["}]|\[\s*[{\["]|\[\s*\]\s*$'
_FOREIGN_TEXT = (
    Foreign(_PROLOGUE + r"<osm[\s>]", "an OpenStreetMap file", _FROM_OPENSTREETMAP),
    Foreign(
        _PROLOGUE + r"<(OGRVRT|VRTDataset)", "a VRT file, which only points to other files", "Give the data itself."
    ),
    Foreign(_PROLOGUE + r"<gpx[\s>]", "a GPX file", _FROM_A_GIS),
    Foreign(_PROLOGUE + r"<(\w+:)?FeatureCollection", "a GML file", _FROM_A_GIS),
    Foreign(_PROLOGUE + r"<qgis[\s>]", "a QGIS project", _FROM_A_GIS),
    Foreign(
        r"(?i:<!DOCTYPE html|" + _PROLOGUE + r"<(html|table|head|meta)[\s>])",
        "a web page",
        f"If it shows your table, open it in a spreadsheet. {_AS_A_TABLE}",
    ),
    Foreign(r"<\?xml|<!DOCTYPE|<[\w:]+\s+xmlns", "XML, but not KML", f"{_AS_A_TABLE} For a map, use GeoJSON."),
    Foreign(r"(PROJ|GEOG)(CS|CRS)\[", "one part of a shapefile", _ZIP_THE_PARTS),
    Foreign(r"(?i:!table\s+!version|version \d+\s+charset)", "a MapInfo file", _FROM_A_GIS),
    Foreign(r"0\s+SECTION\s+2\s", "a CAD drawing", _FROM_A_GIS),
    Foreign(r"\{\\rtf", "a text document", _AS_A_TABLE),
    Foreign(r"version https://git-lfs", "only a pointer to a file in Git LFS", "Download the file itself."),
)
_FOREIGN_MEMBERS = (
    Foreign(r".*\.gdbtable$", "a file geodatabase (.gdb)", _FROM_A_GIS),
    Foreign(r".*(\.iwa|Index\.zip)$", "an Apple Numbers file", "In Numbers, choose File, Export To, Excel."),
    Foreign(r"(word|ppt)/", "a Word or PowerPoint file", "Copy the table into a spreadsheet, and save that."),
    Foreign(r".*\.(qgs|aprx|lyrx)$", "a GIS project", _FROM_A_GIS),
    Foreign(r".*\.(map|mif)$", "a MapInfo file", _FROM_A_GIS),
    Foreign(r".*\.(shx|dbf|prj)$", "a shapefile that lacks its .shp", _ZIP_THE_PARTS),
    Foreign(r".*\.vrt$", "a VRT file, which only points to other files", "Give the data itself."),
)


def kind_of(file: File) -> Kind:
    """Raises InputError for a format that is known and not read."""
    start = file.data[:4000].decode("latin-1")
    for sign, kind in _BINARY.items():
        if re.match(sign, start, re.DOTALL):
            return kind
    _refuse(file.name, [start], _FOREIGN_BINARY, re.DOTALL)
    text = start.replace("\0", "").lstrip("\xef\xbb\xbf\xff\xfe \t\r\n\x1e")  # enough to see through UTF-16
    if re.match(_KML, text, re.DOTALL):
        return Kind.KML
    _refuse(file.name, [text], _FOREIGN_TEXT, re.DOTALL)
    return Kind.JSON if re.match(_JSON, text) else Kind.TEXT


def refuse_foreign_members(name: str, members: list[str]) -> None:
    _refuse(name, members, _FOREIGN_MEMBERS, re.IGNORECASE)


def _refuse(name: str, evidence: list[str], formats: tuple[Foreign, ...], flags: re.RegexFlag) -> None:
    for sign, what, instead in formats:
        if any(re.match(sign, text, flags) for text in evidence):
            raise InputError(f"{name} cannot be read: it is {what}. {instead}")
