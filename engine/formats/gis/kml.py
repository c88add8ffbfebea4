"""KML's placemarks. Links to other files, styles and pictures are never followed."""

import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element

import shapely

from engine.errors import InputError, some_of
from engine.formats.files import File
from engine.formats.gis.crs import LONLAT
from engine.formats.gis.features import Features
from engine.formats.markup import records
from engine.formats.tables.options import ReadOptions
from engine.formats.tables.records import columns_of
from engine.formats.text import decode

EVERY_FOLDER = "All folders"

_CHUNK = 1 << 18
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)""", re.IGNORECASE)


def folder_names(file: File, options: ReadOptions) -> list[str]:
    found: dict[str, None] = {}
    for element, folder in _contents(_text(file, options)[0], file.name):
        if element.tag == "Placemark" and folder:
            found[folder] = None
    return [EVERY_FOLDER, *found] if len(found) > 1 else []


def read_kml(file: File, options: ReadOptions) -> Features:
    """The folder that is asked for or named after the role, or else all of them."""
    content, note = _text(file, options)
    placemarks, shapes, folders, links = [], [], [], 0
    for element, folder in _contents(content, file.name):
        if element.tag == "NetworkLink":
            links += 1
            continue
        placemarks.append(_attributes(element))
        shapes.append(_shape(element))
        folders.append(folder)
        options.require_room(file.name, len(shapes))
    notes = [note] if note else []
    if links:
        notes.append(f"{file.name} links to data kept elsewhere, which is not fetched. Export the places themselves.")
    if not shapes:
        raise InputError(notes[-1] if links else f"{file.name} has no placemarks.")
    if len(distinct := list(dict.fromkeys(folders))) > 1:
        if options.sheet or options.role in map(str.lower, distinct):
            chosen = options.choose(file.name, [EVERY_FOLDER, *distinct], "folder")
        else:
            chosen = EVERY_FOLDER
            notes.append(
                f"All folders of {file.name} were read: {some_of(filter(None, distinct))}. "
                f"You can choose one (--sheet {options.role}=NAME)."
            )
        kept = [at for at, folder in enumerate(folders) if chosen in (folder, EVERY_FOLDER)]
        placemarks, shapes = [{"folder": folders[at]} | placemarks[at] for at in kept], [shapes[at] for at in kept]
    names, attributes = columns_of(placemarks, file.name)
    return Features(names, attributes, shapes, LONLAT, notes)


def _text(file: File, options: ReadOptions) -> tuple[str, str]:
    declared = _DECLARED.match(file.data[:200])
    return decode(file, declared[1].decode() if declared else options.encoding)


def _contents(content: str, name: str) -> Iterator[tuple[Element, str]]:
    """Each placemark and link, with the name of the innermost folder around it."""
    chunks = (content[at : at + _CHUNK] for at in range(content.find("<"), len(content), _CHUNK))
    for element, within in records(chunks, ("Placemark", "NetworkLink", "name"), name):
        if element.tag != "name":
            yield element, next((own.get("name", "") for own in reversed(within) if own.tag == "Folder"), "")
        elif within:
            within[-1].set("name", (element.text or "").strip())


def _attributes(placemark: Element) -> dict[str, str | None]:
    own = {tag: text for tag in ("name", "address", "description") if (text := placemark.findtext(tag))}
    extended = {data.get("name", ""): data.findtext("value") for data in placemark.iter("Data")}
    return own | extended | {data.get("name", ""): data.text for data in placemark.iter("SimpleData")}


def _shape(placemark: Element) -> Any:
    try:
        parts = [shapely.Point(_corners(point)[0]) for point in placemark.iter("Point")]
        parts += [shapely.LineString(_corners(line)) for line in placemark.iter("LineString")]
        for polygon in placemark.iter("Polygon"):
            (shell,) = polygon.iterfind("outerBoundaryIs")
            parts.append(
                shapely.Polygon(_corners(shell), [*map(_corners, polygon.iterfind("innerBoundaryIs/LinearRing"))])
            )
    except (ValueError, IndexError, shapely.errors.ShapelyError):
        return None
    return parts[0] if len(parts) == 1 else shapely.GeometryCollection(parts)


def _corners(element: Element) -> list[tuple[float, float]]:
    """Spaces separate the corners, but people also put them beside the commas."""
    text = ",".join(piece.strip() for piece in element.findtext(".//coordinates", "").split(","))
    corners = [corner.rstrip(",").split(",") for corner in text.split()]
    if any(len(corner) > 3 for corner in corners):
        raise ValueError("decimal commas")
    return [(float(lon), float(lat)) for lon, lat, *_ in corners]
