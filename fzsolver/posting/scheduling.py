"""cumulative, disjunctive and diffn. Tasks may be optional, and may take no time."""

from __future__ import annotations

from fzsolver.common import thresholds
from fzsolver.common.type_names import Any
from fzsolver.engine.constants import COSTLY, FALSE, MODERATE, TRUE
from fzsolver.posting.boolean import both
from fzsolver.posting.builder import Builder
from fzsolver.posting.linear import Sum
from fzsolver.posting.sizes import FIRST_IN_SEARCH, ORDERS, move_on_demand

# Within this, no sum of times or heights in a propagator can overflow.
LARGEST_TOTAL = 2**58


class Task:
    def __init__(self, start: Any, duration: Any, height: Any, present: int) -> None:
        self.start = start
        self.duration = duration
        self.height = height
        self.present = present

    def takes_room(self, builder: Builder) -> bool:
        return builder.upper(self.duration) > 0 < builder.upper(self.height) and not builder.is_true(self.present ^ 1)


def fits_propagators(builder: Builder, tasks: list[Task], capacity: Any) -> bool:
    operands = [capacity] + [each for task in tasks for each in (task.start, task.duration, task.height)]
    total = sum([max(-builder.lower(each), builder.upper(each)) for each in operands])
    return total < LARGEST_TOTAL and not any(map(builder.is_wide, operands))


def add_propagator(builder: Builder, kind: Any, tasks: list[Task], capacity: Any, priority: int) -> None:
    views = [(*map(builder.view, (task.start, task.duration, task.height)), task.present) for task in tasks]
    builder.add(kind(views, builder.view(capacity), priority))


def ends_by(builder: Builder, condition: int, first: Task, second: Task) -> None:
    Sum(builder, (1, 1, -1), (first.start, first.duration, second.start)).at_most(condition, 0)


def may_end_by(builder: Builder, first: Task, second: Task) -> bool:
    return bool(builder.lower(first.start) + builder.lower(first.duration) <= builder.upper(second.start))


def must_end_by(builder: Builder, first: Task, second: Task) -> bool:
    return bool(builder.upper(first.start) + builder.upper(first.duration) <= builder.lower(second.start))


def separate(builder: Builder, orders: list[tuple[Task, Task]], excuses: list[int]) -> None:
    """One of the orders holds, unless one of the excuses is true."""
    builder.engine.spend(500)
    excuses = [excuse for excuse in excuses if not builder.is_true(excuse ^ 1)]
    if any(map(builder.is_true, excuses)) or any(must_end_by(builder, *order) for order in orders):
        return
    orders = [order for order in orders if may_end_by(builder, *order)]
    literals = [builder.store.new_literal() for _ in orders[bool(not excuses and len(orders) == 2) :]]
    literals += [literals[0] ^ 1] if len(literals) < len(orders) else []
    builder.clause(literals + excuses)
    for literal, order in zip(literals, orders):
        ends_by(builder, literal, *order)
        builder.shared.setdefault(ORDERS, []).append((literal, order[0].start, order[1].start))


def cumulative(builder: Builder, starts: Any, durations: Any, heights: Any, presences: Any, capacity: Any) -> None:
    for operand in (*durations, *heights, *[capacity][: len(starts)]):
        builder.implies(TRUE, builder.at_least(operand, 0))
    tasks = list(map(Task, starts, durations, heights, builder.literals(presences)))
    share_resource(builder, tasks, capacity)


def share_resource(builder: Builder, tasks: list[Task], capacity: Any) -> None:
    tasks = [task for task in tasks if task.takes_room(builder)]
    if not tasks:
        return
    if not fits_propagators(builder, tasks, capacity):
        limit_at_starts(builder, tasks, capacity)
        return
    if len(tasks) > thresholds.MOST_TASKS_AT_ONCE:
        share_on_demand(builder, tasks, capacity)
        return
    from fzsolver.propagators.scheduling.energy import EnergyCheck
    from fzsolver.propagators.scheduling.timetable import Timetable

    add_propagator(builder, Timetable, tasks, capacity, MODERATE)
    if 2 < len(tasks) <= thresholds.MOST_TASKS_FOR_ENERGY:
        add_propagator(builder, EnergyCheck, tasks, capacity, COSTLY)


def share_on_demand(builder: Builder, tasks: list[Task], capacity: Any) -> None:
    from fzsolver.propagators.on_demand.profile import Profile

    add_propagator(builder, Profile, tasks, capacity, MODERATE)
    move_on_demand(builder, [builder.view(task.start) for task in tasks])
    present = [task for task in tasks if builder.is_true(task.present)]
    if energy := sum([builder.lower(task.duration) * builder.lower(task.height) for task in present]):
        end = max([builder.upper(task.start) + builder.lower(task.duration) for task in present])
        window = end - min([builder.lower(task.start) for task in present])
        builder.implies(TRUE, builder.at_least(capacity, -(-energy // window)))


def limit_at_starts(builder: Builder, tasks: list[Task], capacity: Any) -> None:
    """For numbers of any size: usage peaks where some task starts."""
    for task in tasks:
        usage = Sum(builder).add(-1, capacity)
        for other in tasks:
            builder.engine.spend(1000)
            begun = Sum(builder, (1, -1), (other.start, task.start)).literal_at_most(0)
            ended = Sum(builder, (1, 1, -1), (other.start, other.duration, task.start)).literal_at_most(0)
            runs = both(builder, [begun, ended ^ 1, other.present])
            used = builder.new_integer(0, builder.upper(other.height))
            Sum(builder, (1, -1), (used, other.height)).equal(runs, 0)
            builder.implies(builder.at_least(used, 1), runs)
            usage.add(1, used)
        usage.at_most(TRUE, 0)


def disjunctive(builder: Builder, starts: Any, durations: Any, presences: Any, is_strict: bool) -> None:
    """When strict, even a task that takes no time may not fall inside another."""
    for duration in durations:
        builder.implies(TRUE, builder.at_least(duration, 0))
    tasks = [Task(start, length, 1, on) for start, length, on in zip(starts, durations, builder.literals(presences))]
    is_native = fits_propagators(builder, tasks, 1)
    in_pairs = len(tasks) <= thresholds.MOST_TASKS_IN_PAIRS or not is_native
    instants = [builder.at_least(task.duration, 1) ^ 1 for task in tasks]
    has_strict_instants = is_strict and any(instant != FALSE for instant in instants)
    for index, task in enumerate(tasks):
        builder.engine.spend(10 * index * has_strict_instants)
        for other_index, other in enumerate(tasks[:index] if in_pairs or has_strict_instants else ()):
            either_instant = [instants[index], instants[other_index]]
            if in_pairs or (is_strict and either_instant != [FALSE, FALSE]):
                excuses = [task.present ^ 1, other.present ^ 1, *([] if is_strict else either_instant)]
                separate(builder, [(task, other), (other, task)], excuses)
    if not in_pairs and len(tasks) > thresholds.MOST_TASKS_AT_ONCE:
        share_on_demand(builder, tasks, 1)
    elif is_native and len(tasks) > 2:
        from fzsolver.propagators.scheduling.edge_finding import EdgeFinding
        from fzsolver.propagators.scheduling.timetable import Timetable

        add_propagator(builder, EdgeFinding, tasks, 1, COSTLY)
        if not in_pairs:
            add_propagator(builder, Timetable, tasks, 1, MODERATE)


def diffn(builder: Builder, xs: Any, ys: Any, widths: Any, heights: Any, is_strict: bool) -> None:
    across = [Task(x, width, height, TRUE) for x, width, height in zip(xs, widths, heights)]
    upward = [Task(y, height, width, TRUE) for y, width, height in zip(ys, widths, heights)]
    has_true_sizes = all(builder.lower(size) >= 0 for size in (*widths, *heights))
    if len(xs) > thresholds.MOST_BOXES_IN_PAIRS and has_true_sizes and fits_propagators(builder, across + upward, 0):
        sweep_boxes(builder, list(zip(xs, ys, widths, heights)), is_strict)
    else:
        for index in range(len(xs)):
            for other in range(index):
                sizes = () if is_strict else (widths[index], heights[index], widths[other], heights[other])
                orders = [(axis[a], axis[b]) for axis in (across, upward) for a, b in ((index, other), (other, index))]
                separate(builder, orders, [builder.equals(size, 0) for size in sizes])
    if len(xs) > 2 and has_true_sizes:
        for tasks, others in ((across, upward), (upward, across)):
            top = max([builder.upper(each.start) + builder.upper(each.duration) for each in others])
            room = top - min([builder.lower(each.start) for each in others])
            if room < LARGEST_TOTAL and fits_propagators(builder, tasks, room):
                share_resource(builder, tasks, room)


def sweep_boxes(builder: Builder, boxes: list[tuple[Any, Any, Any, Any]], is_strict: bool) -> None:
    from fzsolver.propagators.on_demand.boxes import Boxes

    views = [(builder.view(x), builder.view(y), builder.view(dx), builder.view(dy)) for x, y, dx, dy in boxes]
    builder.add(Boxes(views, is_strict))
    move_on_demand(builder, [view for box in views for view in box[:2]])
    # Fixing one axis for all the boxes first would turn a loose packing into a tight one.
    builder.shared.setdefault(FIRST_IN_SEARCH, []).extend([each for x, y, *sizes in boxes for each in (*sizes, x, y)])
