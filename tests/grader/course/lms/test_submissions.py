"""Every file of a download goes to its own student, or is listed with the cause."""

import pickle
import stat
import struct
import unicodedata
import zipfile
from concurrent.futures import ProcessPoolExecutor
from io import BytesIO
from multiprocessing import get_all_start_methods, get_context

import pytest

from grader.course.lms import archives
from grader.course.lms.roster import roster_in
from grader.course.lms.submissions import LITTER, UNOWNED, SubmittedFile, open_submissions
from grader.course.student import Student
from reference_solutions.errors import GraderError
from tests.grader.course.lms import lms_exports as lms

JOERG, JANE, OTHER_JANE = "00123", "00456", "00789"
CANVAS, MOODLE = (roster_in(text.encode()).students for text in (lms.CANVAS, lms.PARTICIPANTS))
NUMBERED = [Student(str(number), name) for number, name in enumerate(["Ann Lee", "Bo Kim", "Cy Fox"], 1)]


def zipped(files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(content := BytesIO(), "w", method) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


@pytest.fixture
def opened(tmp_path):
    def opened(data, students=CANVAS, exports=()):
        (tmp_path / "all.zip").write_bytes(data)
        return open_submissions(tmp_path / "all.zip", students, exports)

    return opened


@pytest.fixture(params=["zip", "folder"])
def sort(request, tmp_path, opened):
    """For each path, its student and own name, or its cause."""

    def sort(paths, students=CANVAS, export=None):
        exports = [tmp_path / "export.csv"] if export else []
        for each in exports:
            each.write_bytes(export.encode())
        if request.param == "zip":
            found = opened(zipped({path: path for path in paths}), students, exports)
        else:
            for path in paths:
                (tmp_path / "all" / path).parent.mkdir(parents=True, exist_ok=True)
                (tmp_path / "all" / path).write_bytes(path.encode())
            found = open_submissions(tmp_path / "all", students, exports)
        owned = [(file.read().decode(), (id_, file.name)) for id_ in found.files for file in found.files[id_]]
        assert sorted(path for path, _ in owned + found.strays) == sorted(paths)
        return [dict(owned + found.strays)[path] for path in paths]

    return sort


@pytest.mark.parametrize(
    ("path", "name"),
    [
        ("00123/p1.txt", "p1.txt"),
        ("hw/all/123/work/p1.txt", "p1.txt"),
        ("00123/p1_00123.txt", "p1.txt"),
        ("00123/00456.txt", "00456.txt"),
        ("00123.txt", "answers.txt"),
        ("p1_00123.txt", "p1.txt"),
        ("hw/HW 3 - jm_1 - p1.txt", "HW 3 - p1.txt"),
        ("Müller, Jörg (00123)/p1.txt", "p1.txt"),
        ("00123_Joerg_Mueller/p1.txt", "p1.txt"),
        ("hw/JM_1_p1.txt", "p1.txt"),
        ("00123_2026_12_p1.txt", "2026_12_p1.txt"),
        ("müllerjörg_101_5001_p_1_2_a.txt", "p_1_2_a.txt"),
        ("mullerjorg_LATE_101_5001_00123_p1.txt", "p1.txt"),
        ("mullerjorg_101_text.html", "text.html"),
        ("Jörg Müller_11_assignsubmission_file_/p1.txt", "p1.txt"),
        ("Jörg Müller_11_assignsubmission_file/p1.txt", "p1.txt"),
        ("Jörg Müller_11_assignsubmission_file_p1.txt", "p1.txt"),
        ("Blatt 3/Abgaben/Team 4/Mueller_Joerg_jm_1_4711/p1.txt", "p1.txt"),
        ("HW_3_jm_1_attempt_2026-12-01-10-00-00_p1.txt", "p1.txt"),
    ],
)
def test_layouts(sort, path, name):
    assert sort([path]) == [(JOERG, name)]


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ("__MACOSX/00123/._p1.txt", LITTER),
        ("00123/.DS_Store", LITTER),
        ("p1.txt", "has no clear owner: neither a folder"),
        ("IMG_0123.txt", "neither a folder"),
        ("p1_00123_00456.txt", "several students"),
        ("00123 Jane Doe/p1.txt", "neither a folder"),
        ("mullerjorg_102_5001_p1.txt", "102 belongs to Doe, Jane"),
        ("mullerjorg_555_5001_p1.txt", "555 is not theirs"),
        ("leeann_101_5001_p1.txt", "but the name is 'leeann'"),
        ("anon_x7Kq2_5001_p1.txt", "anonymous"),
        ("Jane Doe_12_assignsubmission_file_/00456.txt", "several students"),
        ("Mueller_Joerg_jdoe_4711/p1.txt", "jdoe belongs to"),
        ("00123/00456/p1.txt", "several students"),
        ("HW_jdoe_attempt_2026-12-01-10-00-00.txt", "receipt"),
        ("jdoe-smith_p1.txt", "neither a folder"),
    ],
)
def test_strays(sort, path, cause):
    assert cause in sort([path])[0]


def test_an_export_tells_namesakes_apart(sort):
    paths = ["Jane Doe_12_assignsubmission_file_/a.txt", "Participant_13_assignsubmission_file_/a.txt"]
    assert sort(paths, MOODLE, lms.MOODLE) == [(JANE, "a.txt"), (OTHER_JANE, "a.txt")]


def test_a_namesake_in_the_export_who_is_not_on_the_roster(sort):
    students = [MOODLE[0], Student("x", "Jane Doe", ("other@example.org",))]
    assert "jd@example.org" in sort(["Jane Doe_12_assignsubmission_file_a.txt"], students, lms.MOODLE)[0]


def test_numbers_of_another_moodle_assignment_are_ignored(sort):
    students = roster_in(lms.MOODLE.encode()).students
    assert sort(["Jörg Müller_77_assignsubmission_file_a.txt"], students) == [("jm@example.org", "a.txt")]


def test_a_moodle_number_is_no_student_id(sort):
    paths = ["Ann Lee_2_assignsubmission_file_a.txt", "Participant_3_assignsubmission_file_a.txt"]
    ann, blind = sort(paths, NUMBERED)
    assert ann == ("1", "a.txt")
    assert "--gradebook" in blind


def test_two_senders_of_one_name(sort):
    assert all(
        "several senders" in each for each in sort(["leeann_71_1_a.txt", "leeann_72_2_a.txt"], NUMBERED)
    )


def test_a_problem_number_is_no_student_id(sort):
    *known, unknown = sort(["1/2.txt", "2/2.txt", "9/2.txt"], NUMBERED)
    assert known == [("1", "2.txt"), ("2", "2.txt")]
    assert "the folder '9'" in unknown


def test_a_short_id_counts_only_at_the_start_of_a_name(sort):
    assert "neither a folder" in sort(["problem_2.txt"], NUMBERED)[0]


def test_namesakes_whom_the_roster_cannot_tell_apart(sort):
    students = [Student("1", "Jane Doe"), Student("2", "Jane Doe")]
    assert "to the roster" in sort(["Jane Doe_12_assignsubmission_file_a.txt"], students, lms.MOODLE)[0]


def test_a_wrapping_folder_named_like_a_student(sort):
    assert all("several students" in each for each in sort(["3/1.txt", "3/2.txt"], NUMBERED))


def test_blackboard_username_that_ends_in_another(sort):
    paths = [f"HW_3_{login}_attempt_2026-12-01-10-00-00_a.txt" for login in ("jm_1", "x_jdoe")]
    assert sort(paths) == [(JOERG, "a.txt"), f"{UNOWNED}: the username x_jdoe is not on the roster"]


def test_canvas_order_and_lateness(opened):
    files = opened(zipped({"doejane_102_900_a.txt": "", "doejane_LATE_102_1000_a.txt": ""})).files[JANE]
    assert [(file.modified, file.late) for file in files] == [(900, False), (1000, True)]


@pytest.mark.parametrize(("form", "encoding"), [("NFC", "cp437"), ("NFC", "utf-8"), ("NFD", "utf-8")])
def test_names_without_a_stated_encoding(opened, form, encoding):
    raw = unicodedata.normalize(form, "hw\\Jörg Müller\\ü.txt").encode(encoding)
    (file,) = opened(zipped({"x" * len(raw): "u"}).replace(b"x" * len(raw), raw)).files[JOERG]
    assert (file.shown, file.read()) == ("hw/Jörg Müller/ü.txt", b"u")


def test_a_students_own_zip(opened):
    own = zipped({"work/p1.txt": "u = 1", "__MACOSX/._p1.txt": ""})
    found = opened(zipped({"00123/hw.zip": own, "00456/hw.zip": own[:40], "00123/../00456/a.txt": ""}))
    (file,) = found.files[JOERG]
    assert (file.shown, file.name, file.read()) == ("00123/hw.zip/work/p1.txt", "p1.txt", b"u = 1")
    assert [cause for _, cause in found.strays] == [f"{UNOWNED}: its path leads out of its folder", LITTER]
    with pytest.raises(GraderError, match="corrupt"):
        found.files[JANE][0].read()


def with_header(data, offset, layout, value):
    """Changes a field of the first entry in the zip's directory."""
    struct.pack_into(layout, changed := bytearray(data), data.index(b"PK\x01\x02") + offset, value)
    return bytes(changed)


@pytest.mark.parametrize(
    ("field", "cause"),
    [
        ((8, "<H", 1), "encrypted"),
        ((10, "<H", zipfile.ZIP_BZIP2), "unusual method"),
        ((16, "<I", 0), "corrupt"),
        ((24, "<I", 10), "corrupt"),
        ((24, "<I", 9999), "corrupt"),
        ((24, "<I", archives.MOST_FILE_BYTES + 1), "limit of 20 MB"),
        ((38, "<I", stat.S_IFLNK << 16), "symbolic link"),
    ],
)
def test_a_broken_member_costs_only_itself(opened, field, cause):
    found = opened(with_header(zipped({"00123/a.txt": "0" * 5000, "00456/a.txt": "u"}), *field))
    assert found.files[JANE][0].read() == b"u"
    with pytest.raises(GraderError, match=cause):
        found.files[JOERG][0].read()


def test_a_link_in_a_folder_is_not_followed(tmp_path):
    (tmp_path / "key.txt").write_text("u = 1")
    (tmp_path / "00123.txt").symlink_to(tmp_path / "key.txt")
    with pytest.raises(GraderError, match="symbolic link"):
        open_submissions(tmp_path, CANVAS).files[JOERG][0].read()


def test_limits(opened, monkeypatch):
    with pytest.raises(GraderError, match=r"all\.zip: unpacks to more than the limit of 2,000 MB"):
        opened(with_header(zipped({"a": ""}), 24, "<I", archives.MOST_UNPACKED + 1))
    monkeypatch.setattr(archives, "MOST_ENTRIES", 2)
    with pytest.raises(GraderError, match="limit of 2 files"):
        opened(zipped(dict.fromkeys("abc", "")))


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("start", sorted({"fork", "spawn"} & {*get_all_start_methods()}))
def test_other_processes_read_the_files(opened, start):
    contents = {f"00123/p{number:03}.txt": str(number).encode() * 500 for number in range(300)}
    files = opened(zipped(contents)).files[JOERG]
    assert len(pickle.dumps(files[0])) < 1000
    with ProcessPoolExecutor(2, get_context(start)) as pool:
        assert list(pool.map(SubmittedFile.read, files, chunksize=10)) == list(contents.values())
