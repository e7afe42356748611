"""Imports into the scenario of Fig. 3, whose line speed is 100 km/h."""

from engine import InputError
from tests.webapp.inputs import FIG3
from webapp.formats.documents import essentials
from webapp.formats.imports.changes import changed_document
from webapp.formats.imports.preview import finished, read_import

GRADIENTS, LIMITS = "track.gradients", "track.speed_limits"


def preview_of(source, kind=GRADIENTS, given=None, scenario=FIG3):
    return read_import(source, kind, essentials(scenario), given or {})


def objections(preview):
    return [*(choice.question for choice in preview.choices.open), *preview.problems]


def read_table(source, table, given=None):
    """The rows; what is open or wrong is raised."""
    preview = preview_of(source, table, given)
    if preview.changes is None:
        raise InputError(*objections(preview))
    assert not objections(preview)
    return preview.changes.values[table]


def cause(source, table=GRADIENTS, given=None):
    """All that is open or wrong."""
    preview = preview_of(source, table, given)
    assert preview.changes is None
    return "\n".join(map(str, objections(preview)))


def imported(source, kind="", given=None, scenario=FIG3, *, reverse=False, move=False):
    """The scenario after the import, and all remarks on it."""
    preview = preview_of(source, kind, given, scenario)
    assert not objections(preview)
    document = changed_document(essentials(scenario), preview.changes.values)
    _, result, remarks = finished(document, [preview], reverse=reverse, move=move)
    return result, "\n".join(map(str, [*preview.choices.remarks, *remarks]))


def tuples(rows):
    return [tuple(dict(row).values()) for row in rows]
