"""dashboard/messages.py as TypeScript declarations: `make messages`."""

import json
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, is_typeddict

from dashboard import messages
from dashboard.components.packets import Piece

FILE = Path(messages.__file__).parent / "web/messages.d.ts"
PLAIN = {str: "string", int: "number", float: "number", bool: "boolean", bytes: "Uint8Array<ArrayBuffer>"}
PLAIN |= {NoneType: "null", Any: "any"}


def spelled(kind):
    origin, parts = get_origin(kind), get_args(kind)
    if origin is None:
        return kind.__name__ if is_typeddict(kind) else PLAIN[kind]
    names = [*map(json.dumps if origin is Literal else spelled, parts)]
    if origin in (Literal, Union, UnionType):
        return " | ".join(names)
    return {list: "Array<{}>", dict: "Record<{}>", tuple: "[{}]", Piece: "Piece<{}>"}[origin].format(
        ", ".join(names)
    )


def declarations():
    lines = ["type Piece<Content> = Content & { key: string };"]
    for name, kind in vars(messages).items():
        if is_typeddict(kind):
            fields = [
                f"{field}{'?' * (field in kind.__optional_keys__)}: {spelled(one)}"
                for field, one in messages.fields_of(kind).items()
            ]
            lines += [f"interface {name} {{", *(f"  {field};" for field in fields), "}"]
        elif get_origin(kind) in (Union, UnionType):
            lines.append(f"type {name} = {spelled(kind)};")
    head = "// Written by `make messages` from dashboard/messages.py, which explains them.\n// deno-lint-ignore-file\n"
    return head + "declare namespace Lab {\n" + "".join(f"  {line}\n" for line in lines) + "}\n"


if __name__ == "__main__":
    FILE.write_text(declarations(), encoding="utf-8")
