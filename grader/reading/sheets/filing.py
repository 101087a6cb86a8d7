"""Goes through a sheet's statements in order, and files each as a claim on a part, as an entry, or as neither."""

from collections.abc import Iterable
from math import prod
from string import digits
from typing import NamedTuple

from grader.reading.names.entries import label_places, modes_axis
from grader.reading.names.parts import DOFS, Meaning, Names, Standing
from grader.reading.names.spelling import folded
from grader.reading.sheets.components import by_direction
from grader.reading.statements.drafts import lines_in
from grader.reading.statements.heads import id_of_thing, is_known
from grader.reading.statements.runs import Run
from grader.reading.statements.statement import Entry, Name, Statement, Weight, Writing
from grader.reading.tokens.speech import only_names_units
from grader.reading.tokens.token import Tokens


class Claim(NamedTuple):
    """A statement that may be the answer to one of `parts`."""

    parts: tuple[str, ...]
    standing: Standing
    name: Name
    statement: Statement
    writing: Writing


class Filing:
    """`hints` are the lines above all answers that name a unit."""

    def __init__(self, statements: Iterable[Statement], names: Names) -> None:
        self.claims: list[Claim] = []
        self.runs: list[Run] = []
        self.others: list[tuple[Name, Statement]] = []
        self.hints: list[Tokens] = []
        self._part_hints: dict[str, list[Tokens]] = {}  # From the last caption of each.
        self._names = names
        self._run: Run | None = None
        self._lists: dict[str, Claim] = {}  # The last under each name.
        self._subject = ""  # The id in the last caption such as `Node 3:`.
        for statement in statements:
            self._take(statement)

    def _take(self, statement: Statement) -> None:
        if not (self.claims or self.runs or statement.names):
            self.hints += filter(only_names_units, lines_in(statement.tokens))
        if statement.listed and not statement.names and (owners := self._names.owners(statement.listed[0])):
            self._run_for(owners, statement).add(statement.listed, statement, Name(""))
        for at, name in enumerate(statement.names):
            if (subject := id_of_thing(name.text)) and not statement.has_numbers:
                self._take_subject(subject, statement)
            else:
                self._take_name(self._in_subject(name, statement), statement, statement.names[at + 1 :])

    def _take_subject(self, subject: str, statement: Statement) -> None:
        self._subject = subject
        if self._run:
            self._run.line = statement.last_line

    def _in_subject(self, name: Name, statement: Statement) -> Name:
        """Under `Node 3:`, u is u_3; and under `Element 5:`, k_glob is k_glob_5."""
        if not self._subject or name.text[-1].isdigit():
            return name
        names, longer = self._names, f"{name.text}_{self._subject}"
        part = names.part(name.text)
        is_whole = part and (statement.is_list or statement.is_blank or not self._has_entries(part))
        is_known = (statement.is_list and names.meaning(longer)) or names.owners(longer)
        return name._replace(text=longer) if is_known and not is_whole else name

    def _take_name(self, name: Name, statement: Statement, later: list[Name]) -> None:
        is_indexed = name.index_bracket and not self._names.part(name.text)
        meaning = None if is_indexed else self._names.meaning(name.text)
        if meaning and later and self._heads_entries(meaning.parts[0], later[0], statement):
            self._open(Run.under(meaning.parts, name, statement, is_chained=True))
        elif meaning and self._is_whole(meaning, name, statement):
            self._take_claim(meaning, name, statement)
        elif statement.is_blank:
            return
        elif found := self._names.at_section(name.text):
            self._run_for((found.part,), statement).add((found.label,), statement, name, is_own=False)
        elif self._run and self._run.is_headed and (directed := by_direction(name, statement)):
            for label, piece in directed:
                self._run.add((label,), piece, name)
        elif run := self._headed_run(name, statement):
            run.add(
                (name.text,),
                statement,
                name,
                is_own=len(name.text) > 1 or run.parts[0] in self._names.owners(name.text),
            )
        elif owners := self._names.owners(name.text):
            self._take_entry(owners, name, statement)
        else:
            self._take_other(name, statement)

    def _has_entries(self, part: str) -> bool:
        return prod(self._names.layouts(part)[0].shape) > 1

    def _heads_entries(self, part: str, following: Name, statement: Statement) -> bool:
        """As `X` does in `X = X1 = 5, X2 = 7`, and `modes` in `modes = phi1 = [1 1], ...`."""
        if not self._has_entries(part) or self._names.part(following.text):
            return False
        is_mode = modes_axis(self._names.layouts(part)[0]) and part in self._names.owners(following.text)
        return not statement.is_list or bool(is_mode)

    def _is_whole(self, meaning: Meaning, name: Name, statement: Statement) -> bool:
        """One number under a name that an entry has too, such as `Δ` or `delta_11`, is that entry."""
        if statement.is_list or statement.is_blank or not all(map(self._has_entries, meaning.parts)):
            return True
        return not (self._names.owners(name.text) or self._headed_run(name, statement))

    def _open(self, run: Run) -> Run:
        self._run = run
        self._subject = "" if run.is_headed else self._subject
        self.runs.append(run)
        return run

    def _take_claim(self, meaning: Meaning, name: Name, statement: Statement) -> None:
        """A part's name without numbers heads the entries that may follow, and may name their unit."""
        if not statement.has_numbers and meaning.parts != (DOFS,):
            head = self._open(Run.under(meaning.parts, name, statement)).writing
            for part in meaning.parts:
                self._part_hints[part] = head.headings + head.hints
        if statement.is_blank or (
            statement.is_aside and meaning.parts == (DOFS,)
        ):  # As in a copy of the problem.
            return
        standing = min(meaning.standing, Standing.LIKELY if statement.is_aside else Standing.OWN)
        writing = statement.written(name)
        writing.hints += self._part_hints.get(meaning.parts[0], [])
        self.claims.append(Claim(meaning.parts, standing, name, statement, writing))
        if statement.is_list and statement.has_numbers:
            self._run, self._lists[folded(name.text)] = None, self.claims[-1]

    def _headed_run(self, name: Name, statement: Statement) -> Run | None:
        """The last one, if it takes this entry.

        It takes another part's only right below it, by the very label or as an element's end force.
        """
        run = self._run
        if (
            not (run and run.is_headed)
            or statement.data is not None
            or not self._has_entries(part := run.parts[0])
        ):
            return None
        owners = self._names.owners(name.text)
        if part in owners:
            return run
        if not owners:
            is_near = run.adjoins(statement) or not run.writing.entries
            return run if is_near and self._names.is_entry(name.text, part) else None
        is_label = any(folded(name.text) in label_places(axis) for axis in self._names.layouts(part)[0].axes)
        is_at_element = self._names.is_of_element(part) and self._names.is_entry(name.text, part)
        return run if (is_label or is_at_element) and run.adjoins(statement) else None

    def _take_entry(self, owners: tuple[str, ...], name: Name, statement: Statement) -> None:
        if whole := self._changed_by(name, owners, statement):
            change = Entry(
                (name.text,), statement.written(name), statement.line, index_bracket=name.index_bracket
            )
            whole.writing.entries.append(change)
        is_own = self._names.is_own_entry(name.text, owners[0]) and not statement.is_aside
        self._run_for(owners, statement).add((name.text,), statement, name, is_own)

    def _changed_by(self, name: Name, owners: tuple[str, ...], statement: Statement) -> Claim | None:
        """A correction changes the whole that was given before, and so does an entry with an index."""
        if name.index_bracket:
            return self._list_named(folded(name.text))
        wholes = reversed(self._lists.values()) if statement.weight is Weight.CORRECTION else ()
        return next((whole for whole in wholes if whole.parts[0] in owners), None)

    def _list_named(self, indexed: str) -> Claim | None:
        shortest = len(indexed.rstrip(digits))
        stems = (indexed[:end] for end in reversed(range(shortest, len(indexed))))
        return next((self._lists[stem] for stem in stems if stem in self._lists), None)

    def _run_for(self, owners: tuple[str, ...], statement: Statement) -> Run:
        if self._run and self._run.parts[0] == owners[0]:
            self._run.parts = tuple(part for part in self._run.parts if part in owners)
            return self._run
        run = self._open(Run(owners, 0, Writing(hints=list(self._part_hints.get(owners[0], [])))))
        for name, other in self.others[-1:]:
            if other.last_line + 1 >= statement.line and not other.is_list:
                run.add_stranger(name, other)
        return run

    def _take_other(self, name: Name, statement: Statement) -> None:
        self.others.append((name, statement))
        if self._part_hints and statement.is_list:  # The caption may have been its own.
            self._part_hints = {}
        is_shared = any(is_known(each.text, self._names) for each in statement.names[1:])
        if self._run and self._run.adjoins(statement) and statement.has_numbers and not is_shared:
            self._run.add_stranger(name, statement)
