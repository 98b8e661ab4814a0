"""Reads our lists of piglit tests, and finds each test's command in Debian's piglit."""

import ast
import gzip
import re
import sysconfig
import zlib
from pathlib import Path
from xml.etree import ElementTree

LISTS = Path(__file__).resolve().parent / "piglit"
PIGLIT = Path("/usr/lib", sysconfig.get_config_var("MULTIARCH"), "piglit")
PROFILES = ("opengl", "shader", "glslparser")
ENVIRONMENT = {"PIGLIT_PLATFORM": "glx", "PIGLIT_SOURCE_DIR": str(PIGLIT)}
PASSED = 'PIGLIT: {"result": "pass"'
# A list with more names than this is sampled, unless the whole is asked for.
LONG_LIST = 1000
SAMPLE_ONE_IN = 10


def listed_names(whole_lists: bool) -> list[str]:
    """A name's hash decides whether it is in the sample, so a new name moves no other."""
    names = []
    for path in sorted(LISTS.glob("*.txt")):
        listed = path.read_text().splitlines()
        one_in = 1 if whole_lists or len(listed) <= LONG_LIST else SAMPLE_ONE_IN
        names += [name for name in listed if zlib.crc32(name.encode()) % one_in == 0]
    return names


def command(test: ElementTree.Element) -> list[str]:
    options = {
        option.attrib["name"]: ast.literal_eval(option.attrib["value"])
        for option in test.findall("option")
    }
    if test.get("type") == "asm_parser":
        words = ["asmparsertest", options["type_"], options["filename"]]
    elif test.get("type") == "gl_builtin":
        words = [options["command"][0], f"tests/{options['command'][1]}"]
    else:
        words = options["command"]
    program, *arguments = words
    arguments = [
        str(PIGLIT / word) if re.match("(generated_)?tests/", word) else word
        for word in arguments
    ]
    if not program.startswith("glslparsertest"):
        arguments.append("-auto")
    return [str(PIGLIT / "bin" / program), *arguments]


def commands(names: list[str]) -> dict[str, list[str]]:
    wanted = set(names)
    found = {}
    for profile in PROFILES:
        with gzip.open(PIGLIT / f"tests/{profile}.xml.gz") as file:
            for test in ElementTree.parse(file).iter("Test"):
                if test.attrib["name"] in wanted:
                    found[test.attrib["name"]] = command(test)
    return found
