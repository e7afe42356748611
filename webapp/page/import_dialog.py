"""The import dialog: the file's first rows, what each column was taken for, and the open questions."""

from collections.abc import Iterator, Mapping

from engine.scenario import MOST_SAMPLES, Problem, phrase
from webapp.formats.choices import NO, YES, ImportChoice
from webapp.formats.imports.content import (
    LINE,
    MOST_BYTES,
    MOST_RECORDING_BYTES,
    NATIONAL_VALUES,
    RECORDING,
    TRAIN,
)
from webapp.formats.imports.preview import ImportPreview
from webapp.formats.tables.catalogue import SELECTOR, UNUSED
from webapp.formats.tables.cells import quoted
from webapp.language import Language
from webapp.page.import_result import import_result
from webapp.state.edits import applies, described
from webapp.state.fields import TABLES
from webapp.ui.context import Page
from webapp.ui.controls import action, button, select, text_area
from webapp.ui.nodes import Node, el

ROWS_SHOWN = 5
MOST_COLUMNS_SHOWN = 60
_KINDS = {
    LINE: phrase("A whole line"),
    TRAIN: phrase("A train"),
    NATIONAL_VALUES: phrase("National values"),
    RECORDING: phrase("A recorded run"),
    # The editors' labels of these lean on their neighbours.
    "train.brakes.inhibited.service": phrase("Service brake without special brakes"),
    "train.brakes.inhibited.emergency": phrase("Emergency brake without special brakes"),
    "train.kn_plus": "Kn+",
    "train.kn_minus": "Kn−",
}
_ROLES = {
    "from_m": phrase("Start"),
    "to_m": phrase("End"),
    "length_m": phrase("Length"),
    "sign": phrase("Sign"),
    "value": phrase("Value"),
    "time_s": phrase("Time"),
    "position_m": phrase("Position"),
    "speed_kmh": phrase("Speed"),
    "latitude": phrase("Latitude"),
    "longitude": phrase("Longitude"),
    SELECTOR: phrase("Line or direction"),
    UNUSED: phrase("Not used"),
}
_SETTINGS = {
    "content": phrase("The file holds"),
    "sheet": phrase("Sheet"),
    "decimal": phrase("Decimal mark"),
    "downhill": phrase("Downhill is"),
    "direction": phrase("The train runs towards"),
    "start": phrase("It starts on the line at"),
    "reverse": phrase("Run the whole line the other way"),
    "move": phrase("Move the train and the stop onto these rows"),
}
_WORDS = {
    "decimal": {"point": phrase("point"), "comma": phrase("comma")},
    "downhill": {"negative": phrase("negative"), "positive": phrase("positive")},
    "direction": {"rising": phrase("rising positions"), "falling": phrase("falling positions")},
    "unit": {"fraction": phrase("fraction"), "1:n": phrase("1 in n")},
}


def _kind_name(kind: str, t: Language) -> str:
    if kind in _KINDS:
        return t(_KINDS[kind])
    return t(TABLES[kind].label) if kind in TABLES else t("Open a file")


def import_title(page: Page) -> str:
    """What is being imported, as far as that is known."""
    preview = page.importing and page.importing.preview
    is_known = preview and not any(choice.key == "content" for choice in preview.choices.open)
    return _kind_name(preview.kind if preview and is_known else page.ui.dialog, page.t)


def _roles(kind: str, t: Language) -> dict[str, str]:
    """Each role's label. A table's own columns are called as in its editor."""
    own = {column.path: t(column.label) for column in TABLES[kind].columns} if kind in TABLES else {}
    return {role: t(label) for role, label in _ROLES.items()} | own


def _chooser(page: Page, choice: ImportChoice, label: str, texts: Mapping[str, str]) -> Node:
    """An open choice shows no answer, so that the likely one, too, has to be chosen."""
    options = {answer: texts.get(answer) or quoted(answer) for answer in choice.answers}
    return select(
        ({"": page.t("Choose…")} if choice.question else {}) | options,
        "" if choice.question else choice.value,
        id=f"import-{choice.key.replace('.', '-')}",
        aria_label=label,
        aria_invalid="true" if choice.question else None,
        data_action=action("import_choice", name=choice.key),
    )


def _words(kind: str, t: Language) -> dict[str, str]:
    return {answer: t(text) for answer, text in _WORDS.get(kind, {}).items()}


def _column_controls(page: Page, preview: ImportPreview, number: int, name: str) -> Iterator[Node]:
    t, made = page.t, preview.choices.made
    if not (role := made.get(f"column.{number}")):
        return
    yield _chooser(page, role, t("What {column} holds", column=name), _roles(preview.kind, t))
    if rows := made.get(f"where.{number}"):
        yield _chooser(page, rows, t("Which rows of {column} to take", column=name), {})
    is_first = role.value != "kdry"
    if (unit := made.get(f"unit.{role.value}")) and (unit.answers[1:] or unit.question) and is_first:
        yield _chooser(page, unit, t("The unit of {column}", column=name), _words("unit", t))


def _cells(page: Page, preview: ImportPreview) -> Node | None:
    """The file's own text goes in as text, and so can never be markup."""
    t, body, made = page.t, preview.body, preview.choices.made
    if body is None or not body.rows:
        return None
    roles = [made.get(f"column.{place + 1}") for place in range(len(body.headings))]
    is_unused = [bool(role and role.value == UNUSED and not role.question) for role in roles]
    # In a wide file, the columns that matter come first.
    places = sorted(range(len(roles)), key=lambda place: is_unused[place] and len(roles) > 5)
    places = places[:MOST_COLUMNS_SHOWN]
    names = {
        place: quoted(body.headings[place]) or t("Column {number}", number=place + 1) for place in places
    }
    dimmed = {place: ".unused" if is_unused[place] else "" for place in places}
    head = (el(f"th{dimmed[place]}", names[place], scope="col") for place in places)
    controls = (el("td", *_column_controls(page, preview, place + 1, names[place])) for place in places)
    rows = (
        el(
            "tr",
            el("th", str(row.number), scope="row"),
            *(el(f"td{dimmed[p]}", quoted(row.cell(p))) for p in places),
        )
        for row in body.rows[:ROWS_SHOWN]
    )
    table = el(
        "table",
        el("thead", el("tr", el("th", t("Row"), scope="col"), *head), el("tr", el("td"), *controls)),
        el("tbody", *rows),
    )
    return el("div.import-cells", table, tabIndex="0", role="group", aria_label=t("The first rows"))


def _setting(page: Page, choice: ImportChoice) -> Node:
    t, name = page.t, f"import-{choice.key}"
    label, does = t(_SETTINGS[choice.key]), action("import_choice", name=choice.key)
    caption = el("label", label, htmlFor=name)
    if choice.answers == (NO, YES):
        state = "true" if choice.value == YES else "false"
        switch = el("input", id=name, type="checkbox", role="switch", data_value=state, data_action=does)
        return el("div.field.flag-field", switch, caption)
    if not choice.answers:
        entry = el(
            "input", id=name, type="text", autoComplete="off", data_value=choice.value, data_action=does
        )
        return el("div.field.number-field", caption, el("div.entry", entry, el("span.unit", "m")))
    kinds = {}
    if choice.key == "content":
        offered = (kind for kind in choice.answers if kind not in TABLES or applies(page.link, TABLES[kind]))
        kinds = {kind: _kind_name(kind, t) for kind in offered}
        choice = choice._replace(answers=tuple(kinds))
    return el("div.field", caption, _chooser(page, choice, label, kinds or _words(choice.key, t)))


def _objections(page: Page, preview: ImportPreview) -> Iterator[Node]:
    t, roles = page.t, _roles(preview.kind, page.t)

    def worded(problem: Problem) -> str:
        """With the label that the dialog gives a role, in place of its key."""
        key = str(problem.values.get("key"))
        values = {**problem.values, "key": f"“{roles[key]}”"} if key in roles else problem.values
        return described(Problem(problem.field, problem.template, values), t)

    questions = [choice.question for choice in preview.choices.open if choice.question]
    for problem in (*questions, *preview.problems):
        yield el("li", worded(problem))


def _hint(page: Page) -> str:
    t, name, megabytes = page.t, page.ui.dialog, MOST_BYTES // 2**20
    if name in TABLES:
        columns = ", ".join(
            f"{t(c.label)} ({c.unit})" if c.unit else t(c.label) for c in TABLES[name].columns
        )
        return t(
            "The rows replace the table. Columns: {columns}. CSV or xlsx, up to {megabytes} MB.",
            columns=columns,
            megabytes=megabytes,
        )
    if name == RECORDING:
        return t(
            "Times, with positions, speeds, or latitude and longitude. "
            "Up to {samples} samples, as CSV or GPX of {megabytes} MB, or xlsx of {workbook} MB.",
            samples=t.number(MOST_SAMPLES),
            workbook=megabytes,
            megabytes=MOST_RECORDING_BYTES // 2**20,
        )
    if name == NATIONAL_VALUES:
        return t("A list of the SRS's names with their values, such as M_NVKTINT 1.15.")
    return t("A scenario, a table, a line, a train, national values or a recording.")


def import_dialog(page: Page) -> Iterator[Node]:
    """The dialog's content. Each part has an id, so that the pasted text stays while the others change."""
    t, pending = page.t, page.importing
    choose = action("open_file", name=page.ui.dialog)
    file_name = pending.file_name if pending else ""
    yield el(
        "div.buttons",
        button(t("Choose a file"), choose, data_file=""),
        el("span.file-name", file_name) if file_name else el("span.remark", _hint(page)),
        id="import-source",
    )
    yield el(
        "div",
        el("label", t("Or drop a file here, or paste cells from a spreadsheet"), htmlFor="pasted"),
        text_area("pasted", rows=3 if pending else 6, data_pastes=choose),
        id="import-pasting",
        hidden=bool(file_name),
    )
    preview = pending.preview if pending else None
    made = preview.choices.made if preview else {}
    settings = (made[key] for key in _SETTINGS if key in made and (key != "sheet" or made[key].answers[1:]))
    yield el(
        "ul.import-objections",
        *(_objections(page, preview) if preview else ()),
        id="import-objections",
        aria_live="polite",
    )
    yield el("div.contents", _cells(page, preview) if preview else None, id="import-cells")
    yield el("div.import-settings", *(_setting(page, choice) for choice in settings), id="import-settings")
    yield el("div.import-result", *(import_result(page, pending) if pending else ()), id="import-result")
    is_ready = bool(pending and pending.scenario)
    yield el(
        "div.buttons.import-actions",
        button(t("Import"), action("import"), ".primary", disabled=not is_ready, id="import-confirm"),
        button(t("Cancel"), action("dialog")),
        id="import-actions",
    )
