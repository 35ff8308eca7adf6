"""Follows the bytecode of one call.

Bytecode is what runs, and unlike source it is there for every function, also one that was typed
at a prompt. An instruction that is not listed here is not understood.
"""

import builtins
import dis
import sys
import types
from collections.abc import Callable
from functools import partial
from os.path import basename
from types import CellType, CodeType, FunctionType
from typing import Any, Final

from denote.core.symbolic import arithmetic, bytecode, containers, objects
from denote.core.symbolic.branches import Path, Raised, Refused, raised
from denote.core.symbolic.built_ins import as_text
from denote.core.symbolic.containers import items
from denote.core.symbolic.objects import MISSING
from denote.core.symbolic.unknowns import Hidden, Stream

_NULL: Final = object()  # Python's own mark for an empty place on its stack.
_IGNORED: Final = {"RESUME", "NOP", "PRECALL", "EXTENDED_ARG", "NOT_TAKEN", "COPY_FREE_VARS"}
_JUMPS: Final = {"JUMP_FORWARD", "JUMP_BACKWARD", "JUMP_BACKWARD_NO_INTERRUPT"}
_CONVERSIONS: Final = {1: str, 2: repr, 3: ascii}
_FUNCTION_PARTS: Final = {8: "__closure__", 4: "", 2: "__kwdefaults__", 1: "__defaults__"}
_COMMON_CONSTANTS: Final = (
    AssertionError, NotImplementedError, tuple, all, any, list, set, None, "", True, False, -1,
)  # fmt: skip
# From Python 3.15 on, an iterator has a place above it on the stack, for an index.
_ITERATOR_PLACES: Final = 2 if sys.version_info >= (3, 15) else 1
_LAZY_IMPORT: Final = getattr(types, "LazyImportType", None)


def place(code: CodeType, line: int | None = None) -> str:
    """A function and one of its lines, as a report names them."""
    return f"{code.co_name} ({basename(code.co_filename)}, line {line or code.co_firstlineno})"


class Activation:
    """A method in capitals follows the instruction of that name."""

    def __init__(self, path: Path, function: FunctionType, arguments: dict[str, object]) -> None:
        self.path, self.function, self.code = path, function, function.__code__
        self.locals: dict[str, Any] = arguments
        self.locals |= zip(self.code.co_freevars, function.__closure__ or (), strict=True)
        self.program = bytecode.program(self.code)
        self.stack: list[Any] = []
        self.next = 0
        self.keywords: tuple[str, ...] = ()
        self.handled: object = None
        self.caught = Raised(None)

    def run(self) -> tuple[bool, object]:
        """Go on to a `return` or a `yield`. Give whether it was a `return`, and its value.

        A generator stops first where Python hands it to its caller.
        """
        while True:
            op = self.program.instructions[self.next]
            self.next += 1
            if op.opname == "RETURN_GENERATOR":
                self.stack.append(None)
                return False, None
            if op.opname == "YIELD_VALUE":
                value, self.stack[-1] = self.stack[-1], None
                return False, value
            if op.opname in ("RETURN_VALUE", "RETURN_CONST"):
                return True, op.argval if op.opname == "RETURN_CONST" else self.stack.pop()
            try:
                self._follow(op)
            except (Raised, Refused) as ending:
                if isinstance(ending, Refused) or not self._catches(op, ending):
                    ending.places.append(place(self.code, op.positions and op.positions.lineno))
                    raise

    def _follow(self, op: dis.Instruction) -> None:
        self.path.spend()
        name, depth, after = op.opname.replace("_BORROW", ""), len(self.stack), self.next
        if name in _JUMPS:
            self._jump(op)
        elif "JUMP" in name and "_IF_" in name:
            self._branch(op)
        elif name not in _IGNORED:
            if (method := getattr(self, name, None)) is None:
                self.path.refuse(f"uses Python that is not understood (`{op.opname}`)")
            try:
                method(op)
            except Exception as error:  # A model was given what Python itself would refuse.
                self.path.refuse(f"cannot be followed ({type(error).__name__})")
        # Python says what each instruction does to its stack, which is a check on the model.
        if len(self.stack) != depth + self.program.growth[after - 1][self.next != after]:
            self.path.refuse(f"uses `{op.opname}` in a way that is not understood")

    def _catches(self, op: dis.Instruction, ending: Raised) -> bool:
        for handler in self.program.handlers:
            if handler.start <= op.offset < handler.end:
                self.stack[handler.depth :] = [*[op.offset] * handler.lasti, ending.exception]
                self.next, self.caught = self.program.index_at[handler.target], ending
                return True
        return False

    def _jump(self, op: dis.Instruction) -> None:
        self.next = self.program.index_at[op.argval]

    def _branch(self, op: dis.Instruction) -> None:
        value, wanted = self.stack.pop(), op.opname.partition("_IF_")[2]
        if "NONE" in wanted:
            holds = self.path.decide(arithmetic.identical(self.path, value, None))
        else:
            holds = arithmetic.truth(self.path, value)
        if holds == wanted.startswith(("TRUE", "NONE")):
            self.stack += [value] if wanted.endswith("OR_POP") else []
            self._jump(op)

    def _pop(self, count: Any) -> list[Any]:
        taken = self.stack[len(self.stack) - count :]
        del self.stack[len(self.stack) - count :]
        return taken

    def _apply(self, model: Callable[..., object], count: int, *before: object) -> None:
        self.stack.append(model(self.path, *before, *self._pop(count)))

    # The stack and the variables

    def POP_TOP(self, op: Any) -> None:
        self._pop(-dis.stack_effect(op.opcode))

    END_FOR = POP_ITER = POP_TOP

    def PUSH_NULL(self, _: Any) -> None:
        self.stack.append(_NULL)

    def COPY(self, op: Any) -> None:
        self.stack.append(self.stack[-op.arg])

    def SWAP(self, op: Any) -> None:
        self.stack[-1], self.stack[-op.arg] = self.stack[-op.arg], self.stack[-1]

    def LOAD_CONST(self, op: Any) -> None:
        self.stack.append(op.argval)

    LOAD_SMALL_INT = LOAD_CONST

    def LOAD_ASSERTION_ERROR(self, _: Any) -> None:
        self.stack.append(AssertionError)

    def LOAD_COMMON_CONSTANT(self, op: Any) -> None:
        self.stack.append(_COMMON_CONSTANTS[op.arg])

    def _load(self, name: str) -> None:
        if self.locals.get(name, _NULL) is _NULL:
            raise raised(UnboundLocalError)
        self.stack.append(self.locals[name])

    def LOAD_FAST(self, op: Any) -> None:
        self._load(op.argval)

    LOAD_FAST_CHECK = LOAD_CLOSURE = LOAD_FAST

    def LOAD_FAST_AND_CLEAR(self, op: Any) -> None:
        self.stack.append(self.locals.pop(op.argval, _NULL))

    def STORE_FAST(self, op: Any) -> None:
        self.locals[op.argval] = self.stack.pop()

    def DELETE_FAST(self, op: Any) -> None:
        del self.locals[op.argval]

    def LOAD_FAST_LOAD_FAST(self, op: Any) -> None:
        for name in op.argval:
            self._load(name)

    def STORE_FAST_STORE_FAST(self, op: Any) -> None:
        for name in op.argval:
            self.locals[name] = self.stack.pop()

    def STORE_FAST_LOAD_FAST(self, op: Any) -> None:
        self.locals[op.argval[0]] = self.stack.pop()
        self._load(op.argval[1])

    def MAKE_CELL(self, op: Any) -> None:
        value = self.locals.get(op.argval, _NULL)
        self.locals[op.argval] = self.path.own(CellType() if value is _NULL else CellType(value))

    def LOAD_DEREF(self, op: Any) -> None:
        self.stack.append(self.locals[op.argval].cell_contents)

    def STORE_DEREF(self, op: Any) -> None:
        self.path.may_change(self.locals[op.argval])
        self.locals[op.argval].cell_contents = self.stack.pop()

    def LOAD_GLOBAL(self, op: Any) -> None:
        scope: Any = self.function
        value = scope.__globals__.get(op.argval, scope.__builtins__.get(op.argval, MISSING))
        if value is MISSING:
            raise raised(NameError)
        if type(value) is _LAZY_IMPORT:
            value = self.path.natively("`import`", value.resolve)
        pushed = [value, _NULL] if op.arg & 1 else [value]
        self.stack += pushed if sys.version_info >= (3, 13) else reversed(pushed)

    def IMPORT_NAME(self, op: Any) -> None:
        level, names = self._pop(2)
        arguments = op.argval, self.function.__globals__, None, names, level
        self.stack.append(self.path.natively("`import`", builtins.__import__, *arguments))

    def IMPORT_FROM(self, op: Any) -> None:
        self.stack.append(getattr(self.stack[-1], op.argval))

    # Objects

    def LOAD_ATTR(self, op: Any) -> None:
        self.stack.append(objects.attribute(self.path, self.stack.pop(), op.argval))
        self.stack += [_NULL] * dis.stack_effect(op.opcode, op.arg)

    LOAD_METHOD = LOAD_ATTR

    def LOAD_SUPER_ATTR(self, op: Any) -> None:
        found = objects.attribute(self.path, self.path.call(*self._pop(3)), op.argval)
        self.stack += [found, _NULL] if op.arg & 1 else [found]

    def STORE_ATTR(self, op: Any) -> None:
        value, owner = self._pop(2)
        objects.assign_attribute(self.path, owner, op.argval, value)

    def MATCH_CLASS(self, op: Any) -> None:
        subject, cls, names = self._pop(3)
        self.stack.append(objects.matched(self.path, subject, cls, op.arg, names))

    def MATCH_SEQUENCE(self, _: Any) -> None:
        flags = objects.class_of(self.path, self.stack[-1]).__flags__
        self.stack.append(bool(flags & 1 << 5))  # Py_TPFLAGS_SEQUENCE

    def GET_LEN(self, _: Any) -> None:
        self.stack.append(containers.length(self.path, self.stack[-1]))

    # Operators

    def BINARY_OP(self, op: Any) -> None:
        if op.argrepr == "[]":
            return self.BINARY_SUBSCR(op)
        symbol = op.argrepr.removesuffix("=")
        return self._apply(partial(arithmetic.binary, in_place=symbol != op.argrepr), 2, symbol)

    def UNARY_NEGATIVE(self, _: Any) -> None:
        self._apply(arithmetic.unary, 1, "-")

    def UNARY_POSITIVE(self, _: Any) -> None:
        self._apply(arithmetic.unary, 1, "+")

    def UNARY_INVERT(self, _: Any) -> None:
        self._apply(arithmetic.unary, 1, "~")

    def UNARY_NOT(self, _: Any) -> None:
        self._apply(arithmetic.negation, 1)

    def TO_BOOL(self, _: Any) -> None:
        self._apply(arithmetic.as_bool, 1)

    def COMPARE_OP(self, op: Any) -> None:
        self._apply(arithmetic.compare, 2, op.argval)
        if op.argrepr.startswith("bool"):
            self.TO_BOOL(op)

    def IS_OP(self, op: Any) -> None:
        self._apply(arithmetic.identical, 2)
        if op.arg:
            self.UNARY_NOT(op)

    def CONTAINS_OP(self, op: Any) -> None:
        self.stack.append(containers.contains(self.path, self.stack.pop(), self.stack.pop()))
        if op.arg:
            self.UNARY_NOT(op)

    def CALL_INTRINSIC_1(self, op: Any) -> None:
        getattr(self, op.argrepr.removeprefix("INTRINSIC_"))(op)

    # Containers

    def BUILD_TUPLE(self, op: Any) -> None:
        self.stack.append(tuple(self._pop(op.arg)))

    def BUILD_LIST(self, op: Any) -> None:
        self.stack.append(self.path.own(self._pop(op.arg)))

    def BUILD_SET(self, op: Any) -> None:
        self.stack.append({containers.known_key(self.path, each) for each in self._pop(op.arg)})

    def _table(self, keys: Any, values: Any) -> None:
        known = (containers.known_key(self.path, key) for key in keys)
        self.stack.append(self.path.own(dict(zip(known, values, strict=True))))

    def BUILD_MAP(self, op: Any) -> None:
        entries = self._pop(2 * op.arg)
        self._table(entries[::2], entries[1::2])

    def BUILD_CONST_KEY_MAP(self, op: Any) -> None:
        self._table(self.stack.pop(), self._pop(op.arg))

    def BUILD_SLICE(self, op: Any) -> None:
        self.stack.append(self.path.natively("a slice", slice, *self._pop(op.arg or 2)))

    def BINARY_SLICE(self, op: Any) -> None:
        self.BUILD_SLICE(op)
        self.BINARY_SUBSCR(op)

    def BINARY_SUBSCR(self, _: Any) -> None:
        self._apply(containers.item_at, 2)

    def STORE_SUBSCR(self, _: Any) -> None:
        value, container, key = self._pop(3)
        containers.set_item(self.path, container, key, value)

    def LIST_APPEND(self, op: Any) -> None:
        self.stack[-op.arg - 1].append(self.stack.pop())

    def LIST_EXTEND(self, op: Any) -> None:
        self.stack[-op.arg - 1].extend(items(self.path, self.stack.pop()))

    def LIST_TO_TUPLE(self, _: Any) -> None:
        self.stack.append(tuple(self.stack.pop()))

    def SET_ADD(self, op: Any) -> None:
        self.stack[-op.arg - 1].add(containers.known_key(self.path, self.stack.pop()))

    def SET_UPDATE(self, op: Any) -> None:
        added = [containers.known_key(self.path, x) for x in items(self.path, self.stack.pop())]
        self.stack[-op.arg].update(added)

    def MAP_ADD(self, op: Any) -> None:
        containers.set_item(self.path, self.stack[-op.arg - 2], *self._pop(2))

    def DICT_UPDATE(self, op: Any) -> None:
        more, table = self.stack.pop(), self.stack[-op.arg]
        if type(more) is not dict or (op.opname == "DICT_MERGE" and more.keys() & table):
            self.path.refuse("uses `**` in an unusual way")
        table.update(more)

    DICT_MERGE = DICT_UPDATE

    def UNPACK_SEQUENCE(self, op: Any) -> None:
        if len(values := [*items(self.path, self.stack.pop())]) != op.arg:
            raise raised(ValueError)
        self.stack += reversed(values)

    def UNPACK_EX(self, op: Any) -> None:
        values, (after, before) = [*items(self.path, self.stack.pop())], divmod(op.arg, 256)
        if (end := len(values) - after) < before:
            raise raised(ValueError)
        self.stack += reversed([*values[:before], self.path.own(values[before:end]), *values[end:]])

    def GET_ITER(self, _: Any) -> None:
        self.stack.append(Stream(items(self.path, self.stack.pop())))
        self.stack += [_NULL] * (_ITERATOR_PLACES - 1)

    def FOR_ITER(self, op: Any) -> None:
        self.stack.append(next(items(self.path, self.stack[-_ITERATOR_PLACES]), MISSING))
        if self.stack[-1] is MISSING:
            self._jump(op)
            self._pop(2 if sys.version_info < (3, 12) else 0)

    GET_YIELD_FROM_ITER = GET_ITER

    def SEND(self, op: Any) -> None:
        """A round of `yield from`, whose own value is not understood."""
        self.stack[-1] = next(items(self.path, self.stack[-1 - _ITERATOR_PLACES]), MISSING)
        if self.stack[-1] is MISSING:
            self.stack[-1] = Hidden("the value of `yield from`")
            self._jump(op)
            if sys.version_info < (3, 12):
                self.END_SEND(op)

    def END_SEND(self, _: Any) -> None:
        del self.stack[-1 - _ITERATOR_PLACES : -1]

    # Text

    def _format(self, conversion: int, has_form: object) -> None:
        form = self._pop(1 if has_form else 0)
        if conversion:
            self.stack.append(as_text(_CONVERSIONS[conversion], self.path, self.stack.pop()))
        self.stack.append(as_text(format, self.path, self.stack.pop(), *form))

    def FORMAT_VALUE(self, op: Any) -> None:
        self._format(op.arg & 3, op.arg & 4)

    def FORMAT_SIMPLE(self, op: Any) -> None:
        self._format(0, op.opname == "FORMAT_WITH_SPEC")

    FORMAT_WITH_SPEC = FORMAT_SIMPLE

    def CONVERT_VALUE(self, op: Any) -> None:
        self._format(op.arg, False)

    def BUILD_STRING(self, op: Any) -> None:
        text: object = ""
        for piece in self._pop(op.arg):
            text = arithmetic.binary(self.path, "+", text, piece)
        self.stack.append(text)

    # Functions

    def MAKE_FUNCTION(self, op: Any) -> None:
        code = self.stack.pop()
        parts = {flag: self.stack.pop() for flag in _FUNCTION_PARTS if (op.arg or 0) & flag}
        cells = parts.pop(8, None) or tuple(CellType() for _ in code.co_freevars)
        self.stack.append(FunctionType(code, self.function.__globals__, None, None, cells))
        for flag, part in parts.items():
            self._set_part(flag, part)

    def SET_FUNCTION_ATTRIBUTE(self, op: Any) -> None:
        self._set_part(op.arg, self.stack.pop(-2))

    def _set_part(self, flag: int, part: Any) -> None:
        old = self.stack[-1]
        if flag == 8:  # A closure cannot be assigned. It comes first, so nothing else is lost.
            self.stack[-1] = FunctionType(old.__code__, old.__globals__, None, None, part)
        elif _FUNCTION_PARTS.get(flag):
            setattr(old, _FUNCTION_PARTS[flag], part)

    def KW_NAMES(self, op: Any) -> None:
        self.keywords = self.code.co_consts[op.arg]

    def CALL_KW(self, op: Any) -> None:
        self.keywords = self.stack.pop()
        self.CALL(op)

    def CALL(self, op: Any) -> None:
        function, *arguments = (each for each in self._pop(op.arg + 2) if each is not _NULL)
        keywords, self.keywords = self.keywords, ()
        plain = len(arguments) - len(keywords)
        named = dict(zip(keywords, arguments[plain:], strict=True))
        if function is super and not arguments:
            first = self.locals[self.code.co_varnames[0]]
            owner = first.cell_contents if type(first) is CellType else first
            arguments, plain = [self.locals["__class__"].cell_contents, owner], 2
        function = (
            (lambda scope=self.function.__globals__: scope) if function is globals else function
        )
        self.stack.append(self.path.call(function, *arguments[:plain], **named))

    def CALL_FUNCTION_EX(self, op: Any) -> None:
        taken = self._pop(1 - dis.stack_effect(op.opcode, op.arg))
        function, arguments, *named = (each for each in taken if each is not _NULL)
        given = items(self.path, arguments)
        self.stack.append(self.path.call(function, *given, **dict(*named)))

    # Exceptions

    def RAISE_VARARGS(self, op: Any) -> None:
        exception = self._pop(op.arg)[0] if op.arg else self.handled
        exception = self.path.call(exception) if isinstance(exception, type) else exception
        if not issubclass(objects.class_of(self.path, exception), Exception):
            self.path.refuse("raises something that is no `Exception`")
        raise Raised(exception)

    def RERAISE(self, _: Any) -> None:
        exception = self.stack.pop()
        raise self.caught if self.caught.exception is exception else Raised(exception)

    def STOPITERATION_ERROR(self, _: Any) -> None:
        """Whoever runs the generator sees to that."""

    def PUSH_EXC_INFO(self, _: Any) -> None:
        self.stack.insert(-1, self.handled)
        self.handled = self.stack[-1]

    def POP_EXCEPT(self, _: Any) -> None:
        self.handled = self.stack.pop()

    def CHECK_EXC_MATCH(self, _: Any) -> None:
        classes = self.stack.pop()
        self.stack.append(objects.is_instance(self.path, self.stack[-1], classes))

    def LOAD_SPECIAL(self, op: Any) -> None:
        self.stack += objects.attribute(self.path, self.stack.pop(), op.argrepr), _NULL

    def BEFORE_WITH(self, _: Any) -> None:
        manager = self.stack.pop()
        enter, leave = (
            objects.attribute(self.path, manager, f"__{m}__") for m in ("enter", "exit")
        )
        self.stack += leave, self.path.call(enter)

    def WITH_EXCEPT_START(self, _: Any) -> None:
        exception = self.stack[-1]
        leave = self.stack[-5] if self.stack[-4] is _NULL else self.stack[-4]
        cls = objects.class_of(self.path, exception)
        self.stack.append(self.path.call(leave, cls, exception, None))
