"""Any supported file as a table. The content decides the format, not the file's name."""

from functools import partial

from engine.basics import limits
from engine.errors import InputError, some_of
from engine.formats.archive import Archive, base_name
from engine.formats.files import File
from engine.formats.gis.features import feature_table
from engine.formats.gis.gdal import read_flatgeobuf, read_shapefile
from engine.formats.gis.geojson import is_geojson, read_geojson
from engine.formats.gis.geopackage import layer_names, read_geopackage
from engine.formats.gis.kml import folder_names, read_kml
from engine.formats.gis.parquet import read_parquet
from engine.formats.kinds import Kind, kind_of, refuse_foreign_members
from engine.formats.tables.delimited import read_delimited
from engine.formats.tables.ods import Ods
from engine.formats.tables.options import ReadOptions
from engine.formats.tables.records import list_names, read_records
from engine.formats.tables.table import Table
from engine.formats.tables.workbook import Workbook, read_sheet
from engine.formats.tables.xls import Xls
from engine.formats.tables.xlsx import Xlsx
from engine.formats.text import parse_json

# In a zip file, a .txt or .json beside the data only describes it. The first group that is present is offered.
_LAYER_ENDINGS = (
    (".shp", ".gpkg", ".fgb", ".kml", ".geojson", ".parquet", ".geoparquet", ".csv", ".tsv", ".xls"),
    (".json", ".txt"),
)


def read_table(
    file: File,
    role: str,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    crs: str | None = None,
    header: bool = True,
) -> Table:
    """`role` is clients, sites, rivals, distances or visits.

    `sheet` also picks a layer, and `crs` serves a GIS file that states no system. With no `header`, the columns are
    called "column 1", "column 2" and so on.
    """
    return _read(file, ReadOptions(role, sheet, encoding, crs, header))


def sheet_names(file: File, role: str = "clients") -> list[str]:
    """The sheets or layers that `read_table` can be asked for."""
    options = ReadOptions(role)
    match kind_of(file):
        case Kind.ZIP:
            archive = Archive(file)
            if book := _workbook(file, archive):
                return list(book.filled)
            layers = _layers(archive)
            if len(layers) == 1 and not (member := next(iter(layers.values()))).lower().endswith(".shp"):
                return sheet_names(_unpacked(archive, member), role)
            return list(layers)
        case Kind.XLS:
            return Xls(file).filled
        case Kind.GEOPACKAGE:
            return layer_names(file)
        case Kind.KML:
            return folder_names(file, options)
        case Kind.JSON:
            data = parse_json(file, partial(options.require_room, file.name))
            return [] if is_geojson(data) else list_names(data)
        case _:
            return []


def _read(file: File, options: ReadOptions) -> Table:
    limits.require_at_most(limits.FILE_BYTES, len(file.data), "bytes", file.name)
    match kind_of(file):
        case Kind.ZIP:
            return _read_zip(file, options)
        case Kind.XLS:
            return read_sheet(file.name, Xls(file), options)
        case Kind.GEOPACKAGE:
            return read_geopackage(file, options)
        case Kind.FLATGEOBUF:
            return feature_table(file.name, read_flatgeobuf(file, options), options.crs)
        case Kind.PARQUET:
            return read_parquet(file, options)
        case Kind.KML:
            return feature_table(file.name, read_kml(file, options), options.crs)
        case Kind.JSON:
            data = parse_json(file, partial(options.require_room, file.name))
            if is_geojson(data):
                return feature_table(file.name, read_geojson(data, file.name), options.crs)
            return read_records(data, file.name, options)
        case Kind.TEXT:
            return read_delimited(file, options)


def _read_zip(file: File, options: ReadOptions) -> Table:
    archive = Archive(file)
    if book := _workbook(file, archive):
        return read_sheet(file.name, book, options)
    layers = _layers(archive)
    layer = options.choose(file.name, list(layers), "layer")
    name = f"{file.name} (layer {layer})" if len(layers) > 1 else file.name
    if layers[layer].lower().endswith(".shp"):
        return feature_table(name, read_shapefile(archive, layers[layer], name, options), options.crs)
    inner = _unpacked(archive, layers[layer])._replace(name=name)
    return _read(inner, options._replace(sheet=None) if len(layers) > 1 else options)


def _workbook(file: File, archive: Archive) -> Workbook | None:
    if "xl/workbook.bin" in archive.members:
        archive.verify()
        return Xls(file)
    if "[Content_Types].xml" in archive.members:
        if not any(member.startswith("xl/") for member in archive.members):
            refuse_foreign_members(file.name, archive.members)
        return Xlsx(file, archive)
    return Ods(archive) if "content.xml" in archive.members else None


def _layers(archive: Archive) -> dict[str, str]:
    """The members that may hold a table, by their bare names where those tell them apart."""
    for endings in _LAYER_ENDINGS:
        if found := [member for member in archive.members if member.lower().endswith(endings)]:
            short = {base_name(member).rpartition(".")[0]: member for member in found}
            return short if len(short) == len(found) else {member: member for member in found}
        refuse_foreign_members(archive.name, archive.members)
    held = some_of(base_name(member)[:60] for member in archive.members) or "nothing"
    raise InputError(f"{archive.name} holds {held}, and no layer that Rivalmap reads in a zip file. Unpack it first.")


def _unpacked(archive: Archive, member: str) -> File:
    inner = File(archive.name, archive.read(member))
    if kind_of(inner) is Kind.ZIP:
        raise InputError(f"{archive.name} holds another zip file, {member:.80}. Unpack it first.")
    return inner
