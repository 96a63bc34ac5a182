"""The `fzsolver` command. It avoids argparse and friends, whose imports would take longer than a small solve."""

from __future__ import annotations

import gc
import sys
from time import monotonic

from fzsolver.common import finder, system
from fzsolver.common.options import DRIVER_FLAG, OPTIONS, Options
from fzsolver.common.type_names import Any
from fzsolver.common.version import VERSION
from fzsolver.errors import FzsolverError

FAILED, MISUSED = 1, 2
BY_FLAG = {flag: option for option in OPTIONS for flag in option.flags}


def run() -> None:
    """The entry point. It skips the interpreter's clean-up, which on a large model takes longer than is allowed."""
    gc.disable()  # imports make no garbage, and scanning what they make would take a tenth of the start-up
    finder.install()
    from fzsolver.common.pages import use_huge_pages

    use_huge_pages()
    status = main(sys.argv[1:])
    for stream in (sys.stdout, sys.stderr):
        try:  # noqa: SIM105
            stream.flush()
        except (OSError, AttributeError):
            pass
    system._exit(status)


def main(arguments: list[str]) -> int:
    started = monotonic()
    try:
        try:
            if perform_action(arguments):
                return 0
            path, options = parse([each for each in arguments if each != DRIVER_FLAG])
        except FzsolverError as error:
            return complain(f"{error}\nTry 'fzsolver --help'.", MISUSED)
        from fzsolver.frontend.console import Console

        Console(options, started, under_minizinc=DRIVER_FLAG in arguments).solve(path)
    except BrokenPipeError:
        return 0
    except FzsolverError as error:
        return complain(str(error), FAILED)
    except MemoryError:
        return complain("out of memory", FAILED)
    except OSError as error:
        return complain(f"{error.filename or 'output'}: {error.strerror or error}", FAILED)
    return 0


def complain(message: str, status: int) -> int:
    print(f"fzsolver: error: {message}", file=sys.stderr)
    return status


def perform_action(arguments: list[str]) -> bool:
    """Handles the commands that solve nothing."""
    if "--help" in arguments or "-h" in arguments:
        from fzsolver.frontend.usage import usage

        print(usage())
    elif "--version" in arguments:
        print(f"fzsolver {VERSION}")
    elif arguments[:1] in (["--register"], ["--unregister"]):
        from fzsolver.frontend import registration

        if len(arguments) > 2 or (arguments[1:] and arguments[1].startswith("-")):
            raise FzsolverError(f"{arguments[0]} takes at most one argument, a folder")
        print((registration.register if arguments[0] == "--register" else registration.unregister)(*arguments[1:]))
    else:
        return False
    return True


def parse(arguments: list[str]) -> tuple[str, Options]:
    values: dict[str, Any] = {}
    paths: list[str] = []
    remaining = iter(arguments)
    for argument in remaining:
        if argument == "--":
            paths += remaining
        elif argument == "-" or not argument.startswith("-"):
            paths.append(argument)
        else:
            flag, has_value, text = argument.partition("=")
            if flag not in BY_FLAG:
                raise FzsolverError(f"there is no flag {flag}")
            option = BY_FLAG[flag]
            if option.kind is bool and has_value:
                raise FzsolverError(f"{flag} takes no value")
            given = text if has_value or option.kind is bool else next(remaining, None)
            if given is None:
                raise FzsolverError(f"{flag} needs a value")
            values[option.name] = True if option.kind is bool else option.parse(given)
    if len(paths) != 1:
        raise FzsolverError(f"give one FlatZinc file, or - for standard input; {len(paths)} were given")
    return paths[0], Options(**values)
