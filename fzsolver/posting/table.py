"""The one table from FlatZinc's names to posting functions.

A row is `name: (module.function, signature)`. In a signature, arrays marked with the same letter have the same length.
A relation also has the forms `_reif` and `_imp`; `not` before its function makes it that function's negation.
"""

INT_PAIR = "var int, var int"
INT_TRIPLE = "var int, var int, var int"
BOOL_PAIR = "var bool, var bool"
SET_PAIR = "var set, var set"
SET_TRIPLE = "var set, var set, var set"
INT_SUM = "int[n], var int[n], int"
BOOL_SUM = "int[n], var bool[n], var int"

RELATIONS = {
    "int_eq": ("linear.pair_equal", INT_PAIR),
    "int_ne": ("not linear.pair_equal", INT_PAIR),
    "int_le": ("linear.pair_at_most", INT_PAIR),
    "int_lt": ("linear.pair_less", INT_PAIR),
    "int_ge": ("not linear.pair_less", INT_PAIR),
    "int_gt": ("not linear.pair_at_most", INT_PAIR),
    "int_lin_eq": ("linear.equal", INT_SUM),
    "int_lin_ne": ("not linear.equal", INT_SUM),
    "int_lin_le": ("linear.at_most", INT_SUM),
    "int_lin_lt": ("linear.less", INT_SUM),
    "int_lin_ge": ("not linear.less", INT_SUM),
    "int_lin_gt": ("not linear.at_most", INT_SUM),
    "bool2int": ("linear.pair_equal", "var bool, var int"),
    "bool_lin_eq": ("linear.equal", BOOL_SUM),
    "bool_lin_ne": ("not linear.equal", BOOL_SUM),
    "bool_lin_le": ("linear.at_most", BOOL_SUM),
    "bool_lin_lt": ("linear.less", BOOL_SUM),
    "bool_eq": ("not boolean.pair_xor", BOOL_PAIR),
    "bool_ne": ("boolean.pair_xor", BOOL_PAIR),
    "bool_not": ("boolean.pair_xor", BOOL_PAIR),
    "bool_xor": ("boolean.pair_xor", BOOL_PAIR),
    "bool_le": ("boolean.pair_at_most", BOOL_PAIR),
    "bool_lt": ("boolean.pair_less", BOOL_PAIR),
    "bool_ge": ("not boolean.pair_less", BOOL_PAIR),
    "bool_gt": ("not boolean.pair_at_most", BOOL_PAIR),
    "bool_and": ("boolean.pair_and", BOOL_PAIR),
    "bool_or": ("boolean.pair_or", BOOL_PAIR),
    "bool_clause": ("boolean.clause", "var bool[], var bool[]"),
    "fzsolver_clause": ("boolean.clause", "var bool[], var bool[]"),
    "array_bool_and": ("boolean.all_of", "var bool[]"),
    "array_bool_or": ("boolean.any_of", "var bool[]"),
    "array_bool_xor": ("boolean.odd", "var bool[]"),
    "set_in": ("sets.contains", "var int, var set"),
    "set_eq": ("sets.equal", SET_PAIR),
    "set_ne": ("not sets.equal", SET_PAIR),
    "set_le": ("sets.at_most", SET_PAIR),
    "set_lt": ("sets.less", SET_PAIR),
    "set_subset": ("sets.subset", SET_PAIR),
    "set_superset": ("sets.superset", SET_PAIR),
}

# FlatZinc reifies these by one more argument, without a suffix.
REIFIED_BY_ARITY = frozenset(["bool_and", "bool_or", "bool_xor", "array_bool_and", "array_bool_or", "array_bool_xor"])

CONSTRAINTS = {
    "int_plus": ("linear.plus", INT_TRIPLE),
    "int_minus": ("linear.minus", INT_TRIPLE),
    "int_negate": ("linear.negate", INT_PAIR),
    "int_times": ("arithmetic.times", INT_TRIPLE),
    "int_div": ("arithmetic.quotient", INT_TRIPLE),
    "int_mod": ("arithmetic.remainder", INT_TRIPLE),
    "int_pow": ("arithmetic.power", INT_TRIPLE),
    "int_pow_fixed": ("arithmetic.fixed_power", "var int, int, var int"),
    "int_abs": ("selection.absolute", INT_PAIR),
    "int_max": ("selection.pair_maximum", INT_TRIPLE),
    "int_min": ("selection.pair_minimum", INT_TRIPLE),
    "array_int_maximum": ("selection.maximum", "var int, var int[]"),
    "array_int_minimum": ("selection.minimum", "var int, var int[]"),
    "array_int_element": ("selection.element", "var int, int[], var int"),
    "array_bool_element": ("selection.element", "var int, bool[], var bool"),
    "array_set_element": ("sets.element", "var int, set[], var set"),
    "array_var_int_element": ("selection.element", "var int, var int[], var int"),
    "array_var_bool_element": ("selection.element", "var int, var bool[], var bool"),
    "array_var_set_element": ("sets.element", "var int, var set[], var set"),
    "array_var_int_element_nonshifted": ("selection.element", "var int, var int[], var int"),
    "array_var_bool_element_nonshifted": ("selection.element", "var int, var bool[], var bool"),
    "array_var_set_element_nonshifted": ("sets.element", "var int, var set[], var set"),
    "set_card": ("sets.cardinality", "var set, var int"),
    "set_union": ("sets.union", SET_TRIPLE),
    "set_intersect": ("sets.intersection", SET_TRIPLE),
    "set_diff": ("sets.difference", SET_TRIPLE),
    "set_symdiff": ("sets.symmetric_difference", SET_TRIPLE),
    "fzn_all_different_int": ("distinct.all_different", "var int[]"),
}

# Presolve writes these; a file cannot.
INTERNAL = {
    "product": "arithmetic.product",
    "interval_linear": "interval_linear.post",
    "polynomial": "polynomial.polynomial",
    "monomial": "polynomial.monomial",
}
