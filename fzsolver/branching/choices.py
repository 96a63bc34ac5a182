"""The variable and value choices of the search annotations, numbered for compiled code."""

VARIABLE_CHOICES = (
    "input_order",
    "first_fail",
    "anti_first_fail",
    "smallest",
    "largest",
    "occurrence",
    "most_constrained",
    "max_regret",
    "dom_w_deg",
    "impact",
)

VALUE_CHOICES = (
    "indomain_min",
    "indomain_max",
    "indomain_split",
    "indomain_reverse_split",
    "indomain_split_random",
    "outdomain_min",
    "outdomain_max",
    "indomain_interval",
    "indomain_middle",
    "indomain_median",
    "indomain_random",
    "outdomain_median",
    "outdomain_random",
)

SYNONYMS = {"indomain": "indomain_min"}
# These name a value inside the domain, or need to know its holes.
NEEDING_VALUES = VALUE_CHOICES[VALUE_CHOICES.index("indomain_middle") :]
