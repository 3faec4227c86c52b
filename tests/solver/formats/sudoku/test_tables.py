import pytest

from solver.formats import limits
from tests.solver.formats.helpers import PAIRS, PUZZLES, briefs, generate, lines, load, refusal

SOLUTIONS = [solution for _, solution in PAIRS]


def table(header, shape, pairs=PAIRS):
    rows = (
        shape.format(p=puzzle, z=puzzle.replace(".", "0"), s=solution, n=number)
        for number, (puzzle, solution) in enumerate(pairs)
    )
    return lines([header, *rows])


@pytest.mark.parametrize(
    ("header", "shape"),
    [
        ("quizzes,solutions", "{z},{s}"),
        ("Solution,PUZZLE", "{s},{p}"),
        ("a,b", "{s},{p}"),
        ("solution,puzzle", "{p},{s}"),
        (",puzzle,solution,clues", "{n},{z},{s},24"),
        ('"puzzle","solution"', '"{n}","{z}","{s}"'),
        ('"id","puzzle","note"', '{n},"{p}","say ""hi"", twice"'),
        ("note,puzzle", '"two\nlines",{p}'),
        ("puzzle, solution", "{p} , {s}"),
        ("puzzle,solution", "{p},{s},,"),
        ("puzzle,solution,,", "{p},{s},,\n,,,"),
        ("puzzle,solution", '="{z}",\'{s}'),
        ("puzzle_id,grid,mask", "{n},{p}," + "01" * 40 + "0"),
        ("Export of Monday,\n,\npuzzle,solution", "{p},{s}"),
        ("sep=,\nRätsel,Lösung", "{p},{s}"),
        ("# puzzle,solution", "{p},{s}"),
        ("0,1", "{p},{s}"),
        ("puzzle,solution", "{p},{s}\npuzzle,solution"),
    ],
)
def test_the_puzzle_column_is_found(tmp_path, header, shape):
    for delimiter in ",;\t|":
        assert briefs(tmp_path, table(header, shape).replace(",", delimiter)) == PUZZLES


def test_a_markdown_table_is_read(tmp_path):
    assert briefs(tmp_path, table("| n | puzzle |\n|---|---|", "| {n} | {p} |")) == PUZZLES


def test_a_quoted_puzzle_may_span_lines(tmp_path):
    pairs = [("\n".join(p[at : at + 9] for at in range(0, 81, 9)), s) for p, s in PAIRS]
    assert briefs(tmp_path, table("puzzle,solution", '"{p}",{s}', pairs)) == PUZZLES


@pytest.mark.parametrize("box", [(2, 2), (4, 4)])
def test_tables_hold_other_sizes(tmp_path, box):
    pairs = [generate(seed, box) for seed in range(5)]
    text = table("id,solution,puzzle", "{n},{s},{z}", pairs)
    assert briefs(tmp_path, text) == [puzzle for puzzle, _ in pairs]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("3.02E+78", "spreadsheet turned the puzzle into the number 3.02E+78"),
        ('"3,02E+78"', "spreadsheet turned"),
        ("3.02000609005e+78", "spreadsheet turned"),
        ("302000609005001" + "0" * 66, "spreadsheet rounded"),
        ("302" * 26 + "1.0", "spreadsheet rounded"),
        ("302" * 26 + "1", "spreadsheet dropped its leading zeros"),
        ("", "column 1 is empty"),
        ("n/a", "'n/a', which is not a Sudoku"),
        (PAIRS[1][1] + ",", "3 fields"),
    ],
)
@pytest.mark.parametrize("at", [0, 7])
def test_a_spoiled_cell_is_invalid_and_says_why(tmp_path, cell, cause, at):
    rows = [",".join(pair) for pair in PAIRS]
    text = lines(["quizzes,solutions", *rows[:at], f"{cell},{PAIRS[0][1]}", *rows[at:]])
    assert briefs(tmp_path, text) == [*PUZZLES[:at], "invalid", *PUZZLES[at:]]
    assert refusal(tmp_path, text).startswith(f": line {at + 2}: ")
    assert cause in refusal(tmp_path, text)


@pytest.mark.parametrize("header", ["puzzle,solution", "a,b", ""])
@pytest.mark.parametrize("shape", ["4.3E+78,{s}", "4.3E+78,8.64E+80"])
def test_a_wholly_spoiled_column_never_gives_way_to_the_solutions(tmp_path, header, shape):
    items = load(tmp_path, table(header, shape))
    assert len(items) == len(PAIRS)
    assert all("spreadsheet" in item.message for item in items)


@pytest.mark.parametrize(
    ("header", "column"), [("id,data", None), ("id,data", "data"), ("", None), ("", 2)]
)
@pytest.mark.parametrize("bad", ["1,", "1,N/A", "1,lost"])
def test_bad_rows_at_the_top_are_not_taken_for_the_header(tmp_path, header, column, bad):
    text = table(f"{header}\n{bad}\n{bad}", "{n},{p}")
    assert briefs(tmp_path, text, column=column) == ["invalid", "invalid", *PUZZLES]


def test_a_failure_in_the_first_row_is_not_taken_for_the_header(tmp_path):
    assert briefs(tmp_path, table("a,b\nN/A,x", "{p},{s}")) == ["invalid", *PUZZLES]


def test_two_lines_that_could_be_the_header_are_warned_of(tmp_path):
    heard = []
    assert briefs(tmp_path, table("a,b\nc,d", "{p},{s}"), warn=heard.append) == PUZZLES
    assert heard == [f"{tmp_path / 'input'}: line 1: skipped, as line 2 was taken for the header"]


@pytest.mark.parametrize("bad", ['"', '"oops,123'])
def test_a_quote_that_is_never_closed_swallows_no_record(tmp_path, bad):
    text = lines(["note,puzzle", bad, *(f"x,{p}" for p in PUZZLES)])
    assert briefs(tmp_path, text) == ["invalid", *PUZZLES]


def test_a_quote_left_open_in_every_row_swallows_no_record(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_GAP_LINES", 5)
    assert briefs(tmp_path, table("puzzle,note", '{p},"cut sho')) == PUZZLES


def test_a_flood_within_quotes_ends_the_file(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_GAP_LINES", 500)
    *kept, last = load(tmp_path, table("note,puzzle", "x,{p}") + '"' + 'a"b,"\n' * 10_000)
    assert len(kept) < 600
    assert "in a row with no readable problem" in last.message


def test_a_title_row_may_be_as_wide_as_a_spreadsheet(tmp_path):
    assert briefs(tmp_path, table("Export" + "," * 16_383 + "\nid,puzzle", "{n},{p}")) == PUZZLES


@pytest.mark.parametrize("column", ["solution", "SOLUTION", "3", 3])
def test_a_column_is_chosen_by_name_or_number(tmp_path, column):
    text = table("id,puzzle,solution", "{n},{p},{s}")
    assert briefs(tmp_path, text, column=column) == SOLUTIONS


@pytest.mark.parametrize("shape", ["{s},{p}", "{s} {p}"])
def test_a_column_is_chosen_by_number_where_there_is_no_header(tmp_path, shape):
    assert briefs(tmp_path, table("", shape), column=1) == SOLUTIONS
    assert "no header" in refusal(tmp_path, table("", shape), column="puzzle")


def test_an_unknown_column_is_refused_with_the_known_ones(tmp_path):
    assert "'id', 'puzzle'" in refusal(tmp_path, table("id,puzzle", "{n},{p}"), column="quiz")


def test_two_columns_of_puzzles_need_a_choice(tmp_path):
    text = table("easy,hard", "{p}," + PUZZLES[0])
    assert "'easy' and 'hard'" in refusal(tmp_path, text)
    assert briefs(tmp_path, text, column="easy") == PUZZLES


@pytest.mark.parametrize(
    ("header", "shape"), [("id,solution", "{n},{s}"), ("puzzle,solution", ",{s}")]
)
def test_solutions_alone_are_not_read_as_puzzles(tmp_path, header, shape):
    assert set(briefs(tmp_path, table(header, shape))) == {"invalid"}


@pytest.mark.parametrize(("header", "warned"), [("", True), ("puzzle", False)])
def test_a_column_that_no_input_has_a_use_for_is_warned_of(tmp_path, header, warned):
    heard = []
    assert briefs(tmp_path, table(header, "{p}"), column="puzzle", warn=heard.append) == PUZZLES
    assert heard == ["--column was not used: no input is a table of Sudoku"] * warned


def test_a_header_alone_holds_no_problem(tmp_path):
    assert "no problem" in refusal(tmp_path, "puzzle,solution\n", format="csv")


def test_a_row_that_starts_with_a_tag_is_read_and_one_commented_out_is_not(tmp_path):
    rows = ["tag,puzzle", f"a,{PUZZLES[0]}", f"#easy,{PUZZLES[1]}", f"# b,{PUZZLES[2]}"]
    assert briefs(tmp_path, lines(rows)) == PUZZLES[:2]


def test_a_code_fence_around_a_table_is_no_record(tmp_path):
    assert briefs(tmp_path, f"```csv\n{table('id,puzzle', '{n},{p}')}```\n") == PUZZLES


def test_a_field_may_hold_the_cells_as_a_list(tmp_path):
    rows = (f'{n},"{[int(cell) for cell in p.replace(".", "0")]}"' for n, p in enumerate(PUZZLES))
    assert briefs(tmp_path, lines(["id,puzzle", *rows])) == PUZZLES


@pytest.mark.parametrize("blank", ["0", ""])
def test_a_column_for_each_cell_may_follow_an_index(tmp_path, blank):
    rows = [f"{n},{','.join(puzzle).replace('.', blank)}" for n, puzzle in enumerate(PUZZLES)]
    rows[1] = rows[1].partition(",")[2]
    text = lines(["".join(f",{cell}" for cell in range(81)), *rows])
    assert briefs(tmp_path, text) == [PUZZLES[0], "invalid", *PUZZLES[2:]]
