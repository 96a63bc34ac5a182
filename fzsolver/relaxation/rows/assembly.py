"""From a posted model to the pool: the rows of each constraint, less those that cannot matter."""

from __future__ import annotations

from math import inf, nextafter

from fzsolver.common import thresholds
from fzsolver.common.type_names import Any, Callable
from fzsolver.engine.constants import FALSE
from fzsolver.flatzinc.model import Variable
from fzsolver.intervals.infinity import Bound
from fzsolver.loading.predicates import Predicates
from fzsolver.posting.builder import Builder
from fzsolver.relaxation.pool import CORE, LAZY, Pool
from fzsolver.relaxation.rows.collector import Collector, Draft, terms_of
from fzsolver.relaxation.rows.links import link_literals

# The modules of `posting` that have a namesake here
FAMILIES = "arithmetic boolean counting distinct extension linear permutations scheduling selection sets".split()
LARGEST_EXACT = 2**53
LARGEST, SMALLEST = 1e100, 1e-100
ROUNDING = 2.3e-16


def family_of(module: str) -> object:
    return __import__(f"fzsolver.relaxation.rows.{module}", fromlist=[""]) if module in FAMILIES else None


def collect(rows: Collector) -> bool:
    """Returns False if there are too many rows."""
    builder, predicates = rows.builder, Predicates(with_internal=True)
    functions: dict[str, Any] = {}
    counted = entries = 0
    for constraint in builder.model.constraints:
        if constraint.name not in functions:
            module, name = predicates.path_of(constraint.name).rsplit(".", 1)
            family = family_of(module)
            functions[constraint.name] = getattr(family, name, None)
        if functions[constraint.name] is not None and not constraint.redundant:
            functions[constraint.name](rows, *predicates.expand(builder, constraint))
            added = sum([len(draft.terms) for draft in rows.drafts[counted:]])
            counted, entries = len(rows.drafts), entries + added
            builder.engine.spend(1500 + 200 * added)
            if entries > thresholds.MOST_RELAXED_ENTRIES:
                return False
    if builder.reals is not None:
        from fzsolver.relaxation.rows.floats import add_forms

        add_forms(rows)
    for add in rows.later:
        add()
    return True


def objective_row(rows: Collector, sign: int) -> Draft:
    """With the goal added to its terms, it bounds the goal."""
    builder, objective = rows.builder, rows.builder.model.objective
    if builder.reals is not None and builder.reals.has_goal:
        from fzsolver.relaxation.rows import floats

        return floats.objective(rows)
    if not isinstance(objective, Variable):
        return Draft({}, -inf, 0, CORE)
    total = rows.sum([1], [objective])
    return Draft(terms_of(total, -sign), -inf, sign * (total.constant - builder.term(objective)[1]), CORE)


def substitute_definitions(rows: Collector, objective: Draft, users: dict[int, list[Draft]], kept: set[int]) -> None:
    """An integer that only one equation and the objective name is replaced by what it equals."""
    pending = list(objective.terms) if isinstance(objective.high, int) else []
    for count, subject in enumerate(pending):
        if subject < 0 or subject in kept or subject not in objective.terms or len(users.get(subject, ())) != 1:
            continue
        [draft] = users[subject]
        if draft.low != draft.high or not isinstance(draft.low, int) or abs(own := draft.terms[subject]) != 1:
            continue
        factor = objective.terms.pop(subject) * own
        del draft.terms[subject], users[subject]
        objective.high -= factor * draft.low
        for other, weight in draft.terms.items():
            objective.terms[other] = objective.terms.get(other, 0) - factor * weight
            if not objective.terms[other]:
                del objective.terms[other]
        pending += draft.terms
        # The objective's own bounds are the goal's.
        ends = [-inf, inf] if draft.defines or count == 0 else [-own * end for end in rows.bounds(subject)]
        draft.low, draft.high = [end if abs(end) == inf else draft.low + end for end in sorted(ends)]
        draft.kind = LAZY
        for other in draft.terms if draft.low == -inf and draft.high == inf else ():
            users[other].remove(draft)


def connected(drafts: list[Draft], users: dict[int, list[Draft]], seeds: list[int]) -> tuple[list[int], list[Draft]]:
    subjects, reached = dict.fromkeys(seeds), set()
    for subject in (queue := list(subjects)):
        for draft in users.get(subject, ()):
            if draft not in reached and (draft.low > -inf or draft.high < inf):
                reached.add(draft)
                fresh = [other for other in draft.terms if other not in subjects]
                subjects.update(dict.fromkeys(fresh))
                queue += fresh
    return queue, [draft for draft in drafts if draft in reached]


def float_above(number: Bound) -> float:
    if isinstance(number, float) or abs(number) <= LARGEST_EXACT:
        return float(number)
    return inf if number > LARGEST else nextafter(float(max(number, -LARGEST)), inf)


def as_doubles(draft: Draft) -> tuple[Any, ...] | None:
    """None for a row whose weights are out of the range in which errors are tracked."""
    sizes = list(map(abs, draft.terms.values()))
    largest = max(sizes, default=1)
    if not (min(sizes, default=1) > SMALLEST and largest < LARGEST):
        return None
    fuzz = draft.fuzz + ROUNDING * (largest > LARGEST_EXACT and not all([isinstance(size, float) for size in sizes]))
    return draft.terms, -float_above(-draft.low), float_above(draft.high), fuzz, draft.guard, draft.kind


def assemble(
    builder: Builder, goal_view: int | None, sign: int
) -> tuple[Pool, list[tuple[Callable[[], bool], bool]]] | None:
    """At the root, with nothing left to propagate. The pool, and each separator with whether it runs at every node."""
    rows = Collector(builder)
    if not collect(rows):
        return None
    objective = objective_row(rows, sign)
    kept = {subject for subjects, _, _ in rows.structures for subject in subjects}
    link_literals(rows, kept.union(objective.terms, *[draft.terms for draft in rows.drafts]))
    users: dict[int, list[Draft]] = {}
    for draft in rows.drafts:
        for subject in draft.terms:
            users.setdefault(subject, []).append(draft)
    substitute_definitions(rows, objective, users, kept)
    if as_doubles(objective) is None:
        objective = Draft({}, -inf, 0, CORE)
    floats = (
        [view for variable, view in builder.reals.views.items() if variable.kind == "float"] if builder.reals else []
    )
    subjects, drafts = connected(rows.drafts, users, [*objective.terms, *floats] or list(users))
    structures = [each for each in rows.structures if not set(each[0]).isdisjoint(subjects)]
    if structures:
        subjects, drafts = connected(
            rows.drafts, users, subjects + [subject for each in structures for subject in each[0]]
        )
    if not subjects:
        return None
    objective.terms[None] = 1
    builder.engine.spend(150 * sum([len(draft.terms) for draft in drafts]))
    doubles = [row for draft in (objective, *drafts) if (row := as_doubles(draft)) is not None]
    pool = Pool(builder.exact, [~FALSE if goal_view is None else goal_view, *subjects], doubles)
    for terms, low, high, guard in pool.rows_as_data()[1:] if builder.store.witness is not None else ():
        for side, limit in ((1, high), (-1, -low)):
            builder.store.witness.check_row(
                {key: side * weight for key, weight in terms.items()}, limit, "a row", guard, 1e-14
            )
    return pool, [(make(pool), is_constant) for _, make, is_constant in structures]
