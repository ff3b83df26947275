"""Loads the project's modules. Loading one again replaces what it set up."""

from __future__ import annotations

import importlib.machinery as machinery
import importlib.util
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from types import ModuleType

from . import dispatch, hooks, sequencers, sources
from .context import context, generations
from .py2.environment import builtins_for_python2

#: Where the interpreter's own packages lie. Whatever is imported from elsewhere is the project's.
_installed = tuple(os.path.join(folder, "") for folder in sys.path if folder)
#: The names that a project's own module may take over.
aliases: set[str] = set()


@contextmanager
def replacing(owner: str) -> Iterator[None]:
    """Takes down what `owner` set up before. If the new version fails, the old hooks come back."""
    outer = context.owner, context.generation
    context.owner, context.generation = owner, next(generations)
    stop_sequencers_of(owner)
    old = [hook for hook in hooks.installed() if hook._owner == owner]
    places = [(listed, index, hook) for listed in hooks.all_lists() for index, hook in enumerate(listed) if hook in old]
    try:
        # No block may pass between the old hooks and the new; a first load has nothing to hold blocks for.
        with dispatch.holding_blocks(bool(old)):
            for listed, _, hook in places:
                listed.remove(hook)
            try:
                yield
            except BaseException:
                take_down(owner)
                for listed, index, hook in places:
                    listed.insert(index, hook)
                raise
        for hook in old:
            if hook not in hooks.installed():
                hook.Delete()
    finally:
        context.owner, context.generation = outer


def stop_sequencers_of(owner: str) -> None:
    for sequencer in list(sequencers.sequencers):
        if sequencer._owner == owner:
            sequencer.Delete()


def take_down(owner: str) -> None:
    stop_sequencers_of(owner)
    for hook in hooks.installed():
        if hook._owner == owner:
            hook.Delete()


class ProjectLoader(machinery.SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        compiled = sources.compile_file(self.path)
        namespace = vars(module)
        before = dict(namespace)
        try:
            with replacing(module.__name__):
                namespace.pop("__builtins__", None)
                if compiled.is_python2:
                    namespace["__builtins__"] = builtins_for_python2()
                exec(compiled.code, namespace)
        except BaseException:
            namespace.update(before)
            raise


class ProjectFinder:
    @staticmethod
    def find_spec(
        name: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> machinery.ModuleSpec | None:
        spec = machinery.PathFinder.find_spec(name, path, target)
        earlier = getattr(target, "__spec__", None)
        # A module from `Load` can be reloaded although its folder is no longer on the path.
        if spec is None and earlier is not None and isinstance(earlier.loader, ProjectLoader):
            return earlier
        if spec and spec.origin and isinstance(spec.loader, machinery.SourceFileLoader) and _is_projects(spec.origin):
            spec.loader = ProjectLoader(name, spec.origin)
        return spec


def _is_projects(file: str) -> bool:
    if "site-packages" in file or "dist-packages" in file:
        return False
    return file.startswith(os.path.join(sources.Settings.root, "")) or not file.startswith(_installed)


def install() -> None:
    sys.meta_path.insert(sys.meta_path.index(machinery.PathFinder), ProjectFinder)


@contextmanager
def on_path(folder: str) -> Iterator[None]:
    sys.path.insert(0, folder)
    importlib.invalidate_caches()
    try:
        yield
    finally:
        if folder in sys.path:
            sys.path.remove(folder)


def load_file(path: str) -> None:
    """Imports or reloads a module, and binds it in __main__ under its name."""
    name = os.path.basename(path).split(".")[0]
    known = sys.modules.get(name)
    is_same = known is not None and os.path.realpath(getattr(known, "__file__", None) or "") == os.path.realpath(path)
    is_source = path.lower().endswith((".py", ".pyw"))
    loader = ProjectLoader(name, path) if is_source else machinery.ExtensionFileLoader(name, path)
    # A script called time.py or Monitor.py runs, but must not displace the module that others count on.
    is_displacing = known is not None and not is_same
    is_private = (
        is_displacing and name not in aliases and not isinstance(getattr(known, "__loader__", 0), ProjectLoader)
    )
    with on_path(os.path.dirname(path)):
        if known is not None and is_same:
            loader.exec_module(known)
            module = known
        else:
            module = importlib.util.module_from_spec(machinery.ModuleSpec(name, loader, origin=path))
            module.__file__ = path
            if is_displacing:
                module.__name__ = name if is_private else f"{name} ({os.path.dirname(path)})"
            _run_new(module, loader, None if is_private else name)
    main = vars(sys.modules["__main__"])
    if name not in main or (isinstance(main[name], ModuleType) and not is_private):
        main[name] = module


def _run_new(module: ModuleType, loader: ProjectLoader | machinery.ExtensionFileLoader, name: str | None) -> None:
    if name is not None:
        sys.modules[name] = module
    try:
        loader.exec_module(module)
    except BaseException:
        sys.modules.pop(name or "", None)
        raise
