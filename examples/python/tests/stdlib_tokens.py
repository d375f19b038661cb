"""Prints each standard module's text and tokens as a line of JSON, with f-strings joined."""

import io
import json
import pathlib
import sysconfig
import tokenize


def tokens(text: str) -> list[tuple[str, str]]:
    lines = io.StringIO(text, newline="").readlines()
    found: list[tuple[str, str]] = []
    starts: list[tuple[int, int]] = []
    for token in tokenize.generate_tokens(io.StringIO(text, newline="").readline):
        kind = tokenize.tok_name[token.type]
        if kind == "FSTRING_START":
            starts.append(token.start)
        elif kind == "FSTRING_END":
            row, column = starts.pop()
            if not starts:
                whole = "".join(lines[row - 1 : token.end[0] - 1]) + lines[token.end[0] - 1][: token.end[1]]
                found.append(("STRING", whole[column:]))
        elif not starts and kind != "ENDMARKER" and (kind, token.string) != ("NL", ""):
            found.append((kind, token.string))
    return found


library = pathlib.Path(sysconfig.get_path("stdlib"))
for path in sorted(library.rglob("*.py")):
    # The test suites hold files that are wrong on purpose.
    if not {"test", "tests", "site-packages", "dist-packages"} & set(path.relative_to(library).parts):
        with tokenize.open(path) as file:
            source = file.read()
        print(json.dumps([str(path), source, tokens(source)]))
