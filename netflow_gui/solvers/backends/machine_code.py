"""Turning a kernel into bytes of machine code and back. Only this module uses numba.

numba is imported on first use, since that alone takes longer than solving a small network.
"""

import hashlib
import pickle
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from netflow_gui.solvers.backends import kernel_cache
from netflow_gui.solvers.backends.fingerprint import fingerprint

unregistered_helpers: list[Callable[..., Any]] = []
allocating_kernels: set[Callable[..., Any]] = set()

_HELPER_OPTIONS = {"forceinline": True}
PORTABLE_CPU = "generic"
"""The value of NUMBA_CPU_NAME that gives code for every processor of a family."""


@dataclass(frozen=True)
class TypedKernel:
    """A kernel with the types of its arguments."""

    kernel: Callable[..., Any]
    signature: tuple[Any, ...]

    @classmethod
    def of(cls, kernel: Callable[..., Any], arguments: tuple[Any, ...]) -> "TypedKernel":
        import numba

        return cls(kernel, tuple(map(numba.typeof, arguments)))

    @cached_property
    def path(self) -> Path | None:
        """Its file in the user's cache."""
        from numba.core.registry import cpu_target

        folder = kernel_cache.cache_folder()
        _, cpu, features = cpu_target.target_context.codegen().magic_tuple()
        return folder and folder / self._file_name(cpu + features)

    def stored_code(self) -> bytes | None:
        shipped = kernel_cache.read(kernel_cache.SHIPPED / self._shipped_name)
        return shipped or (kernel_cache.read(self.path) if self.path else None)

    def load(self, code: bytes) -> Any:
        """Return a function that runs the code, without setting up numba's compiler."""
        from numba.core.compiler import CompileResult
        from numba.core.compiler_lock import global_compiler_lock
        from numba.core.runtime import rtsys

        function = self._dispatcher()
        with global_compiler_lock:
            rtsys.initialize(function.targetctx)
            function.add_overload(CompileResult._rebuild(function.targetctx, *pickle.loads(code)))
        return function

    def compile(self) -> tuple[Any, bytes]:
        """Return the compiled function, and its code for `load`."""
        from numba.core.compiler_lock import global_compiler_lock
        from numba.core.serialize import dumps
        from numba.extending import register_jitable

        with global_compiler_lock:
            while unregistered_helpers:
                register_jitable(**_HELPER_OPTIONS)(unregistered_helpers.pop())
            function = self._dispatcher()
            function.compile(self.signature)
            result = function.overloads[self.signature]
            return function, dumps(result._reduce())

    @property
    def _options(self) -> dict[str, bool]:
        return {"nogil": True, "_nrt": self.kernel in allocating_kernels}

    def _dispatcher(self) -> Any:
        import numba

        return numba.njit(self.kernel, **self._options)

    @cached_property
    def _shipped_name(self) -> str:
        return self._file_name(PORTABLE_CPU)

    def _file_name(self, cpu: str) -> str:
        import llvmlite.binding
        import numba
        import numpy

        tools = numba.__version__, llvmlite.__version__, numpy.__version__, sys.version_info[:2]
        machine = llvmlite.binding.get_process_triple().partition("-")[0], sys.platform, cpu
        code = fingerprint(self.kernel), self._options, _HELPER_OPTIONS, _layout(self.signature)
        digest = hashlib.sha256(repr((tools, machine, code)).encode()).hexdigest()
        return f"{self.kernel.__name__}-{digest[:24]}.bin"


def _layout(types: Any) -> list[object]:
    """Describe numba's types. Their own names leave out the fields of a named tuple."""
    return [
        (each.instance_class.__module__, each.instance_class.__name__, each.fields, _layout(each))
        if hasattr(each, "instance_class")
        else str(each)
        for each in types
    ]
