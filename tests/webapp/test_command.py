"""The command's jobs other than serving."""

import csv
import errno
import io
import json
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from engine import Scenario, compare
from tests.servers import COMMAND, environment
from tests.webapp.formats.reading import tuples
from tests.webapp.formats.samples import LINE, TRAIN, gpx
from tests.webapp.formats.workbooks import workbook
from tests.webapp.inputs import FIG3, OVERSIZED, bad_documents, document
from webapp.command import main
from webapp.examples import EXAMPLES
from webapp.formats import documents, tokens
from webapp.release import VERSION

GRADIENTS = "km;Neigung\n1,2;-2,5\n0;3\n".encode("utf-16")
GRADIENT_ROWS = [{"from_m": 0, "permille": 3}, {"from_m": 1200, "permille": -2.5}]


class Outcome(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    Path("s.json").write_text(json.dumps(documents.essentials(FIG3)))

    def run(line, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        try:
            code = main(line.split())
        except SystemExit as stop:
            code = stop.code
        return Outcome(code, *capsys.readouterr())

    return run


def test_version(run):
    assert run("--version") == (0, f"etcs-curves {VERSION}\n", "")


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_is_a_file_that_compare_takes(run, name):
    text = run(f"example {name}").out
    assert Scenario.model_validate_json(text) == EXAMPLES[name].scenario
    assert compare(EXAMPLES[name].scenario).proposed.status in run("compare -", text.encode()).out


def test_the_table_holds_the_gains_of_fig_3(run):
    # Marek, Myslivec and Drápal (2020) print 991 m for I, and 887 m for the intervention.
    rows = {line.split()[0]: line.split()[1:] for line in run("compare s.json").out.splitlines() if line}
    assert rows["Status"] == ["IndS", "NoS"]
    assert [round(float(rows[limit][2])) for limit in ("I", "SBI")] == [991, 887]


def test_the_report_leads_with_the_gain_on_the_approach_and_has_both_exposures(run):
    data = document(proposal__keep_current_ebi=True, track__gradients=[{"from_m": 0, "permille": -10}])
    lines, result = run("compare -", data).out.splitlines(), compare(Scenario.model_validate_json(data))
    gain, moment, exposure = (
        next(n for n, line in enumerate(lines) if line.startswith(label))
        for label in ("Gain on the approach", "Limits of this moment", "Exposure")
    )
    assert gain < moment
    assert lines[gain].split()[-5:] == [f"{each.on_approach_m:z.1f}" for each in result.gains.values()]
    assert lines[exposure].split()[-2:] == [f"{result.current_exposure_m:.1f}", f"{result.exposure_m:.1f}"]
    assert "this project's, not the papers'" in lines[1]
    assert run("compare -", document(state__position_m=3900)).out.count("passed ") == 5
    assert "Design" not in run("compare s.json").out


def test_curves_are_csv(run):
    rows = list(csv.DictReader(io.StringIO(run("curves s.json").out)))
    at_90 = next(row for row in rows if (row["target"], row["speed_kmh"]) == ("svl", "90.00"))
    # By hand (SRS 3.13.9.3): 25²/(2 · 0.6007 m/s²), and 25 m/s for T_be = 15.45 s and T_bs = 20.73 s.
    assert 4000 - float(at_90["current_SBI_m"]) == pytest.approx(1425, abs=0.5)
    assert {row["current_EBI_m"] for row in rows if row["target"] == "eoa"} == {""}
    assert len(run("curves -", document(track__stop=None)).out.splitlines()) == 1


def test_a_line_without_targets_has_dashes(run):
    assert ["I", *"----"] in map(str.split, run("compare -", document(track__stop=None)).out.splitlines())


def test_json_is_the_engines_result(run):
    assert json.loads(run("compare s.json --json").out) == compare(FIG3).model_dump(mode="json")


@pytest.mark.parametrize("job", ["compare", "link", "curves"])
@bad_documents
def test_a_bad_scenario_exits_2_with_field_and_cause(run, job, data, field, cause):
    code, out, err = run(f"{job} -", data)
    assert (code, out) == (2, "")
    assert err.startswith(f"etcs-curves: standard input: {field}")
    assert cause in err


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("compare missing.json", "missing.json: No such file"),
        ("compare .", ".: Is a directory"),
        ("compare /dev/zero", "too large"),
        ("compare -", "too large"),
        ("example nope", "paper-fig3"),
        ("--port 70000", "--port: must be a whole number from 0 to 65535"),
        ("import s.json", "give --gradients, --speed-limits or both"),
        ("import s.json --gradients - --unit km", "must have the form ROLE=UNIT"),
        ("import - --gradients -", "only one of the files"),
        ("import s.json --gradients /dev/zero", "larger than 10 MB"),
    ],
)
def test_bad_arguments(run, line, expected):
    code, out, err = run(line, OVERSIZED)
    assert (code, out) == (2, "")
    assert expected in err


def test_a_files_text_cannot_steer_the_terminal(run):
    text = "Süd\xa0\x1b[2J\x9b\u202e\n"
    shown = "Süd\xa0\\x1b[2J\\x9b\\u202e\\n"
    assert run("compare -", document(title=text)).out.splitlines()[0] == shown
    assert f": {shown}: is not a known key" in run("compare -", json.dumps({text: 1}).encode()).err


@pytest.mark.parametrize(
    ("env", "options", "address"),
    [
        ({}, "", "http://127.0.0.1:8050/"),
        ({"ETCS_PATH_PREFIX": "etcs"}, "--port 9000", "http://127.0.0.1:9000/etcs/"),
        (
            {"ETCS_PUBLIC_URL": "https://example.org/a/", "ETCS_PATH_PREFIX": "a"},
            "",
            "https://example.org/a/",
        ),
    ],
)
def test_a_link_holds_the_scenario(run, monkeypatch, env, options, address):
    for name, value in env.items():
        monkeypatch.setenv(name, value)
    code, out, err = run(f"{options} link s.json")
    start, token = out.strip().split("#s=")
    assert (code, err, start) == (0, "", address)
    assert tokens.scenario_in(token) == FIG3


def test_a_long_link_is_printed_with_a_warning(run):
    gradients = [{"from_m": n * 37, "permille": n * n % 97 / 10} for n in range(3000)]
    code, out, err = run("link -", document(track__gradients=gradients))
    assert code == 0
    assert len(tokens.scenario_in(out.strip().split("#s=")[1]).track.gradients) == 3000
    assert "send the scenario file instead" in err


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [("ETCS_WORKERS", "two", "integer"), ("ETCS_REDIS_URL", "redis://:secret@localhost:x", "a Redis URL")],
)
def test_a_bad_setting_is_named_but_not_quoted(run, monkeypatch, name, value, cause):
    monkeypatch.setenv(name, value)
    code, _, err = run("--no-browser --port 0")
    assert code == 2
    assert err.startswith(f"etcs-curves: {name}: ")
    assert cause in err
    assert value not in err


def test_import_changes_the_tables_and_nothing_else(run):
    Path("limits.xlsx").write_bytes(workbook([["km", "v_zul"], [3, 60]]))
    Path("s.json").chmod(0o640)
    Path("alias.json").symlink_to("s.json")
    code, out, err = run("import alias.json --gradients - --speed-limits limits.xlsx", GRADIENTS)
    expected = documents.essentials(FIG3)
    expected["track"] |= {"gradients": GRADIENT_ROWS, "speed_limits": [{"from_m": 3000, "kmh": 60}]}
    assert (code, out) == (0, "")
    assert "track.gradients now has 2 rows" in err
    assert json.loads(Path("s.json").read_text()) == expected
    assert Path("s.json").stat().st_mode & 0o777 == 0o640
    assert sorted(path.name for path in Path().iterdir()) == ["alias.json", "limits.xlsx", "s.json"]


def test_an_open_choice_exits_2_and_names_its_option(run):
    Path("g.csv").write_text("km;Neigung\n9,0;0,004\n8,5;-0,007")
    Path("v.csv").write_text("Line;début;v\n1;9,0;80\n1;8,2;60\n2;1;40")
    before = Path("s.json").read_bytes()
    code, _, err = run("import s.json --gradients g.csv --speed-limits v.csv")
    assert (code, Path("s.json").read_bytes()) == (2, before)
    for option in (
        "--unit permille=",
        "--direction rising|falling",
        "--column COLUMN=from_m",
        "--unit from_m=",
    ):
        assert option in err

    code, _, err = run(
        "import s.json --gradients g.csv --unit permille=fraction --direction falling --move "
        "--speed-limits v.csv --column début=from_m --unit from_m=km --where line=1 --direction falling"
    )
    scenario = Scenario.model_validate_json(Path("s.json").read_text())
    assert tuples(scenario.track.gradients) == [(-9000, 4), (-8500, -7)]
    assert tuples(scenario.track.speed_limits) == [(-9000, 80), (-8200, 60)]
    assert (code, scenario.state.position_m, scenario.track.stop.eoa_m) == (0, -9000, -8200)
    assert 'v.csv: took the rows with "1" in "Line", "début" as from_m in km, "v" as kmh in km/h' in err


def test_a_line_a_train_and_national_values_are_known_by_their_content(run):
    Path("line").write_text(json.dumps(LINE))
    Path("train").write_text(json.dumps(TRAIN))
    for line in ("compare line", "import s.json --gradients line", "import s.json --train line"):
        assert "--line" in run(line).err
    assert run("import s.json --line line --train train --national-values -", b"M_NVEBCL 99 %").code == 0
    forth = json.loads(Path("s.json").read_text())
    assert (forth["train"]["length_m"], forth["national_values"]["M_NVEBCL"]) == (75, 2)
    assert "The stop is at -10000 m" in run("import s.json --reverse").err
    assert run("compare s.json").code == run("import s.json --reverse").code == 0
    assert json.loads(Path("s.json").read_text()) == forth


def test_replay_goes_on_after_a_bad_file(run):
    # At 25 m/s from 2000 m. Today's SBI lies 1,425 m before the stop, as worked out above.
    Path("fast.csv").write_text("t;position\n" + "".join(f"{n / 10};{2000 + 2.5 * n}\n" for n in range(300)))
    Path("slow.gpx").write_text(gpx())
    Path("vague.csv").write_text("t;speed\n0;1")
    line = "replay s.json fast.csv vague.csv missing.csv slow.gpx"
    code, out, err = run(f"{line} --json")
    fast, vague, missing, slow = json.loads(out)
    assert fast["current"]["first_intervention_m"] == pytest.approx(2575, abs=3)
    assert (slow["file"], slow["proposed"]["first_intervention_m"]) == ("slow.gpx", None)
    assert "--unit speed_kmh=" in vague["errors"][0]
    assert "No such file" in missing["errors"][0]
    assert (code, "4 of 4, slow.gpx" in err, "2 of 4 files could not" in err) == (2, True, True)

    lines = run(line).out.splitlines()
    assert [each.split()[0] for each in lines[2:7]] == ["300", "-", "-", "20", "320"]
    assert lines[6].split()[2:4] == ["1", "1"]
    assert "open loop" in lines[-1]
    code, out, _ = run("replay s.json slow.gpx --json --start 3300 --window 3")
    assert (code, json.loads(out)[0]["window_s"], json.loads(out)[0]["current"]["interventions"]) == (0, 3, 1)


def test_replay_says_when_a_recording_seems_to_be_of_another_line_or_place(run):
    # The line allows 100 km/h, and its stop is at 4000 m.
    for name, start, step in (("fast", 0, 40), ("late", 3700, 5), ("sound", 0, 5)):
        Path(name).write_text("t;position_m\n" + "".join(f"{n};{start + step * n}\n" for n in range(70)))
    _, out, err = run("replay s.json fast late sound")
    assert "fast: It is braked from its first sample" in err
    assert "late: It runs past the EOA at 4000 m" in err
    assert err.count("check the line") == 2
    assert "nothing is counted meanwhile" in out
    assert "meanwhile" not in run("replay s.json sound").out


def test_replay_says_what_it_assumed_of_the_halts(run):
    Path("r.csv").write_text("t;position_m\n" + "".join(f"{n};{20 * n}\n" for n in range(70)))
    err = run("replay - r.csv", document(drive__halts=[{"eoa_m": 1000}, {"eoa_m": 3500}])).err
    assert "taken to be clear: at 1000 m" in err
    assert "ends before the halt at 3500 m" in err


def test_replay_reads_a_file_with_the_window_that_is_given(run):
    Path("r.csv").write_text("t;position_m\n" + "".join(f"{n / 10};{2 * n}\n" for n in range(15)))
    assert [run(f"replay s.json r.csv {option}").code for option in ("", "--window 1")] == [2, 0]


def test_compare_says_that_it_leaves_out_the_halts_ahead(run):
    halts = [{"eoa_m": 1000}, {"eoa_m": 3500}]
    assert "the next is at 3500 m" in run("compare -", document(drive__halts=halts)).out
    assert "Halts" not in run("compare -", document(drive__halts=halts[:1])).out
    assert "Halts" not in run("compare -", document(drive__halts=[{"eoa_m": 13_000}])).out  # beyond the stop


def test_the_units_of_national_values_are_not_called_unused(run):
    Path("n.csv").write_text("Name;Value;Unit;Source\nM_NVEBCL;99,99;%;a\nM_NVKTINT;1,2;;b")
    assert 'unused: "Source"\n' in run("import s.json --national-values n.csv").err


def test_import_as_a_filter(run):
    Path("g.csv").write_bytes(GRADIENTS)
    assert (
        json.loads(run("import - --gradients g.csv", document()).out)["track"]["gradients"] == GRADIENT_ROWS
    )


@pytest.mark.parametrize("data", [b"[]", b"{}", b'{"track": 1}'])
def test_import_into_what_is_no_scenario(run, data):
    Path("g.csv").write_bytes(GRADIENTS)
    code, out, err = run("import - --gradients g.csv", data)
    assert (code, out) == (2, "")
    assert err.startswith("etcs-curves: standard input: ")


@pytest.mark.parametrize(
    ("gradients", "limits", "expected"),
    [
        (
            GRADIENTS,
            b"0;80\n50;fast",
            'standard input: track.speed_limits: row 2: kmh must be a number, not "fast"',
        ),
        (b"0;-200", b"0;80", "s.json: track.gradients"),
    ],
)
def test_a_failed_import_changes_nothing(run, gradients, limits, expected):
    before = Path("s.json").read_bytes()
    Path("g.csv").write_bytes(gradients)
    code, out, err = run("import s.json --gradients g.csv --speed-limits -", limits)
    assert (code, out, Path("s.json").read_bytes()) == (2, "", before)
    assert expected in err


def test_a_full_disk_leaves_the_scenario_as_it_was(run, monkeypatch):
    def write_part(path, text, **_):
        path.write_bytes(text[:9].encode())
        raise OSError(errno.ENOSPC, "No space left on device")

    before = Path("s.json").read_bytes()
    monkeypatch.setattr(Path, "write_text", write_part)
    assert run("import s.json --gradients -", GRADIENTS) == (
        2,
        "",
        "etcs-curves: s.json: No space left on device\n",
    )
    assert [path.read_bytes() for path in Path().iterdir()] == [before]


@pytest.mark.usefixtures("run")
def test_the_jobs_load_neither_dash_nor_flask():
    code = """
import sys
from webapp.command import main
for line in ("import s.json --gradients -", "compare s.json", "curves s.json", "link s.json", "example"):
    assert main(line.split()) == 0
assert not {"dash", "flask", "plotly"} & sys.modules.keys()
"""
    done = subprocess.run([sys.executable, "-c", code], input=GRADIENTS, capture_output=True)
    assert done.returncode == 0, done.stderr


def test_the_installed_command_in_an_ascii_terminal():
    env = environment(PYTHONIOENCODING="ascii")
    done = subprocess.run(
        [COMMAND, "compare", "-"], input=document(title="Süd"), capture_output=True, env=env
    )
    assert (done.returncode, done.stdout.splitlines()[0]) == (0, b"S\\xfcd")


def test_a_reader_that_leaves_causes_no_traceback():
    pipe = subprocess.PIPE
    with subprocess.Popen([COMMAND, "compare", "-"], stdin=pipe, stdout=pipe, stderr=pipe) as process:
        process.stdout.close()
        process.stdin.write(document())
        process.stdin.close()
        assert (process.stderr.read(), process.wait()) == (b"", 1)
