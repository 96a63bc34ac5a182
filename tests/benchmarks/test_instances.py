from benchmarks.challenge.instances import find_instances
from tests.benchmarks.support import write_files


def test_models_are_paired_with_their_data(tmp_path):
    files = {
        "2022/tour/tour.mzn": 'include "lib/parts.mzn"; include "globals.mzn";',
        "2022/tour/lib/parts.mzn": "",
        "2022/tour/tour.mzc.mzn": "",
        "2022/tour/metadata.json": "",
        "2022/tour/a.dzn": "",
        "2022/tour/data/b.json": "",
        "2023/alone/one.mzn": '% include "two.mzn";',
        "2023/alone/two.mzn": "",
        "2023/twins/cp.mzn": "",
        "2023/twins/mip.mzn": "",
        "2023/twins/c.dzn": "",
        "2023/results.json": "",
        ".git/old.mzn": "",
    }
    found = {each.name: [path.name for path in each.files] for each in find_instances(write_files(tmp_path, files))}
    assert found == {
        "2022/tour/a.dzn": ["tour.mzn", "a.dzn"],
        "2022/tour/data/b.json": ["tour.mzn", "b.json"],
        "2023/alone/one.mzn": ["one.mzn"],
        "2023/alone/two.mzn": ["two.mzn"],
        "2023/twins/c.dzn (cp.mzn)": ["cp.mzn", "c.dzn"],
        "2023/twins/c.dzn (mip.mzn)": ["mip.mzn", "c.dzn"],
    }


def test_the_digest_covers_included_files(tmp_path):
    (instance,) = find_instances(write_files(tmp_path, {"m.mzn": 'include "part.mzn";', "part.mzn": "int: n = 1;"}))
    before = instance.digest()
    write_files(tmp_path, {"part.mzn": "int: n = 2;"})
    assert instance.digest() != before
