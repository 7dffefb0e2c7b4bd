import io

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.drivers.files.reading import coordinates, near, points_of, refusal, remark

ROWS = [(1.5, -2.25, 0.5), (1234.5, 4, 6.125)]
CLEAN = "x,y,z\n1.5,-2.25,0.5\n1234.5,4,6.125\n"


def workbook(*sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


SAVED = {
    "clean": CLEAN,
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "tabs": CLEAN.replace(",", "\t"),
    "tabs and decimal commas": CLEAN.replace(",", "\t").replace(".", ","),
    "spaces": CLEAN.replace(",", "   "),
    "spaces and decimal commas": CLEAN.replace(",", " ").replace(".", ","),
    "uneven spaces": "x  y  z code\n1.5 -2.25 0.5 wall\n1234.5 4 6.125 wall",
    "spaces after commas": CLEAN.replace(",", ", "),
    "sep line": "sep=:\n" + CLEAN.replace(",", ":"),
    "quoted decimal commas": '"x","y","z"\n"1,5","-2,25","0,5"\n"1234,5",4,"6,125"',
    "thousands": "x;y;z\n1,5;−2,25;0,5\n1.234,5;4;6,125",
    "titles and blanks": "Tank 7, north yard\n\nDate,2025-01-05\n" + CLEAN.replace("\n", "\n,,\n"),
    "trailing commas": CLEAN.replace("\n", ",\n"),
    "UTF-16": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "Spanish": CLEAN.replace("x,y,z", "ESTE,Norte ,Elevación").encode("cp1252"),
    "north first": "Northing,Easting,Elev\n-2.25,1.5,0.5\n4,1234.5,6.125",
    "commented header": "# x y z\n1.5 -2.25 0.5\n1234.5 4 6.125",
    "wrapped heading": CLEAN.replace("x,y", '"x\n(m)",y'),
    "units": "x (mm),Y [cm],z_m\n1500,-225,0.5\n1234500,400,6.125",
    "units between spaces": "x (mm) y (cm) z (m)\n1500 -225 0.5\n1234500 400 6.125",
    "row of units": "x,y,z\nmm,(cm),m\n1500,-225,0.5\n1234500,400,6.125",
    "unit in a title": "Units: mm\nx,y,z\n1500,-2250,500\n1234500,4000,6125",
    "units in cells": "x,y,z\n1500 mm,-2.25m,0.5\n1234.5,4,6.125",
    "notes": 'x,y,z\n1.5,-2.25,0.5,"dent, small"\n1234.5,4,6.125',
    "no header": CLEAN[6:],
    "names": "a, 1.500, -2.250, 0.500,\nb, 1234.500, 4.000, 6.125,",
    "numbers and descriptions": "7,1.5,-2.25,0.5,wall\n8,1234.5,4,6.125,wall",
    "count line": "2\n" + CLEAN[6:].replace(",", "\t"),
    "workbook": workbook([["Read me"]], [["Tank 7"], [], [None, "X", "Y", "Z"], *([None, *r] for r in ROWS)]),
    "workbook of one column": workbook([[line] for line in CLEAN.split()]),
}


@pytest.mark.parametrize("form", SAVED)
def test_every_way_of_saving_gives_the_same_points(form):
    assert coordinates(points_of(SAVED[form])) == near(ROWS)


@pytest.mark.parametrize(
    ("content", "words", "line"),
    [
        ("x\ty\n1,234\t5,678", "three decimals or a thousands mark", 2),
        ("x (mm);y (mm)\n950;12\n1.234;5", "three decimals or a thousands mark", 3),
        ("x;y\n1.5;2.5\n1.234,5;2.5", "in doubt", 3),
        ('x,y\n1.5,2.5\n"1,234",2.5', "in doubt", 3),
        ("x,y\n1.5,2.5\n1,5,2,5", "values for", 3),
        ("1.5,2.5\n1.5,2.5\n1.5,2.5\n1,5,2.5", "values for", 4),
        ("x,y,east\n1,2,3", "could be the column", 1),
        ("x (yd),y (yd)\n1,2", "not a unit", 1),
        ("x,y\n1,2\ny,x\n3,4", "second header", 3),
        ("x,y\n1,2\nx (ft),y (ft)\n3,4", "second header", 3),
        ("point no x y\n1 2.5 3.5", "more words", 1),
        ("course,level,x,y\n1.5,0.2,3,4", "whole number", 2),
        ("course,level,x,y\n1,20,3,4", "fraction", 2),
        ("x,y\n1,2\n1e300,2", "too large", 3),
        ("x (ft),y\n1,2", "none for", None),
        ("lat,lon\n1.5,2.5", "does not name", None),
        ("1.5,2.5,3.5,4.5\n2.5,3.5,4.5,5.5", "more than one way", None),
        ("1,2.5,3.5\n1,3.5,4.5\n2,2.5,3.5\n2,3.5,4.5", "more than one way", None),
        ("x,y\n", "no rows", None),
        ("Dear crew,\nthanks.", "no rows", None),
        (workbook([["x", "y"], [1, 2]], [["x", "y"], [3, 4]]), "more than one sheet", None),
        (SAVED["workbook"][:500], "Save it again", None),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_a_doubt_is_named(content, words, line):
    error = refusal(points_of, content)
    assert words in error.template
    assert error.values.get("line") == line


@pytest.mark.parametrize("damaged", ["1.O5", "1..5", "1_5", "inf", "0x1F", "#DIV/0!", "1.5.", "1e999"])
@pytest.mark.parametrize("header", ["x,y,z\n", ""])
@pytest.mark.parametrize("row", [0, 3])
def test_a_damaged_number_is_refused_at_its_line(damaged, header, row):
    rows = ["1.5,2.5,3.5"] * 4
    rows[row] = f"{damaged},2.5,3.5"
    error = refusal(points_of, header + "\n".join(rows))
    assert (error.values["line"], error.values["text"]) == (row + 1 + bool(header), damaged)


def test_skipped_lines_are_counted():
    points = points_of("Tank 7\nname,x,y\na,1,2\n\n#b,3,4\nname,x,y\nc,5,---\n,7,8\nTotal,8,10\nsigned")
    assert coordinates(points) == near([(1, 2), (7, 8)])
    assert list(points.labels) == ["a", "8"]
    assert points.skipped == (1, 5, 6, 7, 9, 10)
    assert remark(points, "lack a value")["lines"] == "7"


def test_a_total_among_plain_numbers_is_no_point():
    assert points_of("name,x,y\na,1,2\nb,3,4\nTOTAL,4,6").skipped == (4,)


def test_a_misspelt_column_is_remarked():
    assert remark(points_of("x,y,hieght\n1,2,3"), "not used")["columns"] == "hieght"


@pytest.mark.parametrize(
    "content", ["1,0.2,5.5,6\n1,0.8,7.5,8", "Anillo;Nivel (%);X;Y\n1;20;5,5;6\n1;80;7,5;8"]
)
def test_courses_and_levels(content):
    points = points_of(content)
    assert coordinates(points) == near([(5.5, 6), (7.5, 8)])
    assert (points.course.tolist(), points.level) == ([1, 1], near([0.2, 0.8]))


def test_what_is_assumed_without_a_header_is_remarked():
    points = points_of("a,1.5,2.5,3.5,\nb,2.5,3.5,4.5,")
    assert remark(points, "mirrors bearings")["columns"] == "point, x, y, z"
    assert remark(points, "metres were assumed")


def test_whole_coordinates_are_not_taken_for_point_numbers():
    rows = [(100, 7000, 5), (900, 6900, 5), (1500, 6800, 5), (2700, 6400, 5)]
    assert coordinates(points_of("\n".join(",".join(map(str, row)) for row in rows))) == near(rows)


def test_stated_order_and_unit():
    points = points_of("7,3937,7874,0,wall", order="PNEZD", unit="usft")
    assert coordinates(points) == near([(2400, 1200, 0)])
    assert (points.labels[:], points.notes) == (["7"], ())


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"order": "nez"}, "disagrees"),
        ({"unit": "ft"}, "disagrees"),
        ({"order": "xxz"}, "not an order"),
        ({"unit": "gal"}, "not a unit"),
    ],
)
def test_options_that_cannot_hold(options, words):
    assert words in refusal(points_of, "x (m),y (m),z (m)\n1,2,3", **options).template


def test_a_long_file_keeps_its_line_numbers_and_reports_progress():
    lines = [f"{count},{count}.5,2.5,3.5" for count in range(1, 10_001)]
    lines[5000] = "# lunch"
    steps = []
    points = points_of("\n".join(lines), progress=steps.append)
    assert points.skipped == (5001,)
    assert points.x.tolist() == [count + 0.5 for count in range(1, 10_001) if count != 5001]
    assert points.labels[-1] == "10000"
    assert len(steps) > 2 and steps == sorted(steps) and steps[-1] == 1


@given(
    st.lists(st.tuples(*[st.floats(-6e6, 6e6)] * 3), min_size=1, max_size=8),
    st.sampled_from([",.", ";,", ";.", "\t.", "\t,", " .", " ,"]),
    st.sampled_from(["", "\n# a comment sends the block down the slow path"]),
)
def test_both_paths_read_back_what_was_written(rows, marks, tail):
    lines = [marks[0].join(f"{value:.4f}".replace(".", marks[1]) for value in row) for row in rows]
    points = points_of("\n".join([marks[0].join("xyz"), *lines]) + tail)
    assert coordinates(points) == pytest.approx(np.array(rows), rel=0, abs=5.1e-5)


def test_the_real_survey_reads_unedited(outside):
    points = points_of((outside / "tank-survey" / "vertical-tank-4-stations.csv").read_bytes())
    assert (len(points.z), sum(map(str.isdigit, points.labels)), points.skipped) == (1193 + 36, 1193, ())


def test_the_nist_sets_read_as_three_columns(outside):
    paths = list((outside / "nist-circles").glob("*.ds"))
    assert len(paths) == 30
    for path in paths:
        assert coordinates(points_of(path.read_bytes())) == near(np.loadtxt(path, skiprows=1))
