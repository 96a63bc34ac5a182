"""A small model that uses every shape of item, and ways to damage it."""

import json
import re

EVERY_SHAPE = b"""% a comment
predicate fzsolver_table(array [int] of var int: x,array [int] of int: cells);
array [1..2] of int: w = [1,-2];
set of int: odd = {1,3};
var 1..4: x:: output_var;
var {0,2,5}: y ::var_is_introduced :: is_defined_var;
var bool: b:: output_var;
var set of 1..3: s:: output_var;
var 0.5..1e1: f;
var int: z = y;
array [1..3] of var int: a:: output_array([0..2]) = [x,y,7];
var float: g:: output_var;
constraint int_lin_eq(w,[x,y],0):: domain:: defines_var(y);
constraint int_le_reif(2,z,b):: mzn_path("a;\\"b");
constraint set_eq(s,odd);
constraint fzsolver_table([x,y],[4,2,1,1]);
constraint fzsolver_cumulative([x,y],[2,1],[1,1],[true,b],1);
constraint int2float(y,f);
constraint float_lin_eq([1.0,-1.0],[f,g],-0.0);
solve :: seq_search([int_search(a,first_fail,indomain_min,complete)]) :: restart_luby(10) maximize x;
"""

EVERY_SHAPE_JSON = json.dumps(
    {
        "variables": {
            "x": {"type": "int", "domain": [[1, 4]]},
            "y": {"type": "int", "domain": [[0, 0], [2, 2], [5, 5]], "introduced": True, "defined": True},
            "b": {"type": "bool"},
            "s": {"type": "set of int", "domain": [[1, 3]]},
            "g": {"type": "float", "domain": [[0.5, 10.0]]},
            "z": {"type": "int", "rhs": "y"},
        },
        "arrays": {"w": {"a": [1, -2]}, "a": {"a": ["x", "y", 7]}},
        "constraints": [
            {"id": "int_lin_eq", "args": ["w", ["x", "y"], 0], "ann": ["domain"], "defines": "y"},
            {"id": "int_le_reif", "args": [2, "z", "b"], "ann": [{"id": "mzn_path", "args": [{"string": "a"}]}]},
            {"id": "set_eq", "args": ["s", {"set": [[1, 1], [3, 3]]}]},
            {"id": "int2float", "args": ["y", "g"]},
        ],
        "output": ["x", "b", "s", "a", "g"],
        "solve": {
            "method": "maximize",
            "objective": "x",
            "ann": [{"id": "int_search", "args": ["a", "first_fail", "indomain_min", "complete"]}],
        },
        "version": "1.0",
    }
).encode()

TOKEN = re.compile(rb'\s+|"\w*"|-?\d+\.\d+|\w+|\.\.|::|.', re.DOTALL)
ODDITIES = b"""0 -1 9223372036854775807 -9223372036854775808 2305843009213693953
99999999999999999999999 1e400 1e-320 infinity
-infinity true null [] {} 1..0 2.5..1.5 0x1F "x" var set of array \0 \xff % /* , ; ] )""".split()


def mutate(text, random):
    tokens = TOKEN.findall(text)
    for _ in range(random.choice([1, 1, 1, 2, 3])):
        at, style = random.randrange(len(tokens)), random.random()
        if style < 0.45:
            at = random.choice([index for index, token in enumerate(tokens) if re.match(rb'"?-?\w', token)] or [0])
            alike = [token for token in tokens + ODDITIES if token[:1].isalpha() == tokens[at][:1].isalpha()]
            tokens[at] = random.choice([token for token in alike if re.match(rb'"?-?\w', token)] or alike)
        elif style < 0.6:
            tokens[at] = random.choice(ODDITIES)
        elif style < 0.75:
            tokens[at] = b""
        elif style < 0.9:
            tokens.insert(at, random.choice(tokens + ODDITIES))
        elif style < 0.97:
            tokens[at] = bytes([random.randrange(256)])
        else:
            del tokens[at + 1 :]
    return b"".join(tokens)
