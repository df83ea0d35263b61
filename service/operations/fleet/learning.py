"""The round before a fleet's plan in which its types are studied, and the form of what they learn between workers."""

from dataclasses import replace

import orjson

from domain.arrays import Progress
from domain.fleet.learning import Learned, Lesson, Study, learn, study
from domain.fleet.question import FleetQuestion
from service.operations.fleet.packing import packed, unpacked
from service.operations.fleet.pieces import Piece
from service.schemas.learning import TypeFamilySchema


def studied(piece: Piece, progress: Progress) -> bytes:
    """The study of each of a piece's types. One that cannot be read has none, and is refused in the next round."""
    types, studies = piece.read()[0], list[Study | None]()
    for place, assets in enumerate(piece.assets_by_type):
        studies.append(study(types[place], assets, piece.question) if place in types else None)
        progress(len(studies) / len(piece.types))
    return packed(studies)


def taught(results: list[bytes], question: FleetQuestion) -> tuple[list[Lesson | None], bytes]:
    """From what `studied` gave for all the types, in order, to their lessons and what `written` takes."""
    lessons, learned = learn([each for body in results for each in unpacked(body, list[Study | None])], question)
    return lessons, packed(learned)


def written(body: bytes, progress: Progress) -> bytes:
    """Work out each family's lifetime, and write it as JSON."""
    learned, schema, documents = unpacked(body, Learned), TypeFamilySchema(), list[bytes]()
    for family in learned.families or ():
        documents.append(orjson.dumps(schema.dump(family), option=orjson.OPT_SERIALIZE_NUMPY))
        progress(len(documents) / len(learned.families or ()))
    return packed((replace(learned, families=None), None if learned.families is None else documents))


def read(body: bytes) -> tuple[Learned, list[bytes] | None]:
    """From what `written` gave, to what the plant learned, and apart from that its families as JSON."""
    return unpacked(body, tuple[Learned, list[bytes] | None])
