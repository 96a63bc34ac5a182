"""Every threshold on work or size at which the solver changes its way of doing something.

None affects what is a solution. Code reads them as `thresholds.NAME` no earlier than a model is loaded, so that tests
can lower them and small models reach the paths of large ones. Work is counted as `Store.work` counts it.
"""

# Posting

# A value literal takes about 200 bytes, so the whole model has a limit, and so has each use of them.
VALUE_BUDGET = 3_000_000
WIDEST_FOR_ONE_VALUE = 256
WIDEST_WITH_HOLES = 1 << 16
WIDEST_FOR_EQUALITY = 128
WIDEST_FOR_DISEQUALITY = 4096
WIDEST_DISTINCT_WITH_VALUES = 10_000
WIDEST_INDEX = 1 << 16
WIDEST_COLUMN = 1 << 16
WIDEST_LABELLED_WITH_VALUES = 1024
WIDEST_ELEMENT_WITH_HOLES = 256
# From this many on, a variable's literals are made in one pass.
MANY_RUNGS = 500
MOST_LISTED_MEMBERS = 256
MOST_COUNTED_VALUES = 10_000
MOST_EQUATION_ROWS = 2500
LONGEST_PAIRWISE = 5
# On larger numbers `x + y = z` could creep, and the engine can sum a cycle only of inequalities.
LARGEST_TRIPLE = 3000
# The matching recurses once for each term.
MOST_TERMS_TO_MATCH = 5000
# Up to this many tasks, each pair gets a literal for its order, which makes for short learnt clauses.
MOST_TASKS_IN_PAIRS = 60
MOST_TASKS_FOR_ENERGY = 500
# On larger domains a cycle through an element or a maximum could creep. Linear constraints let the engine sum it.
WIDEST_FOR_SELECTION = 1 << 24
# Equations on wider domains are tested for divisibility, so many of them together.
WIDEST_WITHOUT_LATTICE = 2**20
MOST_LATTICE_EQUATIONS = 16
# A value that is counted gets a literal in each variable, if that makes no more than so many.
MOST_COUNTED_LITERALS = 100_000
WIDEST_FOR_NVALUE = 1000
MOST_PRECEDENCE_STATES = 20_000

# Large models

# all_different, circuit and inverse do without value literals past both of these.
LONGEST_WITH_VALUES = 500
MOST_VALUES_IN_ONE = 500_000
# With more entries in all its elements, or more cells in all its tables and automata, a model encodes only short ones.
MOST_ENCODED_ENTRIES = 500_000
SHORT_ARRAY = 64
MOST_ENCODED_CELLS = 1_000_000
SHORT_TABLE = 100
# With more states at all the positions of its automata, those of the long ones get no literals.
MOST_STATES = 1_000_000
# Longer constraints move bounds only on demand.
MOST_TASKS_AT_ONCE = 500
MOST_BOXES_IN_PAIRS = 150
LONGEST_NVALUE_AT_ONCE = 200

# Propagation

# A fixpoint that takes more events than this, plus some for each view, is taken to creep.
CREEP_EVENTS = 4000
CREEP_EVENTS_PER_VIEW = 8
# A cycle is then looked for in so many runs of propagators.
SHORTEST_CREEP_WATCH = 300
CREEP_WATCH_PER_VIEW = 3
# Past these, the lists of Hall intervals are searched in strides and sorted afresh.
HALL_STRIDE = 128
HALL_LONG_MOVE = 500
SHORT_PROFILE_SCAN = 16

# Learning

FIRST_CLAUSE_LIMIT = 4000
CLAUSE_LIMIT_STEP = 300
LAST_CLAUSE_LIMIT = 30_000
MOST_LEARNT_LITERALS = 8_000_000
LITERALS_BETWEEN_SWEEPS = 2000
RESCALE_CLAUSES_AT = 1e20
RESCALE_ACTIVITY_AT = 1e100
FIRST_RACE_AFTER_FAILURES = 1200
FIRST_RACE_AFTER_WORK = 10_000_000
SMALLEST_SUBTREE = 1000
# A wide variable's literals are never freed.
MOST_WIDE_LITERALS = 500_000
MOST_WIDE_LITERALS_WITHOUT_RACES = 5_000

# Search

WORK_BETWEEN_PAUSES = 1_000_000
FAILURES_BETWEEN_PAUSES = 200
WIDEST_TO_ENUMERATE = 1000
MOST_TO_COMPARE = 1000

# Unbounded integers

FIRST_WINDOW_BITS = 4
LAST_WINDOW_BITS = 8192
# A model of so few variables and constraints gets this much work before its first box.
LARGEST_UNBOXED = 100
WORK_BEFORE_BOXES = 100_000
FIRST_BOX_WORK = 5_000_000
# Products of two such numbers still fit a machine word.
GENEROUS_BITS = 30

# Free search

RESTART_SCALE = 50
STRIDE_FAILURES = 30
NEIGHBOURHOOD_FAILURES = 60
CORES_AFTER_WORK = 300_000
CORE_FAILURES = 300
SHRINK_FAILURES = 20
PROBE_AFTER_WORK = 20_000_000
LATE_AFTER_WORK = 200_000
OPTIMISM_AFTER_WORK = 50_000_000
# By then the plain neighbourhoods have had their chance.
SPECIAL_NEIGHBOURHOODS_AFTER = 10
FAILURES_BETWEEN_VIVIFYING = 2000
RECOGNISE_AFTER_WORK = 2_000_000
RECOGNISE_PER_CONSTRAINT = 1000
GROUP_AFTER_WORK = 5_000_000
# Clauses do well enough on parities of so many operands and a constant.
SHORT_PARITY = 4
# Importing the graph library takes about a tenth of this.
SYMMETRY_AFTER_WORK = 60_000_000
SYMMETRY_PER_CONSTRAINT = 20_000
# The search for automorphisms cannot be interrupted.
MOST_SYMMETRY_VERTICES = 30_000
LOCAL_AFTER_WORK = 15_000_000
LOCAL_PER_POSTING = 8
MOST_LOCAL_EDGES = 1_000_000
FIRST_ANNEALING_WORK = 5_000_000
# Wandering starts once the best solution has stood for this much work, and for this multiple of the work of posting.
STUCK_WORK = 30_000_000
STUCK_PER_POSTING = 5

# The linear relaxation

# A promising model starts it after this much search. Starting it and trying cuts takes about the second.
RELAX_AFTER_WORK = 500_000
RELAXATION_START_WORK = 3_000_000
MOST_RELAXED_ENTRIES = 3_000_000
# With more rows, those that seldom bind wait in the pool.
MOST_ROWS_LOADED_AT_ONCE = 200
# A larger LP gets its first basis from HiGHS.
MOST_ROWS_FROM_COLD = 4000
# In solves for which the row has been slack
OLDEST_ROW = 20
RELAXED_TURN_WORK = 4_000_000
# An LP that takes longer gives way to the other tactics, and after as much work in all it must show its pace.
LONGEST_SOLVE_WORK = 100_000_000
# A float row gets one term for the values of a variable, if it has this many of them.
FEWEST_GROUPED_VALUES = 4

# Floats

# Most small problems are over before these start.
BOXES_BEFORE_RELAXING = 10
BOXES_BEFORE_STARTS = 10
# After this many splits for each of its variables, `float_search` has had its chance.
ANNOTATED_SPLITS = 150
# With more boxes waiting, best-first search dives.
MOST_WAITING_BOXES = 200_000
BOXES_BETWEEN_PROBES = 512
# Tightening by linear programs costs tens of boxes at each box, and pays only on hard systems.
WORK_BEFORE_TIGHTENING = 2_000_000
# A square system of this many equations is first tried by elimination within its band.
FEWEST_BANDED = 50
MOST_ROUGH_POINTS = 100

# Parallel search

SHORT_TURN = 200_000
LONG_TURN = 20_000_000
SECONDS_BETWEEN_REPORTS = 0.01
