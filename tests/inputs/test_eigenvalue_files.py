"""Workbooks, .npz and .mat files, as the usual libraries write them."""

import datetime
import io
import pickle
import zipfile

import numpy as np
import openpyxl
import pytest
import scipy.io
import scipy.sparse

from levyviz.inputs.eigenvalues import read_eigenvalues, read_upload
from levyviz.inputs.eigenvalues.files import as_text
from levyviz.inputs.eigenvalues.naming import unknown_name
from levyviz.inputs.eigenvalues.selection import Pick, with_picks
from levyviz.inputs.eigenvalues.spectrum import eigenvalues_of

VALUES = np.array([3, 1, 0.5])
MATRIX = np.array([[2, 1, 0], [1, 2, 0], [0, 0, 0.5]])


def saved(save, *arguments, **options):
    file = io.BytesIO()
    save(file, *arguments, **options)
    return file.getvalue()


def xlsx(**sheets):
    workbook = openpyxl.Workbook()  # Its first sheet stays empty.
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(workbook.save)


def zipped(**members):
    def save(file):
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in members.items():
                archive.writestr(name, content)

    return saved(save)


def picked_column(data, spelling):
    """The eigenvalues, and any name to quote, after a click on the first number with this spelling."""
    marked, selection, *_ = read_upload(data)
    clicked = next(index for index in range(len(marked.values)) if marked.spelling(index) == spelling)
    selection = with_picks(marked, selection, [Pick("column", clicked)])
    return eigenvalues_of(marked, selection).eta, unknown_name(marked, selection)


FILES = {
    "xlsx table": xlsx(a=[["My spectrum"], [], [None, "j", "eta"], [None, 1, 3], [None, 2, 1], [None, 3, 0.5]]),
    "xlsx matrix": xlsx(a=MATRIX.tolist()),
    "xlsx numbers as text": xlsx(a=[["3"], ["1,0"], ["0,5"]]),
    "npz": saved(np.savez, VALUES),
    "npz compressed": saved(np.savez_compressed, Q=MATRIX),
    "mat": saved(scipy.io.savemat, {"eta": VALUES}),
    "mat sparse": saved(scipy.io.savemat, {"Q": scipy.sparse.csc_array(MATRIX)}, do_compression=True),
}


@pytest.mark.parametrize("kind", FILES)
def test_a_file_with_one_array_is_read_unaided(kind):
    assert read_eigenvalues(FILES[kind]).eta == (3, 1, 0.5)


def test_stored_numbers_raise_no_question_about_their_format():
    assert read_eigenvalues(xlsx(a=[[830], [12.345], [4.125]])).eta == (830, 12.345, 4.125)
    assert read_upload(xlsx(a=[["830"], ["12.345"], ["4.125"]])).answers


@pytest.mark.parametrize(
    "data",
    [
        xlsx(first=[["eta"], [9], [8]], second=[["s"], [3], [1], [0.5]]),
        saved(np.savez, eta=[9, 8], s=VALUES, K=5, note="text", cube=np.ones((2, 2, 2))),
        saved(np.savez_compressed, vectors=np.eye(400), eta=[9, 8], s=VALUES),
        saved(scipy.io.savemat, {"eta": [9, 8], "file": "text", "s": VALUES, "c": np.array([[7, 6], "x"], object)}),
    ],
    ids=["xlsx", "npz", "npz with a large array", "mat"],
)
def test_of_several_arrays_the_user_picks_one_by_its_name(data):
    assert read_upload(data).doubt
    assert picked_column(data, "0.5") == ((3, 1, 0.5), "s")
    assert picked_column(data, "9") == ((9, 8), "")


def test_the_fields_of_a_struct_are_shown():
    data = saved(scipy.io.savemat, {"pca": {"latent": VALUES, "mu": [9, 8]}})
    assert picked_column(data, "0.5") == ((3, 1, 0.5), "pca.latent")


def test_objects_in_a_npz_file_are_never_unpickled(monkeypatch):
    data = saved(np.savez, eta=VALUES, other=np.array([3, None]))
    loaded = []
    monkeypatch.setattr(pickle, "load", lambda *arguments, **options: loaded.append(arguments))
    assert "other\n(left out" in as_text(data).text and not loaded


FAULTY_FILES = {
    "#N/A” is not a finite number": xlsx(a=[[3], ["=A1/2"], [1]]),
    "starts another list": xlsx(a=[[3], [2], [datetime.date(2024, 5, 1)], [1]]),
    "workbook is empty": xlsx(),
    "archive is damaged": FILES["xlsx table"][:-100],
    "xlsx file is damaged": zipped(**{"xl/workbook.xml": "text"}),
    "neither .xlsx nor .npz": zipped(**{"content.xml": "an OpenDocument file"}),
    "old .xls file": b"\xd0\xcf\x11\xe0" + bytes(100),
    "no vector or matrix": saved(np.savez, note="text"),
    "unpacks to more than 10 MB": saved(np.savez_compressed, np.zeros(2_000_000)),
    "This file unpacks to more": saved(scipy.io.savemat, {"x": np.zeros(2_000_000)}, do_compression=True),
    "mat file is damaged": FILES["mat"][:176] + b"c" + FILES["mat"][177:],  # A wrong type. scipy crashes on it.
    "option -v7": FILES["mat"].replace(b"5.0", b"7.3", 1),
    "binary file": b"\x89HDF\r\n\x1a\n" + bytes(50) + b"\xd8\xd8\xd8",
}


@pytest.mark.parametrize("message", FAULTY_FILES)
def test_a_faulty_file_is_named(message):
    with pytest.raises(ValueError, match=message):
        read_eigenvalues(FAULTY_FILES[message])
